// Reads the requested columns of a table into memory. A wide table is unpivoted into a long one.
#pragma once

#include <map>

#include "tables/columns/label_column.hpp"
#include "tables/columns/number_column.hpp"
#include "tables/columns/table_file.hpp"

namespace forecastle::tables {

class ColumnReader : public TableFile {
 public:
  using TableFile::TableFile;

  struct Unpivoted {
    std::size_t headings;  ///< the column that holds each row's heading
    std::size_t cells;     ///< the column that holds each row's value
  };
  /// Gives each cell of `columns` a row of its own. Two new columns, named `headings` and `cells`,
  /// hold the cell's heading and its value.
  Unpivoted unpivot(std::vector<std::size_t> columns, std::string headings, std::string cells);
  /// Adds a column of dates, and returns its number. `parts` are the columns of the year, of a part
  /// of the year such as the month, and optionally of the day.
  std::size_t join_date(std::vector<std::size_t> parts);
  [[nodiscard]] const std::string& heading(std::size_t column) const {
    return column < header().size() ? header()[column] : extra_headings_[column - header().size()];
  }

  /// These request a column, which read() then fills. An empty cell in a column of numbers is NA.
  LabelColumn& want_labels(std::size_t column) { return labels_[column]; }
  std::vector<double>& want_numbers(std::size_t column) { return numbers_[column].values; }
  /// After read(), expresses the column's percentages in a unit of size `unit`. With 0.01, the cell
  /// 12% becomes 12. Other cells are unchanged.
  void convert_percentages(std::size_t column, double unit);
  void read();

  /// Adds labels that no row has to a column that has been read.
  void add_unused_labels(std::size_t column, std::span<const std::string> labels);
  /// Throws a Fault if the column is empty in any row.
  void require_key(std::size_t column) const;

  [[nodiscard]] bool is_wide() const { return !across_.empty(); }
  [[nodiscard]] std::size_t row_count() const { return records_ * rows_per_record(); }
  [[nodiscard]] std::size_t line_of(std::size_t row) const;
  [[nodiscard]] Place place_of(std::size_t row, std::size_t column) const;

 private:
  [[nodiscard]] std::size_t rows_per_record() const { return is_wide() ? across_.size() : 1; }
  [[nodiscard]] std::size_t source_column(std::size_t column, std::size_t part) const;
  void take(const Record& record);
  void take_runs();
  bool take_columns(std::span<const Column> columns);
  void count_rows(std::size_t line, std::size_t count);
  void add(const Record& record);
  void add_label(LabelColumn& labels, std::size_t column, const Record& record,
                 std::size_t part) const;
  void add_number(NumberColumn& numbers, const Record& record, std::size_t column) const;
  void add_number(NumberColumn& numbers, std::string_view text, std::size_t line,
                  std::size_t column) const;
  void require_width(const Record& record) const;
  void merge_space_variants();

  // decimal_marks.cpp
  void choose_decimal_marks();
  [[nodiscard]] NumberColumn::Mark mark_of(std::size_t column, const NumberColumn& numbers,
                                           NumberColumn::Mark elsewhere) const;

  // table_end.cpp
  [[nodiscard]] bool is_total(const Record& record) const;
  [[nodiscard]] bool is_unlabelled_total(const Record& record) const;
  [[nodiscard]] bool is_of_another_table(const Record& record) const;
  [[nodiscard]] bool is_footnote(const Record& record, bool is_apart) const;
  [[nodiscard]] bool cannot_be_data(const Record& total) const;
  void drop_if_sum(const Record& total);
  void finish();

  std::map<std::size_t, LabelColumn> labels_;
  std::map<std::size_t, NumberColumn> numbers_;
  /// Rows that look like totals or footnotes. They are held back, and count as data after all if
  /// more data follows them.
  std::deque<StoredRecord> trailing_rows_;
  RowRun run_;
  std::vector<std::size_t> across_;
  std::vector<std::size_t> date_parts_;
  std::vector<std::string> extra_headings_;
  std::size_t records_ = 0;
  std::size_t last_line_ = 0;
  /// The number and the line of each record that is not on the line after the previous record. The
  /// lines of all other records follow from these.
  std::vector<std::pair<std::size_t, std::size_t>> lines_;
};

}  // namespace forecastle::tables
