// Reads identifiers from a table, which has a column for each index and each identifier.
#pragma once

#include "tables/rows/rows.hpp"
#include "transfer/table_clause.hpp"

namespace forecastle::transfer {

struct TableRead {
  std::span<const View> views;  ///< none means each parameter that has a column
  bool merges = false;
  Span span;
  /// The columns are the keys of the one view, in order, and then its values. It may be pinned.
  bool is_from_host = false;
  std::span<const LabelFilter> filters;
};

/// Changes nothing unless all of it succeeds.
void read_table(Engine& engine, std::unique_ptr<RowSource> source, const TableRead& read,
                const TableClause& clause);

}  // namespace forecastle::transfer
