// Tables and queries of databases: SQLite files, and any other through ODBC.
#pragma once

#include "tables/rows/rows.hpp"

namespace forecastle::tables {

/// Whether a name is "odbc:" followed by a data source's name or a connection string.
[[nodiscard]] bool is_odbc_source(std::string_view name);

/// Reads a table, or the result of a query. A query is not allowed to change the database.
[[nodiscard]] std::unique_ptr<RowSource> read_database(const std::filesystem::path& path,
                                                       const TableOptions& options);

/// Replaces the rows of one table, in one transaction. The table keeps its other columns, its
/// constraints and its indices.
[[nodiscard]] std::unique_ptr<TableWriter> write_database(const std::filesystem::path& path,
                                                          const TableOptions& options);

}  // namespace forecastle::tables
