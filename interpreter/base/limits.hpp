// The limits on the size of input. docs/limits.md lists them for users.
#pragma once

#include <cstddef>

namespace forecastle::limits {

inline constexpr std::size_t nesting = 256;
/// The names, numbers and operators that all uses of a model's macros may expand to in total.
inline constexpr std::size_t macro_nodes = 1'000'000;
inline constexpr std::size_t call_depth = 1000;
inline constexpr std::size_t rank = 16;
/// The indices that are bound at once: a statement's own, and those of all the enclosing sums.
inline constexpr std::size_t bound_indices = 48;
inline constexpr std::size_t model_bytes = std::size_t{256} << 20U;
inline constexpr std::size_t set_size = 100'000'000;
/// The largest horizon, season length or number of backtest windows, in the command and in Python.
inline constexpr std::size_t periods = 1'000'000;
/// The sample paths of `forecast`. Each is a column of its result, and a workbook has 16,384
/// columns.
inline constexpr std::size_t paths = 10'000;
inline constexpr std::size_t path_values = 10'000'000;  ///< paths times horizon, for one series
inline constexpr std::size_t hierarchy_levels = 256;
inline constexpr std::size_t table_rows = 1'000'000'000;
inline constexpr std::size_t row_bytes = std::size_t{16} << 20U;
inline constexpr std::size_t workbook_bytes = std::size_t{2} << 30U;
inline constexpr std::size_t xls_bytes = std::size_t{512} << 20U;
/// The cells that an .ods file stores only as a repeat count, which a small file can make huge.
inline constexpr std::size_t repeated_cells = 10'000'000;
// Excel's own limits. It allows 32,767 characters in a cell, which escapes can make much longer.
inline constexpr std::size_t workbook_rows = 1'048'576;
inline constexpr std::size_t workbook_columns = 16'384;
inline constexpr std::size_t workbook_cell_bytes = std::size_t{1} << 20U;
/// The faults that are shown. Checking continues after a fault, but a file that is not a model at
/// all should not fill the screen.
inline constexpr std::size_t reported_faults = 100;
/// The files and folders that the language server scans to find the models that include a file.
inline constexpr std::size_t workspace_entries = 20'000;

}  // namespace forecastle::limits
