#include "frontends/batch/comparison.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "forecastle/error_sums.hpp"
#include "frontends/batch/batch_groups.hpp"
#include "frontends/batch/series_run.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/periods/date_column.hpp"

namespace forecastle::frontends {
namespace {

/// An earlier result of `forecast`. Its columns are the keys, the time and "forecast". If it has
/// several intervals, only the first is used.
struct ForecastFile {
  explicit ForecastFile(std::unique_ptr<tables::RowSource> source)
      : file(std::move(source), {.caller = tables::Caller::command}) {
    const std::size_t column = file.find_column(std::array{std::string("forecast")}).value_or(0);
    if (column == 0)
      throw base::Fault(
          {},
          "this is not a result of 'forecastle forecast': it needs the keys, the time, and "
          "then the column 'forecast'")
          .at(file.header_place());
    for (std::size_t k = 0; k + 1 < column; ++k) keys.push_back(&file.want_labels(k));
    times = &file.want_labels(column - 1);
    values = &file.want_numbers(column);
    for (std::size_t k = column; k + 1 < file.header().size() && lower == nullptr; ++k) {
      if (!file.heading(k).starts_with("lo-") || !file.heading(k + 1).starts_with("hi-")) continue;
      level = file.heading(k).substr(3);
      lower = &file.want_numbers(k);
      upper = &file.want_numbers(k + 1);
    }
    file.read();
    if (file.row_count() == 0)
      throw base::Fault({}, "this forecast has no rows").at(file.header_place());
    file.require_key(column - 1);
    periods.assign(times->labels.begin(), times->labels.end());
    // A spreadsheet may have saved the dates in its own form.
    if (std::ranges::all_of(periods, [](const std::string& label) {
          return tables::looks_like_date(label) && !base::PeriodName::parse(label);
        })) {
      const std::vector<tables::Stamp> stamps = tables::read_dates(file, column - 1, std::nullopt);
      for (std::size_t k = 0; k < stamps.size(); ++k)
        periods[k] =
            tables::iso_text({stamps[k].value, stamps[k].precision.value_or(base::TimeUnit::day)});
    }
  }

  [[nodiscard]] std::vector<std::string> keys_of(std::size_t row) const {
    std::vector<std::string> labels;
    for (const tables::LabelColumn* key : keys) labels.push_back(key->labels[key->codes[row]]);
    return labels;
  }

  tables::ColumnReader file;
  std::vector<const tables::LabelColumn*> keys;
  const tables::LabelColumn* times = nullptr;
  std::vector<std::string> periods;  ///< Each label of `times`, as a Timeline would write it.
  const std::vector<double>* values = nullptr;
  const std::vector<double>* lower = nullptr;
  const std::vector<double>* upper = nullptr;
  std::string level;
};

class Actuals {
 public:
  explicit Actuals(const tables::SeriesTable& table) : table_(table) {
    for (std::size_t series = 0; series < table.size(); ++series) {
      numbers_[table.folded(table.keys(series))] = series;
      first_tick_ = std::min(first_tick_, table.tick(series, 0));
    }
  }

  [[nodiscard]] bool covers(std::int64_t tick) const {
    return tick >= first_tick_ && tick <= table_.last_tick();
  }

  /// The actual value of a series in a period, or NaN if it is not known.
  double at(const std::vector<std::string>& keys, std::int64_t tick) {
    const auto found = numbers_.find(table_.folded(keys));
    if (found == numbers_.end()) return base::not_available;
    if (std::exchange(latest_, found->second) != found->second) values_ = table_.values(latest_);
    const std::int64_t distance = tick - table_.tick(latest_, 0);
    const std::int64_t step = table_.timeline().step();
    if (distance % step != 0 || distance / step >= std::ssize(values_)) return base::not_available;
    return distance < 0 ? table_.absent().value_or(base::not_available)
                        : values_[static_cast<std::size_t>(distance / step)] *
                              table_.timeline().stretch(tick);
  }

