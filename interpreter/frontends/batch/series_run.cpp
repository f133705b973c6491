#include "frontends/batch/series_run.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle::frontends {

SeriesRun::SeriesRun(const BatchTable& table, tables::TableWriter& output,
                     const BatchOptions& options, base::Console& console)
    : options_(options), console_(console), output_(output), table_(table), rows_(table.rows()) {
  describe_table();
  if (options.report != nullptr) report_.emplace(table, options);
}

void SeriesRun::report(report::SeriesRow row, SeriesValues values,
                       const std::function<report::Curve()>& draw) {
  const std::int64_t step = rows_.timeline().step();
  values.periods_to_the_end = static_cast<std::size_t>(
      std::max<std::int64_t>(rows_.last_tick() + step - tick_of(first_tick_, values.history.size()),
                             0) /
      step);
  const report::PeriodLabels label = [&](std::size_t period) { return period_label(period); };
  if (!rows_.timeline().has_long_years())
    return report_->add(std::move(row), keys_, values, draw, label);
  // The report, like the result, shows a period with a 53rd week at its real length.
  report::Curve real = draw();
  real.scale([&](std::size_t period) { return amount(period, 1); });
  values.history = real.actual;
  values.fitted = std::span(real.estimates).first(values.fitted.size());
  values.forecasts = std::span(real.estimates).last(values.forecasts.size());
  report_->add(std::move(row), keys_, values, [&] { return real; }, label);
}

void SeriesRun::tell(Severity severity, std::string message, std::string hint) const {
  console_.diagnose(
      {severity, {.file = rows_.file().source().traits.name}, std::move(message), std::move(hint)});
}

void SeriesRun::tell_of_series(Severity severity, std::span<const std::string> names,
                               std::string_view what, std::string hint) const {
  constexpr std::size_t most_named = 5;
  if (names.empty()) return;
  tell(severity,
       fmt::format("{} series {}: {}{}", names.size(), what,
                   base::join(names.first(std::min(names.size(), most_named)), ", "),
                   names.size() > most_named ? ", ..." : ""),
       std::move(hint));
}

std::string SeriesRun::name_of(std::span<const std::string> keys) const {
  return base::cite(keys.empty() ? rows_.value_heading() : base::join(keys, ", "));
}

std::string SeriesRun::describe_seasons() const {
  std::vector<std::string> lengths;
  for (const double length : method().season_lengths()) lengths.push_back(season_text(length));
  if (lengths.empty() && options_.given.contains("season")) return "with no season";
  if (lengths.empty())
    return fmt::format("with no season; {} gives one",
                       option_name("season", options_.layout.table.caller));
  if (method().method != Method::automatic)
    return fmt::format("with a season of {}", method().whole_season());
  if (lengths.size() == 1) return "which may have a season of " + lengths[0];
  return fmt::format("which may have seasons of {} and {}",
                     base::join(std::span(lengths).first(lengths.size() - 1), ", "),
                     lengths.back());
}

void SeriesRun::describe_table() const {
  for (const Diagnostic& note : table_.notes()) console_.diagnose(note);
  tell(Severity::note,
       fmt::format("{} series of {} in {}, {}", rows_.size(), base::cite(rows_.value_heading()),
                   rows_.timeline().describe(), describe_seasons()));
  describe_lengths();
  for (const std::string& note : rows_.notes()) tell(Severity::note, note);
  if (const std::size_t totals = table_.set().hierarchy.total_count; totals > 0) {
    tell(Severity::note,
         fmt::format("they have {} on {}", base::counted(totals, "total", "totals"),
                     base::counted(table_.set().hierarchy.levels.size(), "level", "levels")));
  }
  std::vector<std::string> unused;
  for (const std::string& heading : rows_.columns().unused_drivers)
    unused.push_back(base::cite(heading));
  if (!unused.empty()) {
    const bool is_python = options_.layout.table.caller == tables::Caller::python;
    tell(Severity::note,
         fmt::format("{} may drive demand, but the forecast does not use {}",
                     base::join(unused, " and "), unused.size() > 1 ? "them" : "it"),
         fmt::format("if its future is known, name it with {}",
                     is_python ? "regressors=[...]" : "--regressor"));
  }
  describe_gaps();
  describe_sold_out();
}

