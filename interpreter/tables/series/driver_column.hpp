// A column that drives demand, as a number for each row.
#pragma once

#include "tables/columns/column_reader.hpp"

namespace forecastle::tables {

class DriverColumn {
 public:
  /// Asks the reader for the column. A `model` says how the same driver was read in another file.
  DriverColumn(ColumnReader& file, std::size_t column, const DriverColumn* model = nullptr);
  /// Once the file has been read. Throws a Fault.
  void settle(ColumnReader& file, const DriverColumn* model = nullptr);
  /// Takes the `count`th row of a period into its first: the mean, or any category but the blank.
  void merge_rows(std::size_t first, std::size_t row, double count);

  std::string name;
  bool is_category = false;
  std::vector<std::string> categories;  ///< by their codes; the first is the blank
  std::vector<double> values;           ///< NaN is missing

 private:
  void take_labels(const ColumnReader& file, const DriverColumn* model);

  std::size_t column_;
  const LabelColumn* labels_ = nullptr;
  std::vector<double>* numbers_ = nullptr;
  bool blank_is_zero_ = false;
};

/// Whether a heading says that its column is a price, a promotion, a holiday or the like.
[[nodiscard]] bool names_a_driver(std::string_view heading);

}  // namespace forecastle::tables
