#include "frontends/batch/fitted_table.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "base/text.hpp"

namespace forecastle::frontends {
namespace {

/// Returns the values from index `first` on. If that is negative, `filler` pads the start.
std::vector<double> from_period_on(std::span<const double> values, std::int64_t first,
                                   double filler) {
  std::vector<double> rest(static_cast<std::size_t>(std::max<std::int64_t>(-first, 0)), filler);
  rest.insert(rest.end(), values.begin() + std::max<std::int64_t>(first, 0), values.end());
  return rest;
}

/// Pads or cuts `values` at the start, so that `size` of them remain and the last stays the last.
template <class Value>
void align_at_end(std::vector<Value>& values, std::size_t size, Value filler) {
  if (values.size() < size) values.insert(values.begin(), size - values.size(), filler);
  values.erase(values.begin(), values.end() - static_cast<std::ptrdiff_t>(size));
}

/// Returns the index in the series' history of the first period after the model's last. It is
/// negative if there is a gap between the two, and the history's length if nothing is new.
std::int64_t first_new_period(const SavedModel& saved, const tables::SeriesTable& rows,
                              std::size_t number, std::int64_t length) {
  const std::int64_t step = rows.timeline().step();
  const std::optional<std::int64_t> last = rows.timeline().tick_named(saved.last_period);
  const std::int64_t distance = last.value_or(0) - rows.tick(number, 0);
  const std::int64_t first = (distance / step) + 1;
  if (!last || distance % step != 0 || std::cmp_greater(-first, limits::periods))
    throw SeriesError(
        fmt::format("its model ends at {}, which is not one of its periods", saved.last_period));
  if (first > length)
    throw SeriesError(fmt::format("its model has already seen {}, but its rows end before that",
                                  saved.last_period));
  return first;
}

/// Whether a value before period `first` differs from the one that the model saw. That happens when
/// late orders are added to a month that had seemed complete.
bool is_revised(const SavedModel& saved, std::span<const double> history, std::int64_t first) {
  constexpr double tolerance = 1e-9;  // a period's transactions may be summed in another order
  for (std::int64_t back = 1; back <= std::min(first, std::ssize(saved.latest)); ++back) {
    const double now = history[static_cast<std::size_t>(first - back)];
    if (!std::isnan(now) &&
        !(std::abs(now - *(saved.latest.end() - back)) <= tolerance * std::abs(now)))
      return true;
  }
  return false;
}

/// A fit to less than two seasonal cycles, as at a launch, cannot estimate the season well. It is
/// worth repeating each time that the history has grown by half.
bool is_outgrown(std::size_t fit_periods, std::size_t periods, const ForecastOptions& method) {
  constexpr std::size_t shortest_season = 12;
  const std::vector<double> seasons = method.season_lengths();
  const double season = std::max<double>(seasons.empty() ? 0 : seasons.back(), shortest_season);
  return static_cast<double>(fit_periods) < 2 * season && periods > fit_periods &&
         2 * periods >= 3 * fit_periods;
}

}  // namespace

void FittedTable::guide_reading(tables::SeriesLayout& layout) const {
  layout.known_periods = schema_.periods;
  layout.columns.known_keys = schema_.keys;
  layout.columns.known_value = schema_.value;
  for (const SavedModel& model : models_) layout.known_series.push_back(model.keys);
}

void FittedTable::require_schema(const TableSchema& found) const {
  const auto require_same = [&](std::string_view what, const std::string& then,
                                const std::string& now) {
    if (base::fold_case(then) == base::fold_case(now)) return;
    throw base::Fault({}, "these models have {} {}, but the table has {}", what,
                      then.empty() ? "none" : base::cite(then),
                      now.empty() ? "none" : base::cite(now))
        .at({.file = name_})
        .with_hint(can_refit()
                       ? "fit the table again"
                       : "give the options that they were fitted with, or leave out --from-models");
  };
  require_same("the keys", base::join(schema_.keys, ", "), base::join(found.keys, ", "));
  require_same("the values", schema_.value, found.value);
  require_same("the periods", schema_.frequency, found.frequency);
  require_same("the drivers", base::join(schema_.drivers, ", "), base::join(found.drivers, ", "));
}

ModelUpdate FittedTable::update(const SavedModel& saved, const tables::SeriesTable& rows,
                                std::size_t number, const TableSeries& series) const {
  const std::int64_t length = std::ssize(series.history);
  const std::int64_t first = first_new_period(saved, rows, number, length);
  const std::size_t periods = saved.periods + static_cast<std::size_t>(length - first);
  const RefitReason reason =
      is_revised(saved, series.history, first) ? RefitReason::revised
      : periods > saved.periods && is_outgrown(saved.fit_periods, periods, series.options)
          ? RefitReason::outgrown
          : RefitReason::none;
  if (reason != RefitReason::none && can_refit()) return {.refit_reason = reason};

  Forecaster model = Forecaster::restore(saved.table);
  std::vector<Driver> drivers;
  for (const Driver& driver : series.drivers)
    drivers.push_back({from_period_on(driver.values, first, base::not_available),
                       driver.is_category, driver.has_shares});
  if (!drivers.empty()) model.set_drivers(drivers);
  const std::vector<double> fresh =
      from_period_on(series.history, first, rows.absent().value_or(base::not_available));
  std::vector<bool> sold_out = series.sold_out;
  align_at_end(sold_out, fresh.size(), false);
  ExplainedUpdate result = explained_update(model, fresh, sold_out);

  // The result covers only the new periods, but the caller indexes it by the series' history.
  Explanation& found = result.explanation;
  result.fitted.insert(result.fitted.begin(), saved.fitted.begin(), saved.fitted.end());
  align_at_end(result.fitted, series.history.size(), base::not_available);
  align_at_end(found.cleaning.values, series.history.size(), base::not_available);
  align_at_end(found.cleaning.marks, series.history.size(), Mark::none);
  if (found.jump)
    found.jump = static_cast<std::size_t>(
        std::max<std::int64_t>(static_cast<std::int64_t>(*found.jump) + first, 0));
  std::vector<double> latest = saved.latest;
  latest.insert(latest.end(), fresh.begin(), fresh.end());
  return {ExplainedFit{{std::move(model), std::move(result.fitted)}, std::move(found)},
          reason,
          {.latest = std::move(latest), .fit_periods = saved.fit_periods, .periods = periods}};
}

}  // namespace forecastle::frontends
