// Tables as text, with commas, semicolons, tabs or bars between the cells.
#pragma once

#include <functional>

#include "base/files.hpp"
#include "tables/rows/rows.hpp"

namespace forecastle::tables {

/// Reads in memory that does not grow with the file.
[[nodiscard]] std::unique_ptr<RowSource> read_delimited(const std::filesystem::path& path,
                                                        const TableOptions& options);

/// Numbers are in full precision, and NA is an empty cell.
[[nodiscard]] std::unique_ptr<TableWriter> write_delimited(
    std::function<void(std::string_view)> write, std::function<void()> commit,
    const TableOptions& options);

/// A spreadsheet would run a cell that starts with = + - or @ as a formula, so the writer puts an
/// apostrophe in front. This takes it off again.
[[nodiscard]] std::string_view without_formula_guard(std::string_view cell);

/// separator.cpp: the one that splits most lines at the start of a file into as many cells.
[[nodiscard]] char likely_separator(std::string_view text);

}  // namespace forecastle::tables
