// A spreadsheet's sheet as a table.
#pragma once

#include "tables/rows/rows.hpp"
#include "tables/spreadsheets/spreadsheet.hpp"

namespace forecastle::tables {

/// Unless the options name a sheet, it takes the first that holds a table.
[[nodiscard]] std::unique_ptr<RowSource> read_sheet(std::unique_ptr<Spreadsheet> book,
                                                    std::string name, const TableOptions& options);

/// Replaces one sheet. It keeps the other sheets of a workbook that is as this writer left it, and
/// refuses any other workbook that has some, since their formulas and formats would be lost.
[[nodiscard]] std::unique_ptr<TableWriter> write_workbook(const std::filesystem::path& path,
                                                          const TableOptions& options);

}  // namespace forecastle::tables
