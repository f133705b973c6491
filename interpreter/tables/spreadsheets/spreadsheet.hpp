// What .xlsx, .xls and .ods files have in common: sheets, whose rows hold cells with a format.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "base/numbers.hpp"

namespace forecastle::tables {

struct SheetCell {
  std::size_t column = 0;
  std::string text;  ///< a date is ISO text, and an uncalculated formula starts with "="
  double number = base::undefined;
  /// A number's Excel format code; valid as long as the spreadsheet exists.
  std::string_view format;
  bool is_percentage = false;  ///< whether the format shows 0.12 as 12%
};

struct SheetRow {
  /// Appends a cell, unless it is empty or does not lie to the right of the others.
  void add(SheetCell cell);

  std::size_t line = 0;
  std::vector<SheetCell> cells;
};

class SheetRows {
 public:
  virtual ~SheetRows() = default;
  /// Reads the next row that is not empty. Returns false at the end.
  virtual bool next(SheetRow& row) = 0;
};

/// Any member may throw a Fault without a place.
class Spreadsheet {
 public:
  struct Sheet {
    std::string name;
    bool is_hidden = false;
  };

  virtual ~Spreadsheet() = default;
  /// The rows of a sheet. The result must not outlive this object.
  [[nodiscard]] virtual std::unique_ptr<SheetRows> rows_of(std::size_t sheet) = 0;

  std::vector<Sheet> sheets;  ///< at least one
  bool counts_days_from_1904 = false;
  bool is_own = false;  ///< whether Forecastle wrote it, and no other program has saved it since
  bool has_charts = false;  ///< whether it has charts, pictures or pivot tables
};

/// One of Excel's number formats.
class CellFormat {
 public:
  CellFormat() = default;
  /// A built-in format, by its id in ECMA-376, part 1, 18.8.30.
  explicit CellFormat(std::size_t id);
  explicit CellFormat(std::string code);

  [[nodiscard]] SheetCell cell(std::size_t column, double number, bool counts_days_from_1904) const;
  /// Whether the format shows 0.12 as 12%. A quoted or escaped percent sign is only text.
  [[nodiscard]] bool is_percentage() const { return is_percentage_; }

 private:
  std::string code_;
  bool is_date_ = false;
  bool shows_day_ = false;
  bool is_percentage_ = false;
  std::size_t padded_width_ = 0;  ///< 3 for the format 000
};

/// The zip comment that marks a workbook as written by Forecastle. Any program that saves the
/// workbook drops the comment.
inline constexpr std::string_view own_workbook_mark = "Forecastle";

[[noreturn]] void refuse_workbook(std::string_view name, std::string_view cause);

/// Opens a spreadsheet in the format that `start`, the file's first bytes, shows. The file's name
/// does not matter. Returns null if the file is not a spreadsheet.
[[nodiscard]] std::unique_ptr<Spreadsheet> open_spreadsheet(const std::filesystem::path& path,
                                                            std::string_view start);

// These are defined in xlsx.cpp, xls.cpp and ods.cpp.
[[nodiscard]] std::unique_ptr<Spreadsheet> open_xlsx(const std::filesystem::path& path);
[[nodiscard]] std::unique_ptr<Spreadsheet> open_xls(const std::filesystem::path& path);
[[nodiscard]] std::unique_ptr<Spreadsheet> open_ods(const std::filesystem::path& path);

}  // namespace forecastle::tables
