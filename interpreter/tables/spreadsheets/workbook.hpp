// Reads and writes a sheet of a spreadsheet as a table.
#pragma once

#include "tables/rows/rows.hpp"
#include "tables/spreadsheets/spreadsheet.hpp"

namespace forecastle::tables {

/// Reads the sheet that the options name. By default it reads the first sheet that holds a table.
[[nodiscard]] std::unique_ptr<RowSource> read_sheet(std::unique_ptr<Spreadsheet> book,
                                                    std::string name, const TableOptions& options);

/// Replaces one sheet. The other sheets are kept if Forecastle wrote the workbook and nobody has
/// altered it. Any other workbook with further sheets is refused, since their formulas and formats
/// would be lost.
[[nodiscard]] std::unique_ptr<TableWriter> write_workbook(const std::filesystem::path& path,
                                                          const TableOptions& options);

}  // namespace forecastle::tables
