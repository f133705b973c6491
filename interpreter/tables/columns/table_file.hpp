// Finds a table's header below any title rows, and samples what its columns hold.
#pragma once

#include <deque>
#include <optional>

#include "tables/rows/rows.hpp"

namespace forecastle::tables {

/// Counts the kinds of cell in a column's first rows. The majority decides, so that one mistyped
/// cell does not change the column's role.
struct Content {
  std::size_t dates = 0;
  std::size_t numbers = 0;
  std::size_t words = 0;
  std::size_t formulas = 0;  ///< uncalculated formulas, which also count as words

  void add(std::string_view cell);
  [[nodiscard]] bool is_empty() const { return dates + numbers + words == 0; }
  [[nodiscard]] bool is_dates() const { return dates > numbers + words; }
  [[nodiscard]] bool is_numbers() const { return numbers >= dates + words; }
};

class TableFile {
 public:
  /// Reads the header and a sample of the rows. All members throw a Fault.
  TableFile(std::unique_ptr<RowSource> source, TableOptions options);

  [[nodiscard]] const RowSource& source() const { return *source_; }
  [[nodiscard]] const TableOptions& options() const { return options_; }
  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
  [[nodiscard]] const StoredRecord& header_record() const { return header_record_; }
  [[nodiscard]] Place header_place(std::size_t column = 0) const {
    return source_->place_of(header_record_.line, column);
  }
  [[nodiscard]] const Content& content(std::size_t column) const { return contents_[column]; }

  /// Finds the column for the first of `names` that the header has. Case, spaces and underscores
  /// are ignored.
  [[nodiscard]] std::optional<std::size_t> find_column(std::span<const std::string> names) const;

  /// The next row that is not blank, or null at the end.
  const Record* next();
  bool next_run(RowRun& run) { return replayed_ == sample_.size() && source_->next_run(run); }

  /// The guesses that were made about the file. Each is a phrase that can follow the word "read".
  std::vector<std::string> guesses;
  /// Adds the guess that a column is not needed.
  void note_unused_column(std::size_t column);
  /// One note that lists all the guesses, or nothing if there are none.
  [[nodiscard]] std::optional<Diagnostic> note() const;

 private:
  bool read_filled();
  void take_second_header_row();
  [[nodiscard]] std::size_t title_rows() const;

  std::unique_ptr<RowSource> source_;
  TableOptions options_;
  std::deque<StoredRecord> sample_;
  std::size_t replayed_ = 0;
  bool at_end_ = false;
  Record record_;
  StoredRecord header_record_;
  std::vector<std::string> header_;
  std::vector<Content> contents_;
};

}  // namespace forecastle::tables
