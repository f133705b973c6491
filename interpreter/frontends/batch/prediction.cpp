#include "frontends/batch/prediction.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace forecastle::frontends {

Prediction::Prediction(const Forecaster& model, const BatchOptions& options) {
  const std::size_t horizon = options.by_cutoff ? options.horizon : options.periods_ahead();
  if (horizon == 0) return;
  forecasts = model.forecast(horizon);
  for (const double level : options.levels) intervals.push_back(model.interval(horizon, level));
  for (const double probability : options.quantiles)
    quantiles.push_back(model.quantiles(horizon, probability));
}

std::vector<std::string> Prediction::spread_headings(const BatchOptions& options) {
  std::vector<std::string> headings;
  for (const double level : options.levels)
    headings.insert(headings.end(), {fmt::format("lo-{}", level), fmt::format("hi-{}", level)});
  for (const double probability : options.quantiles)
    headings.push_back(fmt::format("q-{:.10g}", 100 * probability));
  return headings;
}

void Prediction::add_spread(const SeriesRun& run, std::size_t step, std::size_t period,
                            std::vector<tables::Cell>& cells) const {
  for (const Interval& interval : intervals) {
    cells.push_back(run.amount_cell(period, interval.lower[step]));
    cells.push_back(run.amount_cell(period, interval.upper[step]));
  }
  for (const std::vector<double>& values : quantiles)
    cells.push_back(run.amount_cell(period, values[step]));
}

std::vector<double> spread_of_total(const Forecaster& model, double total,
                                    const BatchOptions& options) {
  const auto quantile = [&](double probability) {
    return model.total_quantile(options.horizon, probability, options.seed);
  };
  std::vector<double> found;
  for (const double level : options.levels) {
    // The interval is widened to contain the point forecast, as a single period's is. The quantile
    // is the first argument, so that min and max return it if it is NaN.
    found.push_back(std::min(quantile(0.5 - (level / 200)), total));
    found.push_back(std::max(quantile(0.5 + (level / 200)), total));
  }
  for (const double probability : options.quantiles) found.push_back(quantile(probability));
  return found;
}

}  // namespace forecastle::frontends
