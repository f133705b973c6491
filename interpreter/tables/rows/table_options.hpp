// The options for reading and writing a table. One list serves `where` clauses, flags and Python.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <atomic>

namespace forecastle::tables {

/// The front end that reads the table. Messages spell options in its syntax.
enum class Caller : std::uint8_t { model, command, python };

enum class Aggregation : std::uint8_t { sum, mean, min, max };

/// An option that is left empty is inferred from the file.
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
  /// Whether a write to a database keeps the existing rows that it does not replace.
  bool merges = false;
  const std::atomic<bool>* is_cancelled = nullptr;

  /// An option as the caller would write it: `--date-format dmy`, or `where date_format := "dmy"`.
  [[nodiscard]] std::string spelled(std::string_view name, std::string_view value) const;
  [[nodiscard]] std::optional<Aggregation> aggregation() const;
  /// The separator as a character, or 0 if none is given.
  [[nodiscard]] char separator_character() const;
};

struct TableOption {
  std::string_view name;
  std::string TableOptions::* member;
  /// The allowed values, separated by spaces; empty if any text is allowed.
  std::string_view choices;
  std::string_view help;

  /// The reason why the option cannot have this value. Empty if it can.
  [[nodiscard]] std::string fault_in(std::string_view value) const;
};

inline constexpr auto table_options = std::to_array<TableOption>({
    {"encoding", &TableOptions::encoding, "", "The encoding of a text file, such as windows-1250"},
    {"separator", &TableOptions::separator, ", ; | \t comma semicolon bar tab",
     "The separator between cells: comma, semicolon, bar or tab"},
    {"decimal", &TableOptions::decimal, ". , point comma", "The decimal mark: point or comma"},
    {"date_format", &TableOptions::date_format,
     "dmy mdy ymd weeks excel excel1904 unix julian numbers",
     "How dates are written: dmy, mdy or ymd; weeks for 202405; excel, excel1904, unix or julian "
     "for serial numbers; numbers for period numbers"},
    {"header_row", &TableOptions::header_row, "", "The number of the line that names the columns"},
    {"totals", &TableOptions::totals, "skip keep",
     "What to do with a last row called Total: skip or keep"},
    {"aggregate", &TableOptions::aggregate, "sum mean min max",
     "Combines rows with the same key and period: sum, mean, min or max"},
    {"unfinished", &TableOptions::unfinished, "skip keep",
     "What to do with an incomplete first or last period of summed rows: skip or keep"},
    {"sheet", &TableOptions::sheet, "", "A workbook's sheet, by name or number"},
    {"table", &TableOptions::table, "", "A database's table or view"},
    {"query", &TableOptions::query, "", "A SELECT statement to run on a database"},
});

}  // namespace forecastle::tables
