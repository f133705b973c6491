// Recognises wide tables, which have a column for each period or each series, and unpivots them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "tables/columns/column_reader.hpp"

namespace forecastle::tables {

/// The columns whose headings are periods: dates, ascending whole numbers, or names such as W1, W2.
/// Columns of totals between them are left out. The result is empty for a long table.
[[nodiscard]] std::vector<std::size_t> period_columns(const TableFile& file);

/// Whether the last of several columns of values is headed "Total", or a word that means the same.
[[nodiscard]] bool ends_with_total(const TableFile& file, std::span<const std::size_t> columns);

/// Unpivots `columns`, which must be in ascending order, as ColumnReader::unpivot does. It tells
/// the user of each named column between or after them that is not one of `keys`, since that
/// column's values are not read.
ColumnReader::Unpivoted unpivot_beside_keys(ColumnReader& file, std::vector<std::size_t> columns,
                                            std::span<const std::size_t> keys,
                                            std::string headings_name, std::string cells_name);

}  // namespace forecastle::tables
