#include "tables/parsing/written_number.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "tables/parsing/plain_number.hpp"

namespace forecastle::tables {
namespace {

using Mark = WrittenNumber::Mark;

constexpr std::string_view missing_values =
    "na n/a #n/a n.a. n.a #na #nv #n/b #n/d <na> nan null (null) none nil missing \\n ? . .. ...";
constexpr std::string_view dashes = "- -- --- \u2013 \u2014";
constexpr std::string_view currencies =
    "US$ R$ A$ C$ $ € £ ¥ ₹ ₩ ₽ ₺ ￥ USD EUR GBP JPY CHF CAD AUD CNY INR SEK NOK DKK PLN CZK HUF "
    "BRL MXN ZAR kr. kr zł Kč Ft Fr.";
constexpr std::array<std::string_view, 4> blanks{" ", "\u00A0", "\u202F", "\u2009"};

bool take_prefix(std::string_view& text, std::string_view part) {
  if (!text.starts_with(part)) return false;
  text.remove_prefix(part.size());
  return true;
}

bool take_suffix(std::string_view& text, std::string_view part) {
  if (!text.ends_with(part)) return false;
  text.remove_suffix(part.size());
  return true;
}

bool take_affix(std::string_view& text, std::string_view part) {
  return take_prefix(text, part) || take_suffix(text, part);
}

/// Whether `mark` separates groups of three digits. As in India, the groups before the last may
/// have two digits.
bool is_grouping(std::string_view whole, char mark) {
  const std::vector<std::string_view> groups = base::split(whole, mark);
  if (groups[0].empty() || groups[0].size() > 3 || groups[0][0] == '0' || groups.back().size() != 3)
    return false;
  const std::size_t size = mark == ',' && groups[1].size() == 2 ? 2 : 3;
  return std::all_of(groups.begin() + 1, groups.end() - 1,
                     [&](std::string_view group) { return group.size() == size; });
}

/// Parses digits with a decimal mark, thousands separators and an exponent, each optional.
std::optional<WrittenNumber> parse_marked(std::string_view written, bool is_percentage) {
  std::string text;
  while (!written.empty()) {
    const bool is_gap = take_prefix(written, "'") || take_prefix(written, "\u2019") ||
                        std::ranges::any_of(blanks, [&](std::string_view blank) {
                          return take_prefix(written, blank);
                        });
    text += is_gap ? ' ' : written[0];
    written.remove_prefix(is_gap ? 0 : 1);
  }
  if (text.empty() || text[0] == '-' || text[0] == '+') return std::nullopt;
  WrittenNumber number;
  std::size_t decimal = text.find_last_of(".,");
  if (decimal != std::string::npos) {
    const bool repeats = text.find(text[decimal]) != decimal;
    number.mark = (text[decimal] == '.') != repeats ? Mark::point : Mark::comma;
    if (repeats) decimal = std::string::npos;
  }
  std::string whole = text.substr(0, decimal);
  const std::string fraction = decimal == std::string::npos ? "" : text.substr(decimal + 1);
  if (const std::size_t gap = whole.find_first_of("., "); gap != std::string::npos) {
    const char mark = whole[gap];
    if (!is_grouping(whole, mark)) return std::nullopt;
    std::erase(whole, mark);
    if (!std::ranges::all_of(whole, base::is_digit)) return std::nullopt;
    number.is_grouped = true;
  } else if (fraction.size() == 3 && !whole.empty() && whole.size() <= 3 && whole[0] != '0' &&
             !is_percentage && std::ranges::all_of(fraction, base::is_digit)) {
    number.mark = number.mark == Mark::point ? Mark::maybe_point : Mark::maybe_comma;
  }
  const std::optional<double> value = base::parse_number(
      whole + (decimal == std::string::npos ? "" : "." + fraction) + (is_percentage ? "e-2" : ""));
  if (!value) return std::nullopt;
  number.value = *value;
  return number;
}

/// Strips currency symbols, signs, parentheses and a percent sign, in any order, and parses the
/// rest.
std::optional<WrittenNumber> parse_formatted(std::string_view text) {
  if (text.empty() || base::is_one_of(text, missing_values) || base::is_one_of(text, dashes))
    return WrittenNumber{base::not_available};
  static const std::vector<std::string_view> signs = base::split(currencies, ' ');
  std::string_view currency;
  int minuses = 0;
  bool is_percentage = false;
  for (std::size_t before = 0;
       before != text.size() &&
       !(!text.empty() && base::is_digit(text.front()) && base::is_digit(text.back()));) {
    before = text.size();
    for (const std::string_view blank : blanks) take_affix(text, blank);
    for (const std::string_view sign : signs) {
      if (currency.empty() && take_affix(text, sign)) currency = sign;
    }
    // The accounting format writes 0 as a dash beside the currency.
    if (!currency.empty() && base::is_one_of(base::trim(text), dashes))
      return WrittenNumber{.currency = currency};
    if (text.size() > 1 && text.starts_with('(') && take_suffix(text, ")"))
      minuses += take_prefix(text, "(") ? 1 : 0;
    if (take_affix(text, "-") || take_prefix(text, "\u2212") || take_prefix(text, "\u2013"))
      ++minuses;
    if (minuses == 0) take_prefix(text, "+");
    is_percentage = is_percentage || take_suffix(text, "%");
  }
  if (base::same_word(text, "infinity")) text = "INF";
  std::optional<WrittenNumber> number =
      minuses <= 1 ? parse_marked(text, is_percentage) : std::nullopt;
  if (!number) return std::nullopt;
  number->currency = currency;
  if (minuses == 1 && !std::isnan(number->value)) number->value = -number->value;
  return number;
}

}  // namespace

std::optional<WrittenNumber> parse_written_number(std::string_view text) {
  if (WrittenNumber number; parse_plain_number(text, number)) return number;
  if (text.size() > 8 && text.find('.') != std::string_view::npos) {
    if (const std::optional<double> value = base::parse_number(text))
      return WrittenNumber{*value, Mark::point};
  }
  return parse_formatted(text);
}

}  // namespace forecastle::tables
