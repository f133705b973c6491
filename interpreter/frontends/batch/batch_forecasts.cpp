#include "frontends/batch/batch_forecasts.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <numeric>

#include "frontends/batch/batch_explanation.hpp"
#include "frontends/batch/batch_report.hpp"
#include "frontends/batch/prediction.hpp"
#include "frontends/batch/resumption.hpp"

namespace forecastle::frontends {
namespace {

/// Simulates sample paths for a series or a total. A total's paths are the sums of its series'
/// paths, so in a hierarchy all of them are drawn at the start.
class NodePaths {
 public:
  NodePaths(const TableForecast& forecast, const SeriesSet& set, const BatchOptions& options)
      : joint_(options.horizon, options.paths, options.seed) {
    if (options.paths == 0 || set.hierarchy.levels.empty()) return;
    drawn_.assign(forecast.size(), std::vector<double>(options.paths * options.horizon));
    tbb::parallel_for(std::size_t{0}, set.size, [&](std::size_t k) {
      try {
        drawn_[k] = joint_.draw(forecast.series(k), forecast.fit(k).fit);
      } catch (const SeriesError&) {
        return;  // the failure is reported when the series is delivered
      }
    });
    for (const std::vector<std::uint32_t>& level : set.hierarchy.levels) {
      for (std::size_t k = 0; k < set.size; ++k) {
        std::vector<double>& sums = drawn_[set.size + level[k]];
        std::ranges::transform(sums, drawn_[k], sums.begin(), std::plus());
      }
    }
  }

  [[nodiscard]] std::vector<double> of(std::size_t node, const TableSeries& series,
                                       const Fit& fit) const {
    return drawn_.empty() ? joint_.draw(series, fit) : drawn_[node];
  }

 private:
  JointPaths joint_;
  std::vector<std::vector<double>> drawn_;
};

struct SeriesForecast {
  SeriesForecast(std::vector<double> values, ExplainedFit found, const BatchOptions& options)
      : history(std::move(values)),
        result(std::move(found)),
        name(result.fit.model.name()),
        ahead(result.fit.model, options) {
    if (options.sums_horizon) total_spread = spread_of_total(result.fit.model, total(), options);
  }

  [[nodiscard]] double total() const {
    return std::accumulate(ahead.forecasts.begin(), ahead.forecasts.end(), 0.0);
  }

  void add_periods(SeriesRun& run) const {
    std::vector<tables::Cell> cells;
    const std::size_t horizon = ahead.forecasts.size();
    for (std::size_t h = 0; h < horizon; ++h) {
      const std::size_t period = history.size() + h;
      cells = {
          run.period_cell(period), run.amount_cell(period, ahead.forecasts[h]), {.text = name}};
      ahead.add_spread(run, h, period, cells);
      for (std::size_t k = h; k < paths.size(); k += horizon)
        cells.push_back(run.amount_cell(period, paths[k]));
      run.add_row(cells);
    }
  }

  /// Writes the total over the horizon as one row, which is dated at the horizon's last period.
  void add_total(SeriesRun& run) const {
    const std::size_t horizon = ahead.forecasts.size();
    const auto sum = [&](std::span<const double> values) {
      double found = 0;
      for (std::size_t h = 0; h < horizon; ++h) found += run.amount(history.size() + h, values[h]);
      return found;
    };
    const double whole = sum(ahead.forecasts);
    const double stretch = total() != 0 ? whole / total() : 1;  // above 1 with a 53rd week
    std::vector<tables::Cell> cells{
        run.period_cell(history.size() + horizon - 1), result_cell(whole), {.text = name}};
    for (const double value : total_spread) cells.push_back(result_cell(stretch * value));
    for (std::size_t k = 0; k < paths.size(); k += horizon)
      cells.push_back(result_cell(sum(std::span(paths).subspan(k))));
    run.add_row(cells);
  }

  void add_fit(SeriesRun& run) const {
    for (std::size_t t = 0; t < history.size(); ++t)
      run.add_row(std::array{run.period_cell(t), run.amount_cell(t, history[t]),
                             run.amount_cell(t, result.fit.fitted[t])});
  }

  void deliver(SeriesRun& run, const BatchOptions& options) const {
    if (options.task == BatchOptions::Task::fitted) add_fit(run);
    if (options.task == BatchOptions::Task::forecast)
      options.sums_horizon ? add_total(run) : add_periods(run);
    if (!run.has_report()) return;
    run.report(
        {.method = report::short_method_name(name), .finding = finding_in(result.explanation)},
        {history, result.fit.fitted, ahead.forecasts}, [&] {
          report::Curve curve =
              forecast_curve(history, result, ahead.forecasts, options.levels, ahead.intervals);
          show_drivers(curve, run.table(), drivers, result.explanation);
          return curve;
        });
  }

  std::vector<double> history;
  ExplainedFit result;
  std::string name;
  Prediction ahead;
  std::vector<double> total_spread;  ///< The interval bounds and quantiles of the horizon's total.
  std::vector<Driver> drivers;       ///< Filled only if there is a report.

  std::vector<double> paths;
};

}  // namespace

std::vector<std::string> forecast_headings(const BatchOptions& options) {
  if (options.task == BatchOptions::Task::fitted) return {options.layout.columns.value, "fit"};
  std::vector<std::string> headings = Prediction::spread_headings(options);
  headings.insert(headings.begin(), {"forecast", "model"});
  for (std::size_t k = 1; k <= options.paths; ++k) headings.push_back(fmt::format("path-{}", k));
  return headings;
}

bool forecast_all(SeriesRun& run, const BatchOptions& options) {
  std::vector<std::string> headings = forecast_headings(options);
  headings.insert(headings.begin(), run.table().rows().time_heading());
  const bool needs_parts =
      options.explanation != nullptr || (run.has_report() && !run.table().driver_names().empty());
  const TableForecast forecast(run.table().set(), options.periods_ahead(), needs_parts);
  std::vector<std::string> closed;
  for (const std::size_t k : forecast.closed_series())
    closed.push_back(run.name_of(run.table().rows().keys(k)));
  run.tell_of_series(Severity::warning, closed,
                     "had no values for so long that they count as closed, with a forecast of 0");
  const NodePaths paths(forecast, run.table().set(), options);
  Resumption resumption(run, options);
  BatchExplanation explanation(run, options);
  explanation.start();
  const bool succeeded = run.write(
      headings, [&](std::size_t node) { return forecast.series(node); },
      [&](std::size_t node, const TableSeries& series) -> SeriesRun::Delivery {
        ModelUpdate update = resumption.resume(node, series);
        const TableSeries sold = run.table().as_sold(node, series);
        SeriesForecast one(sold.history,
                           update.resumed ? std::move(*update.resumed) : forecast.fit(node),
                           options);
        for (std::size_t t = 0; t < sold.sold_out.size(); ++t) {
          Mark& mark = one.result.explanation.cleaning.marks[t];
          if (sold.sold_out[t] && mark == Mark::none) mark = Mark::sold_out;
        }
        if (run.has_report()) one.drivers = series.drivers;
        resumption.store(update, node, series, one.result.fit);
        if (options.paths > 0) one.paths = paths.of(node, series, one.result.fit);
        return [&, node, one = std::move(one), update = std::move(update)] {
          one.deliver(run, options);
          resumption.add(node, update, one.result.explanation);
          explanation.add(one.history, one.result, one.ahead.forecasts);
        };
      });
  if (succeeded) explanation.finish();
  if (succeeded) resumption.finish();
  return succeeded;
}

}  // namespace forecastle::frontends
