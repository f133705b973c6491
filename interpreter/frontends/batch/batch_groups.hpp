// How a table's columns tie its series together: in pools, as successors, and under totals.
#pragma once

#include "forecastle/table.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::frontends {

/// What a total has in the columns that it sums over.
inline constexpr std::string_view all_label = "(all)";

// Columns are numbered as in the table's label_headings(). Each throws a Fault.

/// A series whose cell is blank is in no pool.
[[nodiscard]] std::vector<std::size_t> pools_by(const tables::SeriesTable& table,
                                                std::size_t column);

/// The column has the predecessor's label in one key. Any other keys are the same for both.
[[nodiscard]] std::vector<std::size_t> predecessors_by(const tables::SeriesTable& table,
                                                       std::size_t column);

struct KeyedHierarchy {
  Hierarchy hierarchy;                         ///< its totals run from the top down
  std::vector<std::vector<std::string>> keys;  ///< of each total, in the columns of all nestings
  /// Whether those columns tell all series apart. If not, their own level is one of totals too.
  bool has_series = true;
};

/// The nestings cross each other, and each has its columns from the widest on.
[[nodiscard]] KeyedHierarchy hierarchy_by(const tables::SeriesTable& table,
                                          std::span<const std::vector<std::size_t>> nestings);

}  // namespace forecastle::frontends
