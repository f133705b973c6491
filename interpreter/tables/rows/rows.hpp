// The two ends of the table layer: rows as a format gives them, and rows for a format to write.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/diagnostic.hpp"
#include "base/numbers.hpp"
#include "forecastle/column.hpp"
#include "tables/rows/table_options.hpp"

namespace forecastle::tables {

template <class Text>
struct BasicRecord {
  std::vector<Text> texts;
  /// For a format whose cells have types: each one's number, or UNDF where it has none. A number
  /// has a text too only where it is shown otherwise, as 007 is.
  std::vector<double> numbers;
  /// For a spreadsheet: whether each cell's format shows its number as a percentage.
  std::vector<bool> percentages;
  std::size_t line = 0;
  bool starts_with_quote = false;

  [[nodiscard]] bool has_number(std::size_t k) const {
    return k < numbers.size() && !is_undefined(numbers[k]);
  }
  [[nodiscard]] bool is_blank(std::size_t k) const {
    return k >= texts.size() || (texts[k].empty() && !has_number(k));
  }
  /// A cell as a label.
  [[nodiscard]] std::string label(std::size_t k) const {
    if (is_blank(k)) return "";
    return !texts[k].empty()   ? std::string(texts[k])
           : is_na(numbers[k]) ? ""
                               : exact_text(numbers[k]);
  }
  /// The number of cells up to the last that is not blank.
  [[nodiscard]] std::size_t extent() const {
    std::size_t count = texts.size();
    while (count > 0 && is_blank(count - 1)) --count;
    return count;
  }
  template <class Other>
  void assign(const BasicRecord<Other>& other) {
    texts.assign(other.texts.begin(), other.texts.end());
    numbers = other.numbers;
    percentages = other.percentages;
    line = other.line;
    starts_with_quote = other.starts_with_quote;
  }
};
/// Its texts last until the source moves on.
using Record = BasicRecord<std::string_view>;
using StoredRecord = BasicRecord<std::string>;

/// Rows of text on successive lines, each with the same number of cells and a first that is not
/// blank. They can be taken a column at a time.
struct RowRun {
  std::size_t width = 0;
  std::size_t rows = 0;
  std::size_t first_line = 0;
  std::vector<std::string_view> cells;  ///< row after row; they last until the source moves on

  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return cells[(row * width) + column];
  }
};

/// Each member throws a Fault.
class RowSource {
 public:
  struct Traits {
    std::string name;
    char separator = 0;  ///< 0 unless it is text
    /// A program made it, so its first row is the header and all the others are data.
    bool is_plain = false;
    bool has_exact_keys = false;  ///< keys that differ in case are different series
    bool counts_days_from_1904 = false;
  };

  virtual ~RowSource() = default;
  /// Returns false at the end.
  virtual bool next(Record& record) = 0;
  /// A quicker way to some of the next rows, of the run's width. False where it has none just now.
  virtual bool next_run(RowRun& /*run*/) { return false; }
  /// All rows below the header at once, where the source holds them as columns.
  [[nodiscard]] virtual std::span<const Column> columns() const { return {}; }
  /// Of any row so far. It may read the file again.
  [[nodiscard]] virtual Place place_of(std::size_t line, std::size_t column) const {
    return {.file = traits.name, .line = line, .column = column + 1};
  }
  /// What it had to find out by itself.
  [[nodiscard]] virtual std::vector<std::string> guesses() const { return {}; }
  /// An estimate from the rows so far, or 0.
  [[nodiscard]] virtual std::size_t expected_rows() const { return 0; }

  Traits traits;
};

struct Cell {
  enum class Kind : std::uint8_t { text, date, number };

  Kind kind = Kind::text;
  std::string_view text;
  double number = 0;
  /// The size of the number's unit if that unit has no dimension, such as 0.01 for %. Otherwise 1.
  double scale = 1;

  static Cell of(double value, double unit_scale = 1) {
    return {Kind::number, {}, value, unit_scale};
  }
};

/// Each member throws a Fault without a place. A file stays as it was until commit().
class TableWriter {
 public:
  virtual ~TableWriter() = default;
  /// The first `key_count` columns tell the rows apart.
  virtual void start(std::span<const std::string> headings, std::size_t key_count) = 0;
  virtual void add(std::span<const Cell> row) = 0;
  virtual void commit() = 0;
};

}  // namespace forecastle::tables
