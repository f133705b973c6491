#include "tables/formats/formats.hpp"

#include "base/text.hpp"
#include "tables/databases/database.hpp"
#include "tables/formats/delimited.hpp"
#include "tables/spreadsheets/workbook.hpp"

namespace forecastle::tables {
namespace {

bool has_extension(const std::filesystem::path& path, std::string_view extensions) {
  return !is_odbc_source(path.native()) && base::is_one_of(path.extension().string(), extensions);
}

bool names_spreadsheet(const std::filesystem::path& path) {
  return has_extension(path, ".xlsx .xlsm .xls .xlsb .ods");
}

/// Refuses an option that does not apply to the file's format, since the user probably meant
/// another file.
void require_options_apply(const std::filesystem::path& path, const TableOptions& options) {
  if (!options.sheet.empty() && !names_spreadsheet(path))
    throw base::Fault({}, "'{}' is not a workbook, so it has no sheet",
                      base::without_passwords(path.native()));
  if (!(options.table + options.query).empty() && !names_database(path))
    throw base::Fault({}, "'{}' is not a database, so it takes no table or query", path.string());
}

}  // namespace

bool names_database(const std::filesystem::path& path) {
  return is_odbc_source(path.native()) || has_extension(path, ".sqlite .sqlite3 .db");
}

bool is_table_file(const std::filesystem::path& path) {
  return has_extension(path, ".csv .tsv .parquet") || names_spreadsheet(path) ||
         names_database(path);
}

std::unique_ptr<RowSource> open_rows(const std::filesystem::path& path,
                                     const TableOptions& options) {
  require_options_apply(path, options);
  if (names_database(path)) return read_database(path, options);
  // Text may come through a pipe, which can be read only once.
  std::error_code ignored;
  const bool can_inspect =
      names_spreadsheet(path) || std::filesystem::is_regular_file(path, ignored);
  const std::string start = can_inspect ? base::first_bytes(path) : "";
  if (has_extension(path, ".parquet") ||
      (start.starts_with("PAR1") && start.find('\0') != std::string::npos)) {
    const std::string frame =
        fmt::format("pandas.read_parquet({})", base::quote(path.string(), '"'));
    throw base::Fault({}, "'{}' is a Parquet file, which only the Python module reads",
                      path.string())
        .with_hint(options.caller == Caller::model
                       ? fmt::format("in Python: {}.to_csv(\"table.csv\", index=False)", frame)
                       : fmt::format("in Python: forecastle.forecast({}, horizon=12)", frame));
  }
  if (!names_spreadsheet(path)) return read_delimited(path, options);
  if (std::unique_ptr<Spreadsheet> book = open_spreadsheet(path, start))
    return read_sheet(std::move(book), path.string(), options);
  // Many systems export text or a web page, and name it .xls so that Excel opens it.
  if (!has_extension(path, ".xls"))
    refuse_workbook(path.string(), "it is not a zip archive; if it is text, rename it to .csv");
  if (base::trim(std::string_view(start).substr(start.starts_with("\xEF\xBB\xBF") ? 3 : 0))
          .starts_with('<'))
    refuse_workbook(path.string(),
                    "it is HTML or XML; open it in a spreadsheet, and save it as .xlsx");
  return read_delimited(path, options);
}

std::unique_ptr<TableWriter> create_table(const std::filesystem::path& path,
                                          const TableOptions& options) {
  require_options_apply(path, options);
  if (names_database(path)) return write_database(path, options);
  if (has_extension(path, ".xlsx")) return write_workbook(path, options);
  if (has_extension(path, ".xlsm"))
    throw base::Fault({}, "a workbook with macros cannot be written").with_hint("use .xlsx");
  if (names_spreadsheet(path) || has_extension(path, ".parquet"))
    throw base::Fault({}, "a {} file cannot be written", path.extension().string())
        .with_hint("use .xlsx or .csv");
  TableOptions layout = options;
  if (layout.separator.empty() && has_extension(path, ".tsv")) layout.separator = "tab";
  const auto file = std::make_shared<base::OutputFile>(path);
  return write_delimited([file](std::string_view text) { file->write(text); },
                         [file] { file->commit(); }, layout);
}

}  // namespace forecastle::tables
