// A column with a driver of demand, such as a price or a promotion, as a number for each row.
#pragma once

#include "tables/columns/column_reader.hpp"

namespace forecastle::tables {

class DriverColumn {
 public:
  /// Requests the column from the reader. For a table of future values, `in_history` is the same
  /// driver in the history, whose type and categories then apply here too.
  DriverColumn(ColumnReader& file, std::size_t column, const DriverColumn* in_history = nullptr);
  /// Computes `values` after the file has been read. Throws a Fault.
  void finish_reading(ColumnReader& file, const DriverColumn* in_history = nullptr);
  /// Merges the `count`th row of a period into the period's first row. Numbers are averaged, and a
  /// category is the first that is not blank.
  void merge_rows(std::size_t first, std::size_t row, double count);

  std::string name;
  bool is_category = false;
  std::vector<std::string> categories;  ///< indexed by code; code 0 is the blank
  std::vector<double> values;  ///< a number or a category's code for each row; NaN if missing

 private:
  void take_labels(const ColumnReader& file, const DriverColumn* in_history);

  std::size_t column_;
  const LabelColumn* labels_ = nullptr;
  std::vector<double>* numbers_ = nullptr;
  bool blank_is_zero_ = false;
};

/// Whether a heading says that its column is a price, a promotion, a holiday or the like.
[[nodiscard]] bool names_a_driver(std::string_view heading);

}  // namespace forecastle::tables
