// What one model says of the periods ahead, as a batch's columns have it.
#pragma once

#include "frontends/batch/series_run.hpp"

namespace forecastle::frontends {

struct Prediction {
  Prediction(const Forecaster& model, const BatchOptions& options);

  /// Of the cells that add_spread() appends.
  [[nodiscard]] static std::vector<std::string> spread_headings(const BatchOptions& options);
  /// Appends the intervals' ends and the quantiles of one step ahead, which falls in `period`.
  void add_spread(const SeriesRun& run, std::size_t step, std::size_t period,
                  std::vector<tables::Cell>& cells) const;

  std::vector<double> forecasts;
  std::vector<Interval> intervals;  ///< for each level
  std::vector<std::vector<double>> quantiles;
};

/// For the same headings, but of the total over the horizon. Errors persist and offset each other,
/// so these are no sums of the periods' own.
[[nodiscard]] std::vector<double> spread_of_total(const Forecaster& model, double total,
                                                  const BatchOptions& options);

}  // namespace forecastle::frontends
