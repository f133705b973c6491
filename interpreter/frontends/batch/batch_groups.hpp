// Reads the relations between a table's series from its columns: pools, predecessors and totals.
#pragma once

#include "forecastle/table.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::frontends {

/// A total's label in the columns that it sums over.
inline constexpr std::string_view all_label = "(all)";

// Columns are numbered as in the table's label_headings(). Each function throws a Fault.

/// Returns each series' pool. A series whose cell is blank is in no pool.
[[nodiscard]] std::vector<std::size_t> pools_by(const tables::SeriesTable& table,
                                                std::size_t column);

/// Returns each series' predecessor. The column holds the predecessor's label in one key column,
/// and the two series must agree in all other keys.
[[nodiscard]] std::vector<std::size_t> predecessors_by(const tables::SeriesTable& table,
                                                       std::size_t column);

struct KeyedHierarchy {
  Hierarchy hierarchy;                         ///< Its totals are ordered from the top level down.
  std::vector<std::vector<std::string>> keys;  ///< Each total's labels in the hierarchy's columns.
  /// Whether the hierarchy's columns identify single series. If not, its lowest level consists of
  /// totals too.
  bool has_series = true;
};

/// Builds a grouped hierarchy. Each nesting lists its columns from the coarsest to the finest, as
/// in state/zone, and the nestings are crossed with each other.
[[nodiscard]] KeyedHierarchy hierarchy_by(const tables::SeriesTable& table,
                                          std::span<const std::vector<std::size_t>> nestings);

}  // namespace forecastle::frontends
