#include "base/numbers.hpp"

#include <fmt/core.h>

#include <charconv>

#include "base/text.hpp"

namespace forecastle::base {

std::string exact_text(double value) {
  if (std::isnan(value)) return is_na(value) ? "NA" : "UNDF";
  if (std::isinf(value)) return value > 0 ? "INF" : "-INF";
  if (is_zero(value)) return value == 0 ? "0" : "ZERO";
  return fmt::format("{}", value);
}

std::string rounded_text(double value, int decimals) {
  constexpr double largest_fixed = 1e15;
  if (!std::isfinite(value) || is_zero(value)) return exact_text(value);
  if (std::abs(value) >= largest_fixed) return fmt::format("{:.{}e}", value, decimals);
  if (is_whole(value)) return exact_text(value);
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (text.find_first_of("123456789") != std::string::npos) return text;
  return decimals < usual_decimals ? "0" : fmt::format("{:.{}e}", value, decimals);
}

std::optional<double> parse_number(std::string_view text) {
  const double sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  if (!is_digit(text.front()) && text.front() != '.') {
    if (same_word(text, "INF")) return sign * infinity;
    if (same_word(text, "NA")) return not_available;
    if (same_word(text, "ZERO")) return stored_zero;
    return std::nullopt;
  }
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return sign * value;
}

}  // namespace forecastle::base
