// Opens a table in the format that its name implies. An unknown extension means delimited text.
#pragma once

#include <filesystem>
#include <memory>

#include "tables/rows/rows.hpp"

namespace forecastle::tables {

[[nodiscard]] bool names_database(const std::filesystem::path& path);
[[nodiscard]] bool is_table_file(const std::filesystem::path& path);
[[nodiscard]] std::unique_ptr<RowSource> open_rows(const std::filesystem::path& path,
                                                   const TableOptions& options);
[[nodiscard]] std::unique_ptr<TableWriter> create_table(const std::filesystem::path& path,
                                                        const TableOptions& options);

}  // namespace forecastle::tables
