// Recognises a table whose headings are the elements of one of an identifier's indices.
#pragma once

#include "tables/columns/column_reader.hpp"
#include "transfer/table_clause.hpp"

namespace forecastle::transfer {

struct WideLayout {
  const Binding* across = nullptr;
  ColumnReader::Unpivoted columns;
};

/// Unpivots the file, if the clause asks for it or if just one index and the values lack a column.
[[nodiscard]] std::optional<WideLayout> find_wide_layout(ColumnReader& file, const View& view,
                                                         const TableClause& clause);

}  // namespace forecastle::transfer
