// Recognises a table whose headings are the elements of one of an identifier's indices.
#pragma once

#include "tables/columns/column_reader.hpp"
#include "transfer/table_clause.hpp"

namespace forecastle::transfer {

struct WideLayout {
  const language::Binding* across = nullptr;  ///< the index whose elements are the headings
  tables::ColumnReader::Unpivoted columns;
};

/// Unpivots a wide file, and returns nothing for a long one. A file is wide if the clause has the
/// option `across`, or if it has no column for the values and lacks the column of exactly one
/// index.
[[nodiscard]] std::optional<WideLayout> find_wide_layout(tables::ColumnReader& file,
                                                         const language::View& view,
                                                         const TableClause& clause);

}  // namespace forecastle::transfer