void SeriesRun::describe_sold_out() const {
  const tables::SeriesColumns& columns = rows_.columns();
  const std::string flag = option_name("sold_out", options_.layout.table.caller);
  if (!columns.unused_sold_out.empty()) {
    tell(Severity::note,
         fmt::format("{} may mark stock-outs, but the sales are taken as demand",
                     base::cite(columns.unused_sold_out)),
         "if it does, name it with " + flag);
  }
  if (!columns.sold_out) return;
  std::size_t periods = 0;
  std::size_t affected = 0;
  std::vector<std::string> guessed;
  for (std::size_t series = 0; series < rows_.size(); ++series) {
    const auto count = static_cast<std::size_t>(std::ranges::count(rows_.sold_out(series), true));
    if (count == 0) continue;
    periods += count;
    ++affected;
    if (is_mostly_sold_out(table_.set().series(series)))
      guessed.push_back(name_of(rows_.keys(series)));
  }
  if (periods == 0)
    return tell(Severity::note, fmt::format("{} marks no period as sold out",
                                            base::cite(options_.layout.columns.sold_out)));
  const bool scores = options_.task == BatchOptions::Task::backtest && !options_.by_cutoff;
  tell(Severity::note,
       fmt::format("stock ran out in {}{}; those sales are taken as a lower bound on demand{}",
                   base::counted(periods, "period", "periods"),
                   rows_.size() > 1 ? fmt::format(" of {} series", affected) : "",
                   scores ? ", and forecasts are scored against an estimate of that demand" : ""));
  tell_of_series(Severity::warning, guessed,
                 "sold out in nearly all periods, or in all the latest ones, so the demand beyond "
                 "the sales is only a guess");
}

// Returns `gaps` if each gap is an hour that is skipped at the start of summer time, and otherwise
// 0.
std::size_t SeriesRun::skipped_by_clocks(std::size_t series, std::size_t gaps,
                                         std::size_t first) const {
  const auto is_skipped = [&](std::size_t t) {
    return rows_.timeline().is_skipped_hour(rows_.tick(series, t));
  };
  if (gaps == 0 || !is_skipped(first)) return 0;
  const std::vector<double> values = rows_.values(series);
  std::size_t skipped = 0;
  for (std::size_t t = first; t < values.size(); ++t)
    skipped += std::isnan(values[t]) && is_skipped(t) ? 1 : 0;
  return skipped == gaps ? gaps : 0;
}

// The note gives the sum of all values. A planner knows that figure, and will notice a misread
// file.
void SeriesRun::describe_lengths() const {
  std::size_t shortest = SIZE_MAX;
  std::size_t longest = 0;
  for (std::size_t series = 0; series < rows_.size(); ++series) {
    shortest = std::min(shortest, rows_.length(series));
    longest = std::max(longest, rows_.length(series));
  }
  tell(Severity::note, fmt::format("{} {}{} up to {}, and the values add up to {:.10g}",
                                   rows_.size() == 1 ? "it has" : "they have",
                                   shortest < longest ? fmt::format("{} to ", shortest) : "",
                                   base::counted(longest, "period", "periods"),
                                   rows_.timeline().label(rows_.last_tick()), rows_.total()));
}

void SeriesRun::describe_gaps() const {
  std::size_t gaps = 0;
  std::string example;
  bool has_summer_time = false;
  std::int64_t earliest_end = INT64_MAX;
  std::int64_t latest_end = INT64_MIN;
  for (std::size_t series = 0; series < rows_.size(); ++series) {
    const auto [count, first] = rows_.gaps(series);
    const std::size_t skipped_hours = skipped_by_clocks(series, count, first);
    if (skipped_hours > 0 && !std::exchange(has_summer_time, true))
      tell(Severity::note, fmt::format("{} has no row, as summer time starts then",
                                       rows_.timeline().label(rows_.tick(series, first))));
    if (gaps == 0 && count > skipped_hours)
      example = fmt::format("{} of {}", rows_.timeline().label(rows_.tick(series, first)),
                            name_of(rows_.keys(series)));
    gaps += count - skipped_hours;
    const std::int64_t end = rows_.tick(series, rows_.length(series)) - rows_.timeline().step();
    earliest_end = std::min(earliest_end, end);
    latest_end = std::max(latest_end, end);
  }
  if (gaps > 0 && !rows_.absent()) {
    tell(Severity::warning,
         fmt::format("there is no row for {}, such as {}; each is taken as missing",
                     base::counted(gaps, "period", "periods"), example),
         options_.layout.table.caller == tables::Caller::python
             ? "if no row means 0, add absent=0"
             : "if no row means 0, add --absent 0");
  }
  if (earliest_end < latest_end) {
    tell(Severity::note,
         fmt::format("the series end at different dates, from {} to {}; each is forecast from its "
                     "own last row",
                     rows_.timeline().label(earliest_end), rows_.timeline().label(latest_end)));
  }
}

