// A column of numbers, whose decimal mark is decided once all of it is read.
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

  /// A cell that shows something about the whole column.
  struct Witness {
    std::size_t row = 0;
    std::string text;
  };

  /// Returns false for a currency other than the column's.
  bool add(const WrittenNumber& number, std::string_view text);
  /// Adds a column's cells from that row on. Returns the first that needs parse_written_number.
  std::size_t add_plain(const RowRun& run, std::size_t column, std::size_t row);
  [[nodiscard]] const std::optional<Witness>& first_with(Mark mark) const {
    return witnesses_.at(static_cast<std::size_t>(mark));
  }
  /// The decimal mark that the column's own habits point to, where no one cell shows it.
  [[nodiscard]] Mark habit() const;
  /// Reads the cells that have the other mark, and could go either way, as thousands.
  void settle(Mark decimal);
  /// Keeps only the first `rows` rows.
  void truncate(std::size_t rows);

  std::vector<double> values;
  std::vector<std::size_t> percent_rows;  ///< written as 12%, and held as 0.12
  std::string currency;
  std::string missing_mark;  ///< the first that could also have meant 0

 private:
  std::array<std::optional<Witness>, 5> witnesses_;
  std::vector<bool> maybe_points_;
  std::vector<bool> maybe_commas_;
  bool has_small_whole_ = false;
  bool has_large_whole_ = false;  ///< 1000 or more, and not grouped
  bool has_trailing_zero_ = false;
};

}  // namespace forecastle::tables
