// The sum of a table's series, for a report of one that has no hierarchy.
#pragma once

#include <functional>

#include "report/curve.hpp"

namespace forecastle::report {

struct SeriesValues {
  std::span<const double> history;
  std::span<const double> fitted;  ///< beside the history
  std::span<const double> forecasts;
  std::size_t periods_to_the_end = 0;  ///< by which its history stops short of the table's
};

/// Gives the label of a period that is counted from the series' first.
using PeriodLabels = std::function<std::string(std::size_t period)>;

class SeriesTotal {
 public:
  /// A series that ends early is in the history alone, since its forecasts are for other periods.
  void add(const SeriesValues& values, const PeriodLabels& label);

  /// Its intervals are at those levels, and come from `auto` with those seasons.
  [[nodiscard]] Curve curve(std::span<const double> levels, std::span<const double> seasons) const;

 private:
  struct Period {
    double actual = not_available;
    double fitted = 0;  ///< with the actual value of each series that has no fit
    double size = 0;    ///< of the absolute values
    double size_with_fit = 0;
  };

  std::vector<Period> past_;  ///< from the latest backwards
  std::vector<double> ahead_;
  std::vector<std::string> times_;
};

}  // namespace forecastle::report
