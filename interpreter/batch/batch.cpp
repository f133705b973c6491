#include "batch/batch.hpp"

#include <atomic>

#include "base/numbers.hpp"
#include "batch/series_run.hpp"
#include "data/csv_writer.hpp"
#include "forecastle/backtest.hpp"

namespace forecastle {
namespace {

/// Any NaN from the library is a missing value.
std::string result_cell(double value) {
  return "," + csv_number(std::isnan(value) ? not_available : value);
}

std::string score_row(const std::string& keys, std::string_view method, const Scores& scores) {
  std::string row = keys + std::string(method);
  for (const double score : {scores.mad, scores.mse, scores.mape, scores.smape, scores.mase,
                             scores.bias, scores.coverage})
    row += result_cell(score);
  return row + "\n";
}

}  // namespace

bool forecast_file(const BatchOptions& options, Console& console) {
  const SeriesRun run(options, console);
  std::vector<std::string> headings{csv_text(run.table().time_heading()), "forecast", "model"};
  for (const double level : options.levels)
    headings.insert(headings.end(), {fmt::format("lo-{}", level), fmt::format("hi-{}", level)});
  return run.write(
      headings, [&](std::size_t series, std::span<const double> values, const std::string& keys) {
        const Forecaster model = fit(values, run.method()).model;
        const std::string name = "," + csv_text(model.name());
        const std::vector<double> forecasts = model.forecast(options.horizon);
        std::vector<Interval> intervals;
        for (const double level : options.levels)
          intervals.push_back(model.interval(options.horizon, level));
        std::string rows;
        for (std::size_t h = 0; h < options.horizon; ++h) {
          rows += keys + run.table().timeline().label(run.table().tick(series, values.size() + h));
          rows += result_cell(forecasts[h]) + name;
          for (const Interval& interval : intervals)
            rows += result_cell(interval.lower[h]) + result_cell(interval.upper[h]);
          rows += '\n';
        }
        return rows;
      });
}

bool backtest_file(const BatchOptions& options, Console& console) {
  if (options.levels.size() > 1)
    throw UsageError("--level: a backtest gives the coverage of one level");
  const SeriesRun run(options, console);
  const Method method = options.method.method;
  std::atomic<std::size_t> shortened = 0;
  const bool succeeded = run.write(
      {"method", "mad", "mse", "mape", "smape", "mase", "bias", "coverage"},
      [&](std::size_t /*series*/, std::span<const double> values, const std::string& keys) {
        const Backtest result = backtest(values, run.method(),
                                         {.horizon = options.horizon,
                                          .windows = options.windows,
                                          .confidence = options.levels.front()});
        if (result.windows < options.windows) ++shortened;
        const std::string own =
            score_row(keys, method_names.at(static_cast<std::size_t>(method)), result.method);
        return own + (method == Method::seasonal_naive
                          ? ""
                          : score_row(keys, method_names.back(), result.baseline));
      });
  if (shortened > 0)
    run.tell(Severity::note, fmt::format("{} of the series had history for fewer than {} windows",
                                         shortened.load(), options.windows));
  return succeeded;
}

}  // namespace forecastle
