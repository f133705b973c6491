// SQLite tables and queries.
#pragma once

#include "tables/rows.hpp"

namespace forecastle::tables {

/// A query can only read, and only this database.
[[nodiscard]] std::unique_ptr<RowSource> read_database(const std::filesystem::path& path,
                                                       const TableOptions& options);
/// Replaces one table in one transaction, and leaves the others.
[[nodiscard]] std::unique_ptr<TableWriter> write_database(const std::filesystem::path& path,
                                                          const TableOptions& options);

}  // namespace forecastle::tables
