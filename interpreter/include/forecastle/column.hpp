// One column of a table in memory.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace forecastle {

/// It holds either numbers or labels. Dates are labels, written the ISO way.
struct Column {
  std::string name;
  std::vector<double> numbers;  ///< NaN is a missing value
  /// One for each row; or, where there are codes, each distinct label once.
  std::vector<std::string> labels;
  std::vector<std::uint32_t> codes;  ///< for each row, the position of its label

  [[nodiscard]] std::size_t size() const {
    return !codes.empty() ? codes.size() : labels.empty() ? numbers.size() : labels.size();
  }
  [[nodiscard]] const std::string& label(std::size_t row) const {
    return labels[codes.empty() ? row : codes[row]];
  }
};

}  // namespace forecastle
