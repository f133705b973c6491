// Writes identifiers as a table, with a column for each index and each identifier.
#pragma once

#include <span>

#include "tables/rows/rows.hpp"
#include "transfer/table_clause.hpp"
#include "transfer/view_rows.hpp"

namespace forecastle::transfer {

void write_table(engine::Engine& engine, std::span<const language::View> views,
                 const TableClause& clause, tables::TableWriter& writer,
                 Defaults defaults = Defaults::shown);

}  // namespace forecastle::transfer
