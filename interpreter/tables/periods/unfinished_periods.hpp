// Detects whether transactions start or stop in the middle of a period, whose sum would then be too
// low.
#pragma once

#include <optional>
#include <vector>

#include "base/period.hpp"
#include "tables/rows/table_options.hpp"

namespace forecastle::tables {

struct WholePeriods {
  /// Times outside [from, until) lie in an incomplete period.
  base::Time from = INT64_MIN;
  base::Time until = INT64_MAX;
  std::vector<std::string> notes;

  [[nodiscard]] bool contain(base::Time time) const { return time >= from && time < until; }
};

/// `times` are the times of the rows that have a value, in any order. Periods have the length
/// `unit`, and one of them starts at `origin`; by default, at the start of the unit that holds the
/// first time. A period is judged against the others, so a table of one or two periods is taken as
/// complete unless `checks_short_tables` is set.
[[nodiscard]] WholePeriods find_whole_periods(std::vector<base::Time> times, base::Period unit,
                                              std::optional<base::Time> origin,
                                              const TableOptions& options,
                                              bool checks_short_tables = false);

}  // namespace forecastle::tables
