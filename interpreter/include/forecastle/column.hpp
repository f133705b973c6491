// One column of a table in memory.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace forecastle {

/// A column holds either numbers or labels. Dates are labels in ISO 8601 form, such as 2024-03-31.
struct Column {
  std::string name;
  std::vector<double> numbers;  ///< one for each row; NaN is a missing value
  /// One label for each row. If `codes` is not empty, each distinct label occurs once instead.
  std::vector<std::string> labels;
  /// Optional dictionary encoding: the position in `labels` of each row's label.
  std::vector<std::uint32_t> codes;

  /// The number of rows.
  [[nodiscard]] std::size_t size() const {
    return !codes.empty() ? codes.size() : labels.empty() ? numbers.size() : labels.size();
  }
  /// The label of a row, whether or not the column has codes.
  [[nodiscard]] const std::string& label(std::size_t row) const {
    return labels[codes.empty() ? row : codes[row]];
  }
};

}  // namespace forecastle
