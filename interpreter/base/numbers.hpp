// The language's special numbers, each of which is a particular double, and numbers as text.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "interpreter_layers.hpp"

namespace forecastle::base {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
/// UNDF is the NaN that the processor makes. NA is one with a payload, which arithmetic passes on.
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
inline constexpr double not_available = std::bit_cast<double>(std::uint64_t{0x7FF8'0000'0000'07A2});
/// ZERO is too small to change a sum, yet it is stored and true.
inline constexpr double stored_zero = std::numeric_limits<double>::denorm_min();

/// Equal, or the same kind of NaN.
inline bool identical(double a, double b) {
  return a == b || (std::bit_cast<std::uint64_t>(a) ^ std::bit_cast<std::uint64_t>(b)) << 1U == 0;
}
inline bool is_na(double x) { return std::isnan(x) && identical(x, not_available); }
inline bool is_undefined(double x) { return std::isnan(x) && !is_na(x); }
/// True for 0 and ZERO.
inline bool is_zero(double x) { return std::abs(x) < std::numeric_limits<double>::min(); }
/// The number to calculate with: ZERO becomes 0.
inline double plain(double x) { return is_zero(x) ? 0 : x; }
inline bool is_whole(double x) { return std::isfinite(x) && x == std::trunc(x); }

/// The shortest text that reads back as the same value.
[[nodiscard]] std::string exact_text(double value);

inline constexpr int usual_decimals = 3;

/// Rounded to `decimals`. A whole number has none. One that would show as 0 gets an exponent,
/// unless fewer decimals than usual were asked for.
[[nodiscard]] std::string rounded_text(double value, int decimals);

/// A decimal number with an optional sign, or INF, NA or ZERO. The whole text must be used.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

}  // namespace forecastle::base
