// A column of numbers. Its decimal mark is decided only after all of its cells have been read.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "tables/parsing/written_number.hpp"
#include "tables/rows/rows.hpp"

namespace forecastle::tables {

class NumberColumn {
 public:
  using Mark = WrittenNumber::Mark;

  /// The first cell with a given mark, which messages quote as evidence.
  struct Example {
    std::size_t row = 0;
    std::string text;
  };

  /// Adds a cell. Returns false if its currency differs from the column's.
  bool add(const WrittenNumber& number, std::string_view text);
  /// Adds the plain numbers in a run's column, starting at `row`. Returns the first row that needs
  /// parse_written_number(), or the number of rows.
  std::size_t add_plain(const RowRun& run, std::size_t column, std::size_t row);
  [[nodiscard]] const std::optional<Example>& first_with(Mark mark) const {
    return examples_.at(static_cast<std::size_t>(mark));
  }
  /// The decimal mark that the column as a whole suggests, for when no single cell proves it.
  /// Returns `none` if it suggests neither.
  [[nodiscard]] Mark likely_mark() const;
  /// Applies the decimal mark. In an ambiguous cell with the other mark, that mark separates
  /// thousands.
  void apply_decimal_mark(Mark decimal);
  /// Keeps only the first `rows` rows.
  void truncate(std::size_t rows);

  std::vector<double> values;
  std::vector<std::size_t> percent_rows;  ///< the rows that are shown as 12% and held as 0.12
  std::string currency;
  /// The first dash that was read as missing, though it could also mean 0.
  std::string missing_mark;

 private:
  std::array<std::optional<Example>, 5> examples_;
  std::vector<bool> maybe_points_;
  std::vector<bool> maybe_commas_;
  bool has_small_whole_ = false;
  /// Whether a whole number of 1000 or more has no thousands separator.
  bool has_large_whole_ = false;
  bool has_trailing_zero_ = false;
};

}  // namespace forecastle::tables
