// A batch's results as a report draws them.
#pragma once

#include "forecastle/backtest.hpp"
#include "forecastle/explanation.hpp"
#include "frontends/batch/batch_table.hpp"

namespace forecastle::frontends {

/// The table's section of the options' report.
class BatchReport {
 public:
  BatchReport(const BatchTable& table, const BatchOptions& options);

  /// Names the row by its keys, and puts it on their level.
  void add(report::SeriesRow row, std::span<const std::string> keys, const SeriesValues& values,
           const std::function<report::Curve()>& draw, const report::PeriodLabels& label);

 private:
  const BatchTable& table_;
  report::SeriesSection& section_;
};

/// What a planner should know of it even where its errors are small, or nothing.
[[nodiscard]] std::string finding_in(const Explanation& found);

/// `drivers` are the series' own, of which the events come last.
void show_drivers(report::Curve& curve, const BatchTable& table, std::span<const Driver> drivers,
                  const Explanation& found);

/// `intervals` has one for each level.
[[nodiscard]] report::Curve forecast_curve(const std::vector<double>& history,
                                           const ExplainedFit& result,
                                           std::span<const double> forecasts,
                                           std::span<const double> levels,
                                           std::span<const Interval> intervals);

[[nodiscard]] report::Curve backtest_curve(const std::vector<double>& history, const Backtest& test,
                                           double level);

}  // namespace forecastle::frontends
