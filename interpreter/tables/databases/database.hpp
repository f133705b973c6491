// Tables and queries of databases: SQLite files, and any other through ODBC.
#pragma once

#include "tables/rows/rows.hpp"

namespace forecastle::tables {

/// "odbc:" and then the name of a data source, or a connection string.
[[nodiscard]] bool is_odbc_source(std::string_view name);

/// A query can only read.
[[nodiscard]] std::unique_ptr<RowSource> read_database(const std::filesystem::path& path,
                                                       const TableOptions& options);

/// Replaces the rows of one table, in one transaction. What else the table has stays.
[[nodiscard]] std::unique_ptr<TableWriter> write_database(const std::filesystem::path& path,
                                                          const TableOptions& options);

}  // namespace forecastle::tables
