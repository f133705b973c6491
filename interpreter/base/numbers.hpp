// The language's special numbers, each of which is a particular double, and numbers as text.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace forecastle::base {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
/// UNDF is the NaN that the processor produces. NA is a NaN with a payload, which arithmetic
/// propagates.
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
inline constexpr double not_available = std::bit_cast<double>(std::uint64_t{0x7FF8'0000'0000'07A2});
/// ZERO is the smallest positive double. It is too small to change a sum, but unlike 0 it is stored
/// in a sparse table and counts as true.
inline constexpr double stored_zero = std::numeric_limits<double>::denorm_min();

/// Whether the numbers are equal, or are the same kind of NaN.
inline bool identical(double a, double b) {
  return a == b || (std::bit_cast<std::uint64_t>(a) ^ std::bit_cast<std::uint64_t>(b)) << 1U == 0;
}
inline bool is_na(double x) { return std::isnan(x) && identical(x, not_available); }
inline bool is_undefined(double x) { return std::isnan(x) && !is_na(x); }
/// True for 0 and ZERO.
inline bool is_zero(double x) { return std::abs(x) < std::numeric_limits<double>::min(); }
/// The value to calculate with: 0 for ZERO, and otherwise `x` itself.
inline double plain(double x) { return is_zero(x) ? 0 : x; }
inline bool is_whole(double x) { return std::isfinite(x) && x == std::trunc(x); }

/// The shortest text that reads back as the same value.
[[nodiscard]] std::string exact_text(double value);

inline constexpr int usual_decimals = 3;

/// Formats a number rounded to `decimals` places. A whole number gets no decimals. A number that
/// would show as 0 is written with an exponent, unless `decimals` is below `usual_decimals`.
[[nodiscard]] std::string rounded_text(double value, int decimals);

/// Parses a decimal number with an optional sign, or INF, NA or ZERO. The whole text must match.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

}  // namespace forecastle::base
