#include "frontends/batch/batch.hpp"

#include "forecastle/backtest.hpp"
#include "frontends/batch/batch_curves.hpp"
#include "frontends/batch/batch_explanation.hpp"
#include "tables/formats/delimited.hpp"

namespace forecastle::frontends {
namespace {

struct SeriesForecast {
  SeriesForecast(std::vector<double> values, const ForecastOptions& method,
                 const BatchOptions& options)
      : history(std::move(values)),
        result(explained_fit(
            history, method,
            options.explanation != nullptr ? std::optional(options.horizon) : std::nullopt)),
        name(result.fit.model.name()),
        forecasts(result.fit.model.forecast(options.horizon)) {
    for (const double level : options.levels)
      intervals.push_back(result.fit.model.interval(options.horizon, level));
  }

  void deliver(SeriesRun& run, std::size_t series, const BatchOptions& options) const {
    std::vector<Cell> cells;
    for (std::size_t h = 0; h < forecasts.size(); ++h) {
      cells = {
          run.period_cell(series, history.size() + h), result_cell(forecasts[h]), {.text = name}};
      for (const Interval& interval : intervals)
        cells.insert(cells.end(), {result_cell(interval.lower[h]), result_cell(interval.upper[h])});
      run.add_row(cells);
    }
    if (!run.has_report()) return;
    run.report(
        series,
        {.method = plain_method(name), .errors = SeriesErrors::of(history, result.fit.fitted)},
        [&] { return forecast_curve(history, result, forecasts, options.levels, intervals); });
  }

  std::vector<double> history;
  ExplainedFit result;
  std::string name;
  std::vector<double> forecasts;
  std::vector<Interval> intervals;
};

bool forecast_all(SeriesRun& run, const BatchOptions& options) {
  std::vector<std::string> headings = result_headings(options);
  headings.insert(headings.begin(), run.table().time_heading());
  BatchExplanation explanation(run, options.explanation, options.layout.table.caller);
  const bool succeeded = run.write(
      headings, [&](std::size_t series, std::vector<double> values) -> SeriesRun::Delivery {
        return [&, series, one = SeriesForecast(std::move(values), run.method(), options)] {
          one.deliver(run, series, options);
          explanation.add(series, one.history, one.result, one.forecasts);
        };
      });
  if (succeeded) explanation.finish();
  return succeeded;
}

void add_scores(SeriesRun& run, Method method, const Scores& scores) {
  std::vector<Cell> cells{{.text = method_names.at(static_cast<std::size_t>(method))}};
  for (const ScoreDescription& score : score_descriptions)
    cells.push_back(result_cell(scores.*score.field));
  run.add_row(cells);
}

void report_backtest(SeriesRun& run, std::size_t series, const Backtest& test, double level) {
  const std::vector<double> history = run.table().values(series);
  run.report(series,
             {.method = std::string(method_names.at(static_cast<std::size_t>(run.method().method))),
              .errors = SeriesErrors::of(history, test.forecasts)},
             [&] { return backtest_curve(history, test, level); });
}

bool backtest_all(SeriesRun& run, const BatchOptions& options) {
  const BacktestOptions test{
      .horizon = options.horizon, .windows = options.windows, .confidence = options.levels.front()};
  std::size_t shortened = 0;
  const bool succeeded =
      run.write(result_headings(options),
                [&](std::size_t series, const std::vector<double>& values) -> SeriesRun::Delivery {
                  return [&, series, result = backtest(values, run.method(), test)] {
                    if (result.windows < options.windows) ++shortened;
                    add_scores(run, options.method.method, result.method);
                    if (options.method.method != Method::seasonal_naive)
                      add_scores(run, Method::seasonal_naive, result.baseline);
                    if (run.has_report()) report_backtest(run, series, result, test.confidence);
                  };
                });
  if (shortened > 0)
    run.tell(Severity::note, fmt::format("{} of the series had history for fewer than {} windows",
                                         shortened, options.windows));
  return succeeded;
}

}  // namespace

std::vector<std::string> result_headings(const BatchOptions& options) {
  if (options.task == BatchOptions::Task::backtest) {
    std::vector<std::string> headings{"method"};
    for (const ScoreDescription& score : score_descriptions) headings.emplace_back(score.heading);
    return headings;
  }
  std::vector<std::string> headings{"forecast", "model"};
  for (const double level : options.levels)
    headings.insert(headings.end(), {fmt::format("lo-{}", level), fmt::format("hi-{}", level)});
  return headings;
}

bool run_batch(std::unique_ptr<RowSource> data, TableWriter& output, const BatchOptions& options,
               Console& console) {
  const bool is_backtest = options.task == BatchOptions::Task::backtest;
  options.check();
  SeriesRun run(std::move(data), output, options, console);
  return is_backtest ? backtest_all(run, options) : forecast_all(run, options);
}

bool run_batch(const std::filesystem::path& data, const std::filesystem::path& output,
               const BatchOptions& options, Console& console) {
  options.check();
  std::error_code absent;
  if (std::filesystem::equivalent(data, output, absent))
    throw UsageError("--output names the data file, whose history would be lost");
  std::unique_ptr<RowSource> rows = open_rows(data, options.layout.table);
  const TableOptions target{.subject = options.task == BatchOptions::Task::backtest ? "backtest"
                                                                                    : "forecast"};
  const std::unique_ptr<TableWriter> writer =
      output.empty()
          ? write_delimited([&](std::string_view text) { console.output(text); }, [] {}, target)
          : create_table(output, target);
  return run_batch(std::move(rows), *writer, options, console);
}

}  // namespace forecastle::frontends
