#include "base/label_range.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "base/diagnostic.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

namespace forecastle::base {
namespace {

std::optional<std::int64_t> whole_number(std::string_view text) {
  constexpr std::size_t most_digits = 15;
  std::int64_t value = 0;
  const auto [stop, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || stop != text.end() || text.size() > most_digits) return std::nullopt;
  return value;
}

}  // namespace

LabelRange::LabelRange(std::string_view first, std::string_view last) {
  std::string_view from = first;
  std::string_view to = last;
  if (!whole_number(from) || !whole_number(to)) {
    // The number is the run of digits in which the labels differ. If they are equal, it is their
    // last run of digits.
    auto start = static_cast<std::size_t>(std::ranges::mismatch(first, last).in1 - first.begin());
    if (first == last) start = first.find_last_of("0123456789") + 1;
    while (start > 0 && is_digit(first[start - 1])) --start;
    prefix_ = first.substr(0, start);
    postfix_ = first.substr(std::min(first.find_first_not_of("0123456789", start), first.size()));
    from = first.substr(start, first.size() - start - postfix_.size());
    to = last.substr(start);
    to = to.ends_with(postfix_) ? to.substr(0, to.size() - postfix_.size()) : "";
  }
  const auto low = whole_number(from);
  const auto high = whole_number(to);
  if (!low || !high) {
    throw Fault({}, "{} .. {} is not a range: its ends must differ only in one number", cite(first),
                cite(last));
  }
  require_set_size(static_cast<double>(*high - *low + 1));
  first_ = *low;
  size_ = static_cast<std::size_t>(std::max<std::int64_t>(*high - *low + 1, 0));
  if (from.starts_with('0')) width_ = from.size();
}

std::string LabelRange::operator[](std::size_t k) const {
  return fmt::format("{}{:0{}}{}", prefix_, first_ + static_cast<std::int64_t>(k), width_,
                     postfix_);
}

void require_set_size(double size) {
  if (size <= static_cast<double>(limits::set_size)) return;
  throw Fault({}, "this set would have {:.0f} elements, and the limit is {}", size,
              limits::set_size);
}

}  // namespace forecastle::base
