// Tells whether an export starts or stops within a period, whose sum would then be too low.
#pragma once

#include <optional>
#include <vector>

#include "base/period.hpp"
#include "tables/rows/table_options.hpp"

namespace forecastle::tables {

struct WholePeriods {
  /// The times outside these lie in an unfinished period.
  Time from = INT64_MIN;
  Time until = INT64_MAX;
  std::vector<std::string> notes;

  [[nodiscard]] bool hold(Time time) const { return time >= from && time < until; }
};

/// `times` are those of the rows that have a value, in any order. `period_of` gives the start of
/// a time's period, and the start of the next. One or two periods have no others to be
/// compared with, so they stay unless `judges_few`.
[[nodiscard]] WholePeriods find_whole_periods(std::vector<Time> times, Period unit,
                                              std::optional<Time> origin,
                                              const TableOptions& options, bool judges_few = false);

}  // namespace forecastle::tables
