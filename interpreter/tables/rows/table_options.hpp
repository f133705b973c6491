// What a user may say about a table file. One list serves `where` clauses, flags and Python.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <atomic>
#include "interpreter_layers.hpp"

namespace forecastle::tables {

/// Whose words a message uses when it names an option.
enum class Caller : std::uint8_t { model, command, python };

enum class Aggregation : std::uint8_t { sum, mean, min, max };

/// What is empty is found from the file.
struct TableOptions {
  Caller caller = Caller::model;
  std::string encoding;
  std::string separator;
  std::string decimal;
  std::string date_format;
  std::string header_row;
  std::string totals;
  std::string aggregate;
  std::string unfinished;
  std::string sheet;
  std::string table;
  std::string query;
  std::string number_format;
  /// The sheet or table to take where the file has several and none is chosen.
  std::string subject;
  bool merges = false;  ///< a write keeps the rows of a database that it does not give
  const std::atomic<bool>* is_cancelled = nullptr;

  /// As this caller would write it: `--date-format dmy`, or `where date_format := "dmy"`.
  [[nodiscard]] std::string spelled(std::string_view name, std::string_view value) const;
  [[nodiscard]] std::optional<Aggregation> aggregation() const;
  /// 0 where none is given.
  [[nodiscard]] char separator_character() const;
};

struct TableOption {
  std::string_view name;
  std::string TableOptions::* member;
  std::string_view choices;  ///< with spaces between them; empty for any text
  std::string_view help;

  /// Why it cannot have this value, or nothing.
  [[nodiscard]] std::string fault_in(std::string_view value) const;
};

inline constexpr auto table_options = std::to_array<TableOption>({
    {"encoding", &TableOptions::encoding, "", "Of a text file, such as windows-1250"},
    {"separator", &TableOptions::separator, ", ; | \t comma semicolon bar tab",
     "Between cells: comma, semicolon, bar or tab"},
    {"decimal", &TableOptions::decimal, ". , point comma", "The decimal mark: point or comma"},
    {"date_format", &TableOptions::date_format,
     "dmy mdy ymd weeks excel excel1904 unix julian numbers",
     "dmy, mdy or ymd; weeks for 202405; excel, excel1904, unix or julian for serial numbers; "
     "numbers for no "
     "dates"},
    {"header_row", &TableOptions::header_row, "", "The number of the line that names the columns"},
    {"totals", &TableOptions::totals, "skip keep", "A last row called Total: skip or keep"},
    {"aggregate", &TableOptions::aggregate, "sum mean min max",
     "Combines rows with the same key and period: sum, mean, min or max"},
    {"unfinished", &TableOptions::unfinished, "skip keep",
     "A first or last period that summed rows cover only in part: skip or keep"},
    {"sheet", &TableOptions::sheet, "", "A workbook's sheet, by name or number"},
    {"table", &TableOptions::table, "", "A database's table or view"},
    {"query", &TableOptions::query, "", "A SELECT on a database"},
});

}  // namespace forecastle::tables
