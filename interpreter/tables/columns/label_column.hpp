// A dictionary-encoded column: it stores each distinct label once, and a code for each row.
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
  /// Keeps only the first `rows` rows. No row may be added afterwards.
  void truncate(std::size_t rows);

  std::deque<std::string> labels;       ///< in order of first appearance
  std::vector<std::size_t> first_rows;  ///< the row in which each label first appears
  std::vector<std::uint32_t> codes;     ///< the number of each row's label

 private:
  /// Holds a label of up to 16 bytes completely, and a hash of a longer one. Most comparisons need
  /// only the digest, and so avoid a cache miss on the text.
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

  std::vector<Digest> digests_;  ///< one for each label
  /// A hash table of codes plus 1, where 0 is an empty slot.
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(16);
  std::uint32_t stride_ = 0;  ///< the difference between the codes of the last two rows
};

}  // namespace forecastle::tables
