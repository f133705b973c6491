#include "frontends/batch/batch_table.hpp"

#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "frontends/batch/batch_groups.hpp"

namespace forecastle::frontends {
namespace {

ForecastOptions method_for(const BatchOptions& options, const tables::Timeline& timeline) {
  ForecastOptions method = options.method;
  if (!options.given.contains("season") && method.method == Method::automatic) {
    method.seasons = timeline.implied_seasons();
  } else if (!options.given.contains("season")) {
    method.season_length = timeline.usual_season();
  }
  try {
    method.check();
  } catch (const ArgumentError& error) {
    throw base::UsageError(message_for(error, options.layout.table.caller));
  }
  return method;
}

}  // namespace

BatchTable::BatchTable(BatchInput input, const BatchOptions& options)
    : options_(options),
      rows_(std::move(input.data), options.layout),
      method_(method_for(options, rows_.timeline())),
      set_{rows_.size(), [this](std::size_t number) { return series(number); }} {
  method_.calendar = rows_.calendar(options.periods_ahead());
  for (const tables::DriverColumn& driver : rows_.drivers()) driver_names_.push_back(driver.name);
  if (input.future) future_.emplace(std::move(input.future), rows_);
  if (input.events) {
    events_.emplace(std::move(input.events), rows_);
    driver_names_.insert(driver_names_.end(), events_->names().begin(), events_->names().end());
  }
  const tables::SeriesColumns& columns = rows_.columns();
  if (options.pools) set_.pools.resize(rows_.size());
  if (columns.pool) set_.pools = pools_by(rows_, *columns.pool);
  if (columns.predecessor) set_.predecessors = predecessors_by(rows_, *columns.predecessor);
  KeyedHierarchy totals;
  if (!columns.nestings.empty()) totals = hierarchy_by(rows_, columns.nestings);
  for (const std::vector<std::size_t>& nesting : columns.nestings)
    hierarchy_columns_.insert(hierarchy_columns_.end(), nesting.begin(), nesting.end());
  set_.hierarchy = std::move(totals.hierarchy);
  total_keys_ = std::move(totals.keys);
  for (std::size_t k = 0; k < total_keys_.size(); ++k) outputs_.push_back(rows_.size() + k);
  for (std::size_t k = 0; k < rows_.size() && totals.has_series; ++k) outputs_.push_back(k);
  if (options.periods_ahead() > 0 && !rows_.drivers().empty()) check_drivers();
}

TableSeries BatchTable::series(std::size_t number) const {
  TableSeries found{rows_.values(number), {}, method_, -rows_.periods_to_the_end(number)};
  found.is_delisted = rows_.ends_early(number);
  found.sold_out = rows_.sold_out(number);
  const std::vector<double> lost = rows_.lost_sales(number);
  for (std::size_t t = 0; t < lost.size(); ++t) {
    if (std::isnan(lost[t])) continue;
    found.history[t] += lost[t];
    found.sold_out[t] = false;
  }
  const std::size_t periods = found.history.size() + options_.periods_ahead();
  for (std::size_t d = 0; d < rows_.drivers().size(); ++d)
    found.drivers.push_back(
        {rows_.driver_values(number, d, periods), rows_.drivers()[d].is_category});
  if (future_) future_->fill(number, found.history.size(), found.drivers);
  // A series that has ended has no future driver values, but its pool and its totals still need a
  // fit of it. Its drivers' last values are therefore carried forward.
  for (Driver& driver : found.drivers) {
    if (lacks_future_.empty() || !lacks_future_[number]) break;
    double latest = 0;
    for (std::size_t t = 0; t < periods; ++t) {
      latest = std::isnan(driver.values[t]) ? latest : driver.values[t];
      if (t >= found.history.size()) driver.values[t] = latest;
    }
  }
  if (events_)
    std::ranges::move(events_->drivers(number, periods), std::back_inserter(found.drivers));
  return found;
}

TableSeries BatchTable::as_sold(std::size_t node, const TableSeries& series) const {
  if (node >= rows_.size() || series.sold_out.empty())
    return {.history = series.history, .sold_out = series.sold_out};
  return {.history = rows_.values(node), .sold_out = rows_.sold_out(node)};
}

std::optional<std::pair<std::size_t, std::size_t>> BatchTable::first_unknown(
    const TableSeries& series) const {
  for (std::size_t t = series.history.size(); t < series.history.size() + options_.horizon; ++t) {
    for (std::size_t d = 0; d < rows_.drivers().size(); ++d) {
      if (std::isnan(series.drivers[d].values[t])) return std::pair(d, t);
    }
  }
  return {};
}

void BatchTable::check_drivers() {
  std::vector<bool> lacks(rows_.size());
  std::set<std::pair<std::size_t, double>> past;
  for (std::size_t number = 0; number < rows_.size(); ++number) {
    const TableSeries own = series(number);
    for (std::size_t d = 0; d < rows_.drivers().size(); ++d) {
      const std::vector<double>& codes = own.drivers[d].values;
      for (std::size_t t = 0; own.drivers[d].is_category && t < codes.size(); ++t) {
        if (!std::isnan(codes[t]))
          (t < own.history.size() ? past : new_categories_).emplace(d, codes[t]);
      }
    }
    const auto unknown = first_unknown(own);
    lacks[number] = unknown.has_value();
    if (!unknown || rows_.ends_early(number)) continue;
    const std::vector<std::string> keys = rows_.keys(number);
    throw base::Fault({}, "the driver {} has no value for {}{}, which is to be forecast",
                      base::cite(driver_names_[unknown->first]),
                      rows_.timeline().label(rows_.tick(number, unknown->second)),
                      keys.empty() ? "" : " of " + base::cite(base::join(keys, ", ")))
        .at({.file = rows_.file().source().traits.name})
        .with_hint(
            future_ ? "the future's dates must be those of the periods, and its keys the history's"
                    : fmt::format(
                          "add rows for the periods ahead with {} left empty, or give them in {}",
                          base::cite(rows_.value_heading()),
                          option_name("future", options_.layout.table.caller)));
  }
  lacks_future_ = std::move(lacks);
  std::erase_if(new_categories_, [&](const auto& category) { return past.contains(category); });
}

void BatchTable::require_future(std::size_t node) const {
  if (node < lacks_future_.size() && lacks_future_[node] && hierarchy_columns_.empty())
    throw SeriesError("its rows end before the others', and its drivers have no future");
}

std::vector<Diagnostic> BatchTable::notes() const {
  std::vector<Diagnostic> found;
  for (const tables::TableFile* file : {&rows_.file(), future_ ? &future_->file() : nullptr,
                                        events_ ? &events_->file() : nullptr}) {
    if (const std::optional<Diagnostic> note = file != nullptr ? file->note() : std::nullopt)
      found.push_back(*note);
  }
  if (const std::optional<Diagnostic> doubt = future_ ? future_->doubt() : std::nullopt)
    found.push_back(*doubt);
  for (const auto& [driver, code] : new_categories_) {
    found.push_back(
        {Severity::warning,
         {.file = rows_.file().source().traits.name},
         fmt::format(
             "the driver {} is {} in a period ahead but in no history, so that has no effect",
             base::cite(driver_names_[driver]), base::cite(category_name(driver, code)))});
  }
  if (events_ && options_.periods_ahead() > 0 &&
      events_->ends_before(rows_.last_tick() + rows_.timeline().step())) {
    found.push_back({Severity::note,
                     {.file = events_->file().source().traits.name},
                     "all these events lie in the past, so the forecast has none"});
  }
  return found;
}

std::vector<std::string> BatchTable::key_headings() const {
  if (hierarchy_columns_.empty()) return rows_.key_headings();
  std::vector<std::string> headings;
  for (const std::size_t column : hierarchy_columns_)
    headings.push_back(rows_.label_headings()[column]);
  return headings;
}

std::vector<std::string> BatchTable::keys(std::size_t node) const {
  if (node >= rows_.size()) return total_keys_[node - rows_.size()];
  if (hierarchy_columns_.empty()) return rows_.keys(node);
  std::vector<std::string> labels;
  for (const std::size_t column : hierarchy_columns_) labels.push_back(rows_.label(node, column));
  return labels;
}

std::int64_t BatchTable::first_tick(std::size_t node, const TableSeries& series) const {
  return node < rows_.size() ? rows_.tick(node, 0)
                             : rows_.last_tick() + ((series.start + 1) * rows_.timeline().step());
}

std::string BatchTable::category_name(std::size_t driver, double code) const {
  if (std::isnan(code)) return "";
  if (driver >= rows_.drivers().size()) return events_->category_name(code);
  const auto number = static_cast<std::size_t>(code);
  const tables::DriverColumn& own = rows_.drivers()[driver];
  const std::string& label =
      (number < own.categories.size() ? own : future_->driver(driver)).categories.at(number);
  return label.empty() ? "(blank)" : label;
}

}  // namespace forecastle::frontends