std::int64_t SeriesRun::tick_of(std::int64_t first, std::size_t period) const {
  return first + (static_cast<std::int64_t>(period) * rows_.timeline().step());
}

std::string SeriesRun::period_label(std::size_t period) const {
  return rows_.timeline().label(tick_of(first_tick_, period));
}

SeriesRun::Result SeriesRun::attempt(std::size_t node, const Source& source,
                                     const Work& work) const {
  const TableSeries series = source(node);
  const std::int64_t first = table_.first_tick(node, series);
  const auto failure = [&](const char* reason, std::optional<std::size_t> period) {
    const std::string when =
        period ? fmt::format(" (at {})", rows_.timeline().label(tick_of(first, *period))) : "";
    return Result{.first_tick = first, .failure = reason + when};
  };
  try {
    table_.require_future(node);
    return {first, work(node, series)};
  } catch (const SeriesError& error) {
    return failure(error.what(), error.period);
  } catch (const ArgumentError& error) {
    return failure(error.argument == "dataValues" ? "a value is infinite" : error.what(),
                   error.position);
  }
}

void SeriesRun::add_row(std::span<const tables::Cell> cells, tables::TableWriter& table) {
  row_.clear();
  for (const std::string& key : keys_) row_.push_back({.text = key});
  row_.insert(row_.end(), cells.begin(), cells.end());
  table.add(row_);
}

tables::Cell SeriesRun::period_cell(std::size_t period) {
  const std::int64_t tick = tick_of(first_tick_, period);
  const auto [label, is_new] = period_labels_.try_emplace(tick);
  if (is_new) label->second = rows_.timeline().label(tick);
  return time_cell(rows_.timeline(), label->second);
}

double SeriesRun::amount(std::size_t period, double value) const {
  return value * rows_.timeline().stretch(tick_of(first_tick_, period));
}

bool SeriesRun::write(std::vector<std::string> headings, const Source& source, const Work& work) {
  const std::vector<std::size_t>& nodes = table_.outputs();
  constexpr std::size_t group = 16;
  const std::vector<std::string> key_headings = table_.key_headings();
  headings.insert(headings.begin(), key_headings.begin(), key_headings.end());
  std::size_t next = 0;
  std::size_t done = 0;
  std::size_t succeeded = 0;

  const auto take = [&](tbb::flow_control& control) {
    if (next >= nodes.size()) control.stop();
    return std::exchange(next, next + group);
  };
  const auto compute = [&](std::size_t first) {
    std::vector<Result> results;
    for (std::size_t k = first; k < std::min(first + group, nodes.size()); ++k)
      results.push_back(attempt(nodes[k], source, work));
    return results;
  };
  const auto deliver = [&](const std::vector<Result>& results) {
    for (const Result& result : results) {
      const std::size_t node = nodes[done++];
      keys_ = table_.keys(node);
      first_tick_ = result.first_tick;
      if (!result.delivery) {
        tell(Severity::warning, fmt::format("{} is left out: {}", name(), result.failure));
        if (has_report()) {
          const std::vector<double> history = source(node).history;
          report({.method = result.failure, .has_failed = true}, {history},
                 [&] { return report::Curve{history}; });
        }
        continue;
      }
      if (succeeded++ == 0)
        output_.start(headings, key_headings.size() + (options_.by_cutoff ? 2 : 1));
      result.delivery();
    }
    console_.progress(done, nodes.size());
  };
  tbb::parallel_pipeline(
      4 * static_cast<std::size_t>(tbb::info::default_concurrency()),
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, take) &
          tbb::make_filter<std::size_t, std::vector<Result>>(tbb::filter_mode::parallel, compute) &
          tbb::make_filter<std::vector<Result>, void>(tbb::filter_mode::serial_in_order, deliver));
  if (succeeded == 0) tell(Severity::error, "no series succeeded");
  if (succeeded > 0) output_.commit();
  return succeeded > 0;
}

}  // namespace forecastle::frontends
