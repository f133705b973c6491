// Converts the results for a table into the rows and charts of a report.
#pragma once

#include "forecastle/backtest.hpp"
#include "forecastle/explanation.hpp"
#include "frontends/batch/batch_table.hpp"

namespace forecastle::frontends {

/// Adds a section for the table to the report that the options name, and fills it.
class BatchReport {
 public:
  BatchReport(const BatchTable& table, const BatchOptions& options);

  /// Adds a series or a total. Its keys give the row its name and its level in the hierarchy.
  void add(report::SeriesRow row, std::span<const std::string> keys, const SeriesValues& values,
           const std::function<report::Curve()>& draw, const report::PeriodLabels& label);

 private:
  const BatchTable& table_;
  report::SeriesSection& section_;
};

/// A fact about the series that a planner should know even if its errors are small, or "".
[[nodiscard]] std::string finding_in(const Explanation& found);

/// Adds the drivers' contributions and the events to a chart. The events come last in `drivers`.
void show_drivers(report::Curve& curve, const BatchTable& table, std::span<const Driver> drivers,
                  const Explanation& found);

/// The chart of a forecast. `intervals` has an entry for each of the `levels`.
[[nodiscard]] report::Curve forecast_curve(const std::vector<double>& history,
                                           const ExplainedFit& result,
                                           std::span<const double> forecasts,
                                           std::span<const double> levels,
                                           std::span<const Interval> intervals);

[[nodiscard]] report::Curve backtest_curve(const std::vector<double>& history, const Backtest& test,
                                           double level);

}  // namespace forecastle::frontends
