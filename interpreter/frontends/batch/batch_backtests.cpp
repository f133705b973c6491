#include "frontends/batch/batch_backtests.hpp"

#include "forecastle/backtest.hpp"
#include "frontends/batch/batch_report.hpp"
#include "frontends/batch/prediction.hpp"

namespace forecastle::frontends {
namespace {

void add_scores(SeriesRun& run, Method method, const Scores& scores) {
  std::vector<tables::Cell> cells{{.text = method_names.at(static_cast<std::size_t>(method))}};
  for (const ScoreDescription& score : score_descriptions)
    cells.push_back(result_cell(scores.*score.field));
  run.add_row(cells);
}

/// The cutoff is the last period that a window's model has seen.
void add_windows(SeriesRun& run, const TableSeries& sold, const Backtest& test,
                 std::span<const Prediction> windows) {
  const std::vector<double>& history = sold.history;
  std::vector<tables::Cell> cells;
  for (std::size_t k = 0; k < windows.size(); ++k) {
    const std::size_t first = test.origins[k].first;
    for (std::size_t t = first; t < std::min(first + windows[k].forecasts.size(), history.size());
         ++t) {
      cells = {run.period_cell(t), run.period_cell(first - 1), run.amount_cell(t, history[t]),
               run.amount_cell(t, windows[k].forecasts[t - first])};
      windows[k].add_spread(run, t - first, t, cells);
      if (run.table().rows().columns().sold_out)
        cells.push_back(result_cell(t < sold.sold_out.size() && sold.sold_out[t] ? 1 : 0));
      run.add_row(cells);
    }
  }
}

void deliver_backtest(SeriesRun& run, const TableSeries& sold, const Backtest& test,
                      std::span<const Prediction> windows, double level) {
  const Method method = run.method().method;
  add_windows(run, sold, test, windows);
  if (windows.empty()) add_scores(run, method, test.method);
  if (windows.empty() && method != Method::seasonal_naive)
    add_scores(run, Method::seasonal_naive, test.baseline);
  if (!run.has_report()) return;
  run.report({.method = std::string(method_names.at(static_cast<std::size_t>(method)))},
             {test.outcomes, test.forecasts},
             [&] { return backtest_curve(test.outcomes, test, level); });
}

}  // namespace

std::vector<std::string> backtest_headings(const BatchOptions& options) {
  if (options.by_cutoff) {
    std::vector<std::string> headings = Prediction::spread_headings(options);
    headings.insert(headings.begin(), {options.layout.columns.value, "forecast"});
    if (!options.layout.columns.sold_out.empty())
      headings.push_back(options.layout.columns.sold_out);
    return headings;
  }
  std::vector<std::string> headings{"method"};
  for (const ScoreDescription& score : score_descriptions) headings.emplace_back(score.heading);
  return headings;
}

bool backtest_all(SeriesRun& run, const BatchOptions& options) {
  std::vector<std::string> headings = backtest_headings(options);
  if (options.by_cutoff) {
    headings[0] = run.table().rows().value_heading();
    headings.insert(headings.begin(), {run.table().rows().time_heading(), "cutoff"});
  }

  const BacktestOptions test{
      .horizon = options.horizon,
      .windows = options.windows,
      .step = options.step,
      .confidence = options.levels.empty() ? BacktestOptions().confidence : options.levels.front(),
      .keeps_models = options.by_cutoff};
  const SeriesSet& set = run.table().set();
  const std::vector<NodeBacktest> joint =
      set.is_independent() ? std::vector<NodeBacktest>() : backtest(set, test);
  const auto result_of = [&](std::size_t node, const TableSeries& series) {
    if (joint.empty()) return backtest(series, test);
    if (const auto* error = std::get_if<SeriesError>(&joint[node].result))
      throw SeriesError(*error);
    return std::get<Backtest>(joint[node].result);
  };
  std::size_t shortened = 0;
  const bool succeeded = run.write(
      headings,
      [&](std::size_t node) { return joint.empty() ? set.series(node) : joint[node].series; },
      [&](std::size_t node, const TableSeries& series) -> SeriesRun::Delivery {
        Backtest found = result_of(node, series);
        std::vector<Prediction> windows;
        for (const BacktestOrigin& origin : found.origins)
          windows.emplace_back(origin.model, options);
        return [&, sold = run.table().as_sold(node, series), result = std::move(found),
                windows = std::move(windows)] {
          if (result.windows < options.windows) ++shortened;
          deliver_backtest(run, sold, result, windows, test.confidence);
        };
      });
  if (shortened > 0)
    run.tell(Severity::note, fmt::format("{} of the series had history for fewer than {} windows",
                                         shortened, options.windows));
  return succeeded;
}

}  // namespace forecastle::frontends
