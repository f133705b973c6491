// A batch's results as a report draws them.
#pragma once

#include "forecastle/backtest.hpp"
#include "forecastle/explanation.hpp"
#include "report/series_section.hpp"

namespace forecastle::frontends {

/// `intervals` has one for each level.
[[nodiscard]] Curve forecast_curve(const std::vector<double>& history, const ExplainedFit& result,
                                   std::span<const double> forecasts,
                                   std::span<const double> levels,
                                   std::span<const Interval> intervals);

[[nodiscard]] Curve backtest_curve(const std::vector<double>& history, const Backtest& test,
                                   double level);

}  // namespace forecastle::frontends
