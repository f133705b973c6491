// Which format a file's name stands for.
#include "base/text.hpp"
#include "tables/formats/database.hpp"
#include "tables/formats/delimited.hpp"
#include "tables/formats/workbook.hpp"

namespace forecastle::tables {
namespace {

constexpr std::string_view workbooks = ".xlsx .xlsm";
constexpr std::string_view databases = ".sqlite .sqlite3 .db";
constexpr std::string_view other_spreadsheets = ".xls .xlsb .ods";

bool has_extension(const std::filesystem::path& path, std::string_view extensions) {
  return is_one_of(path.extension().string(), extensions);
}

/// An option that could only be ignored shows that the user has another file in mind.
void require_fitting(const std::filesystem::path& path, const TableOptions& options) {
  if (has_extension(path, other_spreadsheets))
    throw Fault({}, "a {} file is not supported", path.extension().string())
        .with_hint("use .xlsx or .csv");
  if (!options.sheet.empty() && !has_extension(path, workbooks))
    throw Fault({}, "'{}' is no workbook, so it has no sheet", path.string());
  if (!(options.table + options.query).empty() && !has_extension(path, databases))
    throw Fault({}, "'{}' is no database, so it takes no table or query", path.string());
}

}  // namespace

bool is_table_file(const std::filesystem::path& path) {
  return has_extension(path, ".csv .tsv") || has_extension(path, workbooks) ||
         has_extension(path, databases) || has_extension(path, other_spreadsheets);
}

std::unique_ptr<RowSource> open_rows(const std::filesystem::path& path,
                                     const TableOptions& options) {
  require_fitting(path, options);
  if (has_extension(path, workbooks)) return read_workbook(path, options);
  if (has_extension(path, databases)) return read_database(path, options);
  return read_delimited(path, options);
}

std::unique_ptr<TableWriter> create_table(const std::filesystem::path& path,
                                          const TableOptions& options) {
  require_fitting(path, options);
  if (has_extension(path, ".xlsm"))
    throw Fault({}, "a workbook with macros cannot be written").with_hint("use .xlsx");
  if (has_extension(path, workbooks)) return write_workbook(path, options);
  if (has_extension(path, databases)) return write_database(path, options);
  TableOptions layout = options;
  if (layout.separator.empty() && has_extension(path, ".tsv")) layout.separator = "tab";
  const auto file = std::make_shared<OutputFile>(path);
  return write_delimited([file](std::string_view text) { file->write(text); },
                         [file] { file->commit(); }, layout);
}

}  // namespace forecastle::tables
