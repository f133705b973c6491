// Numbers as people write them: 1.234,50 €, (1,200), 12%, n/a.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "interpreter_layers.hpp"

namespace forecastle::tables {

struct WrittenNumber {
  /// What the text shows of the decimal mark. In 1.234 and 1,234 the mark may part thousands.
  enum class Mark : std::uint8_t { none, point, comma, maybe_point, maybe_comma };

  double value = 0;  ///< with a doubtful mark taken as the decimal one
  Mark mark = Mark::none;
  bool is_grouped = false;
  std::string_view currency;
};

/// A missing value is NA. Nothing for other text.
[[nodiscard]] std::optional<WrittenNumber> parse_written_number(std::string_view text);

}  // namespace forecastle::tables
