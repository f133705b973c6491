// The fast path for parsing numbers. Most cells are a few digits with an optional point, and these
// are read quickly and exactly.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "base/text.hpp"
#include "tables/parsing/written_number.hpp"

namespace forecastle::tables {

struct PlainDigits {
  std::uint64_t whole = 0;  ///< all the digits, as if there were no point
  std::size_t point = 0;    ///< the position of the point, or 0 if there is none
  bool is_valid = false;
};

inline PlainDigits digits_one_by_one(std::string_view text) {
  PlainDigits digits{.is_valid = true};
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (base::is_digit(text[k])) {
      digits.whole = (10 * digits.whole) + static_cast<std::uint64_t>(text[k] - '0');
    } else if (text[k] != '.' || std::exchange(digits.point, k) != 0) {
      return {};
    }
  }
  return digits;
}

/// Parses 4 to 8 characters within one 64-bit word (SWAR), so that no branch depends on their
/// number.
inline PlainDigits digits_at_once(std::string_view text) {
  constexpr std::uint64_t ones = 0x0101'0101'0101'0101;
  // Two loads that may overlap cover the text without reading past it.
  std::uint32_t head = 0;
  std::uint32_t tail = 0;
  std::memcpy(&head, text.data(), 4);
  std::memcpy(&tail, text.data() + text.size() - 4, 4);
  const std::size_t padding = 8 - text.size();
  // The exclusive or turns each digit into its value. The shift aligns the last character with the
  // top byte, so that the low bytes, which come first, are leading zeros.
  std::uint64_t word = ((head | std::uint64_t{tail} << (32 - (8 * padding))) ^ ('0' * ones))
                       << (8 * padding);
  PlainDigits digits{.is_valid = true};
  // Adding 0x76 sets the top bit of each byte above 9. `others` has a 1 in each such byte.
  if (const std::uint64_t others = ((word + (0x76 * ones)) | word) >> 7U & ones; others != 0) {
    // There may be only one, and it must be the point.
    if ((others & (others - 1)) != 0 || (word & (0xFF * others)) != ('.' ^ '0') * others) return {};
    digits.point = (static_cast<std::size_t>(std::countr_zero(others)) / 8) - padding;
    // The digits before the point move up by a byte, and close its gap.
    word = (word & ~((others << 8U) - 1)) | (word & (others - 1)) << 8U;
  }
  // Joins neighbours into numbers of 2, then 4, then 8 digits.
  word = ((10 * word) + (word >> 8U)) & 0x00FF'00FF'00FF'00FF;
  word = ((100 * word) + (word >> 16U)) & 0x0000'FFFF'0000'FFFF;
  digits.whole = ((10'000 * word) + (word >> 32U)) & 0xFFFF'FFFF;
  return digits;
}

/// Parses a plain number of up to 15 characters, and returns false for any other text. The digits
/// and the power of ten are both exact doubles, so one division rounds correctly.
inline bool parse_plain_number(std::string_view text, WrittenNumber& number) {
  static constexpr std::array<double, 16> powers{1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(is_negative ? 1 : 0);
  if (text.empty() || text.size() >= powers.size() || !base::is_digit(text[0])) return false;
  const bool fits_word =
      std::endian::native == std::endian::little && text.size() >= 4 && text.size() <= 8;
  const auto [whole, point, is_valid] = fits_word ? digits_at_once(text) : digits_one_by_one(text);
  if (!is_valid) return false;
  const std::size_t decimals = point == 0 ? 0 : text.size() - point - 1;
  const auto digits = static_cast<std::int64_t>(whole);
  number.value = static_cast<double>(is_negative ? -digits : digits) / powers[decimals];
  number.mark = point == 0 ? WrittenNumber::Mark::none : WrittenNumber::Mark::point;
  // In 1.234 the point may separate thousands. The rest of the column decides.
  if (decimals == 3 && point <= 3 && text[0] != '0') number.mark = WrittenNumber::Mark::maybe_point;
  return true;
}

}  // namespace forecastle::tables
