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
  std::string text;  ///< a date as ISO text, and a formula that has no value with its "="
  double number = undefined;
  std::string_view format;  ///< of a number, as Excel codes it; it lasts as long as the spreadsheet
  bool is_percentage = false;  ///< whether the format shows 0.12 as 12%
};

struct SheetRow {
  /// Keeps a cell that holds something, and lies to the right of the others.
  void add(SheetCell cell);

  std::size_t line = 0;
  std::vector<SheetCell> cells;
};

class SheetRows {
 public:
  virtual ~SheetRows() = default;
  /// The next row that holds something. Returns false at the end.
  virtual bool next(SheetRow& row) = 0;
};

/// Each member throws a Fault without a place.
class Spreadsheet {
 public:
  struct Sheet {
    std::string name;
    bool is_hidden = false;
  };

  virtual ~Spreadsheet() = default;
  /// The result refers to this object.
  [[nodiscard]] virtual std::unique_ptr<SheetRows> rows_of(std::size_t sheet) = 0;

  std::vector<Sheet> sheets;  ///< at least one
  bool counts_days_from_1904 = false;
  bool is_own = false;      ///< as our writer left it
  bool has_charts = false;  ///< or pictures, or pivot tables
};

/// One of Excel's number formats.
class CellFormat {
 public:
  CellFormat() = default;
  /// Those that have only an id are in ECMA-376, part 1, 18.8.30.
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

/// The archive's comment in a workbook of ours. A program that saves the workbook drops it.
inline constexpr std::string_view own_workbook_mark = "Forecastle";

[[noreturn]] void refuse_workbook(std::string_view name, std::string_view cause);

/// Goes by what the file holds, and not by its name. Null for a file that is no spreadsheet at all.
[[nodiscard]] std::unique_ptr<Spreadsheet> open_spreadsheet(const std::filesystem::path& path,
                                                            std::string_view start);

// Each in the file of that name.
[[nodiscard]] std::unique_ptr<Spreadsheet> open_xlsx(const std::filesystem::path& path);
[[nodiscard]] std::unique_ptr<Spreadsheet> open_xls(const std::filesystem::path& path);
[[nodiscard]] std::unique_ptr<Spreadsheet> open_ods(const std::filesystem::path& path);

}  // namespace forecastle::tables
