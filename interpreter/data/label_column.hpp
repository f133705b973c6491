// A column of labels, as a code for each row and each distinct label once.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace forecastle {

class LabelColumn {
 public:
  void add(std::string_view label);
  /// Keeps that many rows. No row may be added afterwards.
  void truncate(std::size_t rows);

  std::deque<std::string> labels;       ///< in order of first appearance
  std::vector<std::size_t> first_rows;  ///< of each label
  std::vector<std::uint32_t> codes;     ///< for each row, its label's number

 private:
  std::uint32_t& slot_for(std::string_view label);

  std::vector<std::string_view> views_;  ///< of the labels
  std::vector<std::uint32_t> slots_ =
      std::vector<std::uint32_t>(16);  ///< a hash table of codes plus 1
  std::uint32_t stride_ = 0;
};

}  // namespace forecastle
