// Parses numbers as people write them: 1.234,50 €, (1,200), 12%, n/a.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace forecastle::tables {

struct WrittenNumber {
  /// The decimal mark that the text shows. In 1.234 and 1,234 the mark may instead separate
  /// thousands, which gives the two `maybe` values.
  enum class Mark : std::uint8_t { none, point, comma, maybe_point, maybe_comma };

  double value = 0;  ///< the number, with an ambiguous mark read as the decimal mark
  Mark mark = Mark::none;
  bool is_grouped = false;
  std::string_view currency;
};

/// Returns NA for a missing value such as n/a, and nothing for text that is not a number.
[[nodiscard]] std::optional<WrittenNumber> parse_written_number(std::string_view text);

}  // namespace forecastle::tables
