// Reads identifiers from a table, which has a column for each index and each identifier.
#pragma once

#include "tables/rows/rows.hpp"
#include "transfer/table_clause.hpp"

namespace forecastle::transfer {

struct TableRead {
  std::span<const language::View> views;  ///< if empty, every parameter that has a column is read
  bool merges = false;
  base::Span span;
  /// Whether a host program supplies the table. Its columns are then the keys of the only view, in
  /// order, followed by the values. A host may also set a pinned identifier.
  bool is_from_host = false;
  std::span<const language::LabelFilter> filters;
};

/// Reads the table into the identifiers. If any part fails, nothing changes.
void read_table(engine::Engine& engine, std::unique_ptr<tables::RowSource> source,
                const TableRead& read, const TableClause& clause);

}  // namespace forecastle::transfer
