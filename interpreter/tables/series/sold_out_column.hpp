// A column that marks the rows in which stock ran out, so that their sales are less than demand.
#pragma once

#include "tables/columns/column_reader.hpp"

namespace forecastle::tables {

/// Returns whether a cell says yes or no, or nothing if it says neither. A blank means no.
[[nodiscard]] std::optional<bool> sold_out_in(std::string_view cell);

/// Whether a heading says that its column marks stock-outs.
[[nodiscard]] bool names_stock_outs(std::string_view heading);

class SoldOutColumn {
 public:
  /// Requests the column from the reader.
  SoldOutColumn(ColumnReader& file, std::size_t column);
  /// Fills `marks` after the file has been read. Throws a Fault for a cell that is unclear.
  void finish_reading(const ColumnReader& file);

  /// Marks the first of a period's rows if any of them is marked.
  void merge_marks(std::span<const std::uint32_t> rows);
  /// Estimates the lost sales of a period that is the sum of `rows`, and must come before
  /// merge_marks(). `are_alike` says that the rows are days of one item, and not different items.
  void estimate_lost_sales(std::span<const std::uint32_t> rows, std::span<const double> sales,
                           bool are_alike);

  std::vector<double> marks;  ///< 1 for each row that is sold out, and otherwise 0
  /// The estimate for the period of each row, or NaN. It is empty if no period has an estimate.
  std::vector<double> lost_sales;

 private:
  std::size_t column_;
  const LabelColumn* labels_;
};

}  // namespace forecastle::tables
