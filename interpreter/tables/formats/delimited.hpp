// Tables as text, with commas, semicolons, tabs or bars between the cells.
#pragma once

#include <functional>

#include "base/files.hpp"
#include "tables/rows/rows.hpp"

namespace forecastle::tables {

/// Streams the file, so that the reader's memory does not grow with the file's size.
[[nodiscard]] std::unique_ptr<RowSource> read_delimited(const std::filesystem::path& path,
                                                        const TableOptions& options);

/// Writes numbers in full precision, and NA as an empty cell.
[[nodiscard]] std::unique_ptr<TableWriter> write_delimited(
    std::function<void(std::string_view)> write, std::function<void()> commit,
    const TableOptions& options);

/// A spreadsheet would run a cell that starts with = + - or @ as a formula, so the writer puts an
/// apostrophe in front. This function removes that apostrophe.
[[nodiscard]] std::string_view without_formula_guard(std::string_view cell);

/// Guesses the separator from the start of a file. It is the character that splits the most lines
/// into the same number of cells.
[[nodiscard]] char likely_separator(std::string_view text);

}  // namespace forecastle::tables
