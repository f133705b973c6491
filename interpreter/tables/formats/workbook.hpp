// Excel's .xlsx files.
#pragma once

#include "tables/rows.hpp"

namespace forecastle::tables {

/// Reads one sheet as a stream. A cell that is formatted as a date comes as ISO text.
[[nodiscard]] std::unique_ptr<RowSource> read_workbook(const std::filesystem::path& path,
                                                       const TableOptions& options);

/// Replaces one sheet. It keeps the other sheets of a workbook that is as this writer left it, and
/// refuses any other workbook that has some, since their formulas and formats would be lost.
[[nodiscard]] std::unique_ptr<TableWriter> write_workbook(const std::filesystem::path& path,
                                                          const TableOptions& options);

}  // namespace forecastle::tables
