// One model's forecasts, prediction intervals and quantiles, as columns of the result.
#pragma once

#include "frontends/batch/series_run.hpp"

namespace forecastle::frontends {

struct Prediction {
  Prediction(const Forecaster& model, const BatchOptions& options);

  /// The headings of the cells that add_spread() appends.
  [[nodiscard]] static std::vector<std::string> spread_headings(const BatchOptions& options);
  /// Appends the interval bounds and the quantiles for one step of the horizon. `period` is that
  /// step's position in the series.
  void add_spread(const SeriesRun& run, std::size_t step, std::size_t period,
                  std::vector<tables::Cell>& cells) const;

  std::vector<double> forecasts;
  std::vector<Interval> intervals;  ///< One for each level.
  std::vector<std::vector<double>> quantiles;
};

/// The interval bounds and quantiles of the total over the horizon, in the order of
/// spread_headings(). They are not sums over the periods, because the periods' errors are only
/// partly correlated.
[[nodiscard]] std::vector<double> spread_of_total(const Forecaster& model, double total,
                                                  const BatchOptions& options);

}  // namespace forecastle::frontends