 private:
  const tables::SeriesTable& table_;
  std::map<std::vector<std::string>, std::size_t> numbers_;
  std::int64_t first_tick_ = INT64_MAX;
  std::size_t latest_ = SIZE_MAX;
  std::vector<double> values_;  ///< The values of the series `latest_`, as a cache.
};

/// The note that sums up a comparison. `level` is the confidence of the intervals.
std::string comparison_summary(const ErrorSums& sums, const std::string& level) {
  std::string line = fmt::format("{} up to {:.7g}, and the actual values to {:.7g}",
                                 base::counted(sums.count, "forecast adds", "forecasts add"),
                                 sums.forecasts, sums.actuals);
  if (sums.absolute_actuals > 0)
    line += fmt::format(": a bias of {:+.1f}%, and absolute errors of {:.1f}% (WAPE)",
                        100 * sums.relative_bias(), 100 * sums.wape());
  if (sums.interval_count > 0)
    line += fmt::format("; the {}% intervals held {:.0f}%", level, 100 * sums.coverage());
  return line;
}

/// Refuses a table whose periods are shorter than the forecast's. Otherwise a month's forecast
/// would be compared with the sales of its first day.
void require_same_periods(const ForecastFile& earlier, const tables::Timeline& timeline,
                          const Place& place) {
  const std::optional<base::Date> date = base::parse_iso_date(earlier.periods[0]);
  const bool is_longer = date && timeline.has_dates() && date->precision < base::TimeUnit::day &&
                         static_cast<double>(base::Period{date->precision}.after(0, 1)) >
                             1.5 * timeline.period_days() * base::day_length;
  const auto tick = [&](std::size_t k) {
    return timeline.tick_named(earlier.periods[k]).value_or(0);
  };
  const bool skips = earlier.periods.size() > 1 && earlier.file.row_count() > 1 &&
                     earlier.keys_of(0) == earlier.keys_of(1) &&
                     tick(1) - tick(0) > timeline.step();
  if (is_longer || skips)
    throw base::Fault({}, "this table is in {}, and the forecast has longer periods",
                      timeline.describe())
        .at(place)
        .with_hint("give the --period that the forecast had");
}

/// Warns of series that had no forecast, because their sales appear nowhere in the result.
void warn_of_series_without_forecast(const tables::SeriesTable& table,
                                     std::span<const std::vector<std::string>> known,
                                     const Place& place, base::Console& console) {
  std::set<std::vector<std::string>> forecast;
  for (const std::vector<std::string>& keys : known) forecast.insert(table.folded(keys));
  std::vector<std::size_t> others;
  for (std::size_t series = 0; series < table.size(); ++series) {
    if (!table.ends_early(series) && !forecast.contains(table.folded(table.keys(series))))
      others.push_back(series);
  }
  if (!others.empty())
    console.diagnose({Severity::warning, place,
                      fmt::format("{} series had no forecast, such as {}", others.size(),
                                  base::cite(base::join(table.keys(others[0]), ", ")))});
}

}  // namespace

void compare_forecasts(std::unique_ptr<tables::RowSource> forecasts,
                       std::unique_ptr<tables::RowSource> actuals, tables::SeriesLayout layout,
                       tables::TableWriter& output, base::Console& console) {
  const ForecastFile earlier(std::move(forecasts));
  const std::size_t key_count = earlier.keys.size();
  std::vector<std::string> headings(
      earlier.file.header().begin(),
      earlier.file.header().begin() + static_cast<std::ptrdiff_t>(key_count));
  layout.columns.known_keys = headings;
  layout.known_periods = earlier.periods;
  for (std::size_t row = 0; row < earlier.file.row_count(); ++row) {
    std::vector<std::string> keys = earlier.keys_of(row);
    if (std::ranges::count(keys, all_label) == 0 &&
        (layout.known_series.empty() || layout.known_series.back() != keys))
      layout.known_series.push_back(std::move(keys));
  }
  const tables::SeriesTable table(std::move(actuals), layout);
  const Place place{.file = table.file().source().traits.name};
  if (const std::optional<Diagnostic> note = table.file().note()) console.diagnose(*note);
  for (const std::string& note : table.notes()) console.diagnose({Severity::note, place, note});

  require_same_periods(earlier, table.timeline(), place);
  warn_of_series_without_forecast(table, layout.known_series, place, console);

  headings.insert(headings.end(),
                  {earlier.file.heading(key_count), "forecast", "actual", "error", "inside"});
  Actuals actual_values(table);
  ErrorSums sums;
  std::vector<std::size_t> unknown;
  for (std::size_t row = 0; row < earlier.file.row_count(); ++row) {
    const std::string& period = earlier.periods[earlier.times->codes[row]];
    const std::int64_t tick = table.timeline().tick_named(period).value_or(INT64_MAX);
    const std::vector<std::string> keys = earlier.keys_of(row);
    const double forecast = (*earlier.values)[row];
    if (!actual_values.covers(tick) || std::isnan(forecast) ||
        std::ranges::count(keys, all_label) > 0)
      continue;
    const double actual = actual_values.at(keys, tick);
    if (std::isnan(actual)) {
      unknown.push_back(row);
      continue;
    }
    if (sums.count == 0) output.start(headings, key_count + 1);
    sums.add(actual, forecast);
    double inside = base::not_available;
    if (earlier.lower != nullptr && !std::isunordered((*earlier.lower)[row], (*earlier.upper)[row]))
      inside = sums.add_interval(actual, (*earlier.lower)[row], (*earlier.upper)[row]) ? 1 : 0;
    std::vector<tables::Cell> cells;
    for (const std::string& key : keys) cells.push_back({.text = key});
    cells.insert(cells.end(), {time_cell(table.timeline(), period), tables::Cell::of(forecast),
                               tables::Cell::of(actual), tables::Cell::of(forecast - actual),
                               tables::Cell::of(inside)});
    output.add(cells);
  }
  if (sums.count == 0)
    throw base::Fault({}, "this table has no value for any series and period of the forecast")
        .at(place)
        .with_hint(fmt::format("its values end at {}; give the options that the forecast had, such "
                               "as --id and --period",
                               table.timeline().label(table.last_tick())));
  output.commit();
  console.diagnose({Severity::note, place, comparison_summary(sums, earlier.level)});
  if (unknown.empty()) return;
  console.diagnose({Severity::warning, place,
                    fmt::format("there is no value for {}, such as {} of {}",
                                base::counted(unknown.size(), "forecast", "forecasts"),
                                earlier.periods[earlier.times->codes[unknown[0]]],
                                base::cite(base::join(earlier.keys_of(unknown[0]), ", "))),
                    "if no row means 0, add --absent 0"});
}

}  // namespace forecastle::frontends
