// The sizes past which input is refused. docs/limits.md lists them for users.
#pragma once

#include <cstddef>

#include "interpreter_layers.hpp"

namespace forecastle::limits {

inline constexpr std::size_t nesting = 256;
/// Names, numbers and operators that a model's macros may expand to, all uses together.
inline constexpr std::size_t macro_nodes = 1'000'000;
inline constexpr std::size_t call_depth = 1000;
inline constexpr std::size_t rank = 16;
/// Indices that are bound at once: those of a statement and of all the sums around an expression.
inline constexpr std::size_t bound_indices = 48;
inline constexpr std::size_t model_bytes = std::size_t{256} << 20U;
inline constexpr std::size_t set_size = 100'000'000;
/// A horizon, a season or a number of windows, in the command and in Python.
inline constexpr std::size_t periods = 1'000'000;
/// Of `forecast`: each is a column of its result, and a workbook has 16,384.
inline constexpr std::size_t paths = 10'000;
inline constexpr std::size_t path_values = 10'000'000;  ///< for one series
inline constexpr std::size_t hierarchy_levels = 256;
inline constexpr std::size_t table_rows = 1'000'000'000;
inline constexpr std::size_t row_bytes = std::size_t{16} << 20U;
inline constexpr std::size_t workbook_bytes = std::size_t{2} << 30U;
inline constexpr std::size_t xls_bytes = std::size_t{512} << 20U;
/// Those that an .ods file holds only as a count of repeats.
inline constexpr std::size_t repeated_cells = 10'000'000;
// Excel's own limits. It allows 32,767 characters in a cell, which escapes can make much longer.
inline constexpr std::size_t workbook_rows = 1'048'576;
inline constexpr std::size_t workbook_columns = 16'384;
inline constexpr std::size_t workbook_cell_bytes = std::size_t{1} << 20U;
/// Checking goes on after a fault, but a file that is no model at all should not fill the screen.
inline constexpr std::size_t reported_faults = 100;
/// The files and folders among which the language server looks for the models that include a file.
inline constexpr std::size_t workspace_entries = 20'000;

}  // namespace forecastle::limits
