// The interfaces that every file format implements: RowSource for reading, and TableWriter for
// writing.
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
  /// Each cell's number, or UNDF if it has none. Only formats with typed cells fill this. A number
  /// also has a text only if it is shown differently, as 007 is.
  std::vector<double> numbers;
  /// Whether each cell's format shows its number as a percentage. Only spreadsheets fill this.
  std::vector<bool> percentages;
  std::size_t line = 0;
  bool starts_with_quote = false;

  [[nodiscard]] bool has_number(std::size_t k) const {
    return k < numbers.size() && !base::is_undefined(numbers[k]);
  }
  [[nodiscard]] bool is_blank(std::size_t k) const {
    return k >= texts.size() || (texts[k].empty() && !has_number(k));
  }
  /// The text of a cell, or its number as text.
  [[nodiscard]] std::string label(std::size_t k) const {
    if (is_blank(k)) return "";
    return !texts[k].empty()         ? std::string(texts[k])
           : base::is_na(numbers[k]) ? ""
                                     : base::exact_text(numbers[k]);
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
/// A Record's texts are valid only until the source reads its next row.
using Record = BasicRecord<std::string_view>;
using StoredRecord = BasicRecord<std::string>;

/// Rows of text on consecutive lines, which can be processed a column at a time. All have `width`
/// cells, and none has a blank first cell.
struct RowRun {
  std::size_t width = 0;
  std::size_t rows = 0;
  std::size_t first_line = 0;
  std::vector<std::string_view> cells;  ///< in row-major order; valid until the source reads on

  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return cells[(row * width) + column];
  }
};

/// A table's rows, in order. Any member may throw a Fault.
class RowSource {
 public:
  struct Traits {
    std::string name;
    char separator = 0;  ///< the separator of delimited text, and otherwise 0
    /// Whether a program made the table, so that its first row is the header and all other rows are
    /// data.
    bool is_plain = false;
    bool has_exact_keys = false;  ///< keys that differ in case are different series
    bool counts_days_from_1904 = false;
  };

  virtual ~RowSource() = default;
  /// Reads the next row. Returns false at the end.
  virtual bool next(Record& record) = 0;
  /// A fast path that reads several rows of the run's width at once. If it returns false, the
  /// caller uses next() for the next row.
  virtual bool next_run(RowRun& /*run*/) { return false; }
  /// All rows below the header at once, where the source holds them as columns.
  [[nodiscard]] virtual std::span<const Column> columns() const { return {}; }
  /// The place of a cell in any row that has been read. Finding it may read the file again.
  [[nodiscard]] virtual Place place_of(std::size_t line, std::size_t column) const {
    return {.file = traits.name, .line = line, .column = column + 1};
  }
  /// The guesses that the source made about the file, such as its encoding.
  [[nodiscard]] virtual std::vector<std::string> guesses() const { return {}; }
  /// The total number of rows as estimated from those read so far, or 0 if unknown.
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

/// Writes a table. The file stays as it was until commit(). Any member may throw a Fault without a
/// place.
class TableWriter {
 public:
  virtual ~TableWriter() = default;
  /// Writes the header. The first `key_count` columns are the keys that identify a row.
  virtual void start(std::span<const std::string> headings, std::size_t key_count) = 0;
  virtual void add(std::span<const Cell> row) = 0;
  virtual void commit() = 0;
};

}  // namespace forecastle::tables
