// A column of labels, as a code for each row and each distinct label once.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "tables/rows/rows.hpp"

namespace forecastle::tables {

class LabelColumn {
 public:
  void add(std::string_view label) { add(Digest(label), label); }
  void add(const RowRun& run, std::size_t column);
  void add(const Column& coded);
  /// Keeps that many rows. No row may be added afterwards.
  void truncate(std::size_t rows);

  std::deque<std::string> labels;       ///< in order of first appearance
  std::vector<std::size_t> first_rows;  ///< of each label
  std::vector<std::uint32_t> codes;     ///< for each row, its label's number

 private:
  /// All of a label of up to 16 bytes, and a hash of a longer one. Most comparisons end here,
  /// without a visit to the text.
  struct Digest {
    std::uint64_t head = 0;
    std::uint64_t tail = 0;
    std::size_t size = 0;

    explicit Digest(std::string_view label);
    [[nodiscard]] std::size_t hash() const;
    bool operator==(const Digest&) const = default;
  };

  void add(const Digest& digest, std::string_view label);
  void look_up(const Digest& digest, std::string_view label);
  [[nodiscard]] bool is(std::uint32_t code, const Digest& digest, std::string_view label) const;
  std::uint32_t& slot_for(const Digest& digest, std::string_view label);

  std::vector<Digest> digests_;  ///< of the labels
  std::vector<std::uint32_t> slots_ =
      std::vector<std::uint32_t>(16);  ///< a hash table of codes plus 1
  std::uint32_t stride_ = 0;
};

}  // namespace forecastle::tables
