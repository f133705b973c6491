#include "tables/parsing/written_date.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "base/schedule.hpp"
#include "base/text.hpp"

namespace forecastle::tables {
namespace {

constexpr double serial_of_march_1900 = 61;
constexpr double serial_of_1904 = 1462;

/// The names of the months in English, German, French, Spanish, Italian, Dutch and Portuguese.
constexpr std::array<std::string_view, 12> months_by_name{
    "january januar jänner janvier enero gennaio januari janeiro",
    "february februar février fevrier febrero febbraio februari fevereiro",
    "march märz maerz mrz mars marzo maart mrt março",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro"};
constexpr std::string_view ignored_words =
    "st nd rd th of de er monday tuesday wednesday thursday friday saturday sunday mon tue wed thu "
    "fri sat sun";

/// The fields of a written date. `shape` has a letter for each: y for four digits, n for one or two
/// digits, m for a month's name, and q and w for the words for quarter and week.
struct Fields {
  std::string shape;
  std::vector<int> values;
};

int value_of_digits(std::string_view digits) {
  int value = 0;
  for (const char c : digits) value = (10 * value) + (c - '0');
  return value;
}

std::optional<Fields> fields_of(std::string_view text) {
  const auto is_in_word = [](char c) { return base::is_letter(c) || !base::is_ascii(c); };
  Fields fields;
  const auto add = [&](char letter, int value) {
    fields.shape += letter;
    fields.values.push_back(value);
  };
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    end = at + 1;
    if (std::string_view(" -/.,'_").find(text[at]) != std::string_view::npos) continue;
    const bool is_number = base::is_digit(text[at]);
    while (end < text.size() && (is_number ? base::is_digit(text[end]) : is_in_word(text[end])))
      ++end;
    const std::string_view part = text.substr(at, end - at);
    if (is_number) {
      if (part.size() == 3 || part.size() > 4) return std::nullopt;
      add(part.size() == 4 ? 'y' : 'n', value_of_digits(part));
    } else if (base::is_one_of(part, "q qtr quarter")) {
      add('q', 0);
    } else if (base::is_one_of(part, "w wk week kw cw")) {
      add('w', 0);
    } else if (const std::optional<int> month = month_named(part)) {
      add('m', *month);
    } else if (!base::is_one_of(part, ignored_words) &&
               !(base::same_word(part, "m") && fields.shape == "y")) {
      return std::nullopt;
    }
  }
  return fields;
}

/// The role of each field in a shape: y, m, d, q or w for the year, month, day, quarter or week,
/// and _ for none. The result is empty for a shape that is not a date.
std::string_view roles_of(std::string_view shape, DateOrder order) {
  const bool is_month_first = order == DateOrder::mdy;
  const bool is_weekly = order == DateOrder::weeks;
  for (const auto& [known, roles] :
       std::initializer_list<std::pair<std::string_view, std::string_view>>{
           {"ynn", "ymd"},
           {"ymn", "ymd"},
           {"nmy", "dmy"},
           {"mny", "mdy"},
           {"mnn", "mdy"},
           {"nny", is_month_first ? "mdy" : "dmy"},
           {"nnn", order == DateOrder::ymd ? "ymd"
                   : is_month_first        ? "mdy"
                                           : "dmy"},
           {"nmn", order == DateOrder::ymd ? "ymd" : "dmy"},
           {"yn", is_weekly ? "yw" : "ym"},
           {"ny", is_weekly ? "wy" : "my"},
           {"ym", "ym"},
           {"my", "my"},
           {"mn", "my"},
           {"nm", order == DateOrder::ymd ? "ym" : ""},
           {"yqn", "y_q"},
           {"qny", "_qy"},
           {"qnn", "_qy"},
           {"nqy", "q_y"},
           {"ywn", "y_w"},
           {"wny", "_wy"},
           {"wnn", "_wy"}}) {
    if (shape == known) return roles;
  }
  return "";
}

std::optional<WrittenDate> parse_day(std::string_view text, DateOrder order) {
  constexpr int first_year_of_last_century = 45;
  const std::optional<Fields> fields = fields_of(text);
  const std::string_view roles = fields ? roles_of(fields->shape, order) : "";
  if (!fields || roles.empty()) return std::nullopt;
  const bool has_short_year = fields->shape[roles.find('y')] == 'n';
  int year = fields->values[roles.find('y')];
  if (has_short_year) year += year < first_year_of_last_century ? 2000 : 1900;
  std::string iso = fmt::format("{:04}", year);
  for (const auto& [role, mark] : {std::pair{'q', "-Q"}, {'w', "-W"}, {'m', "-"}, {'d', "-"}}) {
    if (const std::size_t k = roles.find(role); k != std::string_view::npos)
      iso += fmt::format("{}{}", mark, fields->values[k]);
  }
  const std::optional<base::Date> date = base::parse_iso_date(iso);
  if (!date) return std::nullopt;
  return WrittenDate{.date = *date, .has_short_year = has_short_year};
}

/// Removes `mark` and one or two digits from the front of `text`, and returns their value.
std::optional<int> take_pair(std::string_view& text, std::string_view mark) {
  if (!text.starts_with(mark)) return std::nullopt;
  const std::string_view two = text.substr(mark.size(), 2);
  const std::string_view digits = two.substr(0, two.find_first_not_of("0123456789"));
  if (digits.empty()) return std::nullopt;
  text.remove_prefix(mark.size() + digits.size());
  return value_of_digits(digits);
}

/// Adds a time of day: h:mm, optionally followed by seconds, AM or PM, and a zone. Returns false
/// for other text.
bool add_clock(WrittenDate& written, std::string_view text) {
  std::optional<int> hour = take_pair(text, "");
  const std::optional<int> minute = take_pair(text, ":");
  const std::optional<int> second = take_pair(text, ":");
  if (!hour || !minute || *hour > 23 || *minute > 59 || second > 59) return false;
  if (second && text.starts_with('.'))
    text.remove_prefix(std::min(text.find_first_not_of("0123456789", 1), text.size()));
  if (text.starts_with("\u202F")) text.remove_prefix(3);
  text = base::trim(text);
  if (base::is_one_of(text.substr(0, 2), "am pm")) {
    if (*hour > 12) return false;
    hour = (*hour % 12) + (base::same_word(text.substr(0, 2), "pm") ? 12 : 0);
    text = base::trim(text.substr(2));
  }
  if (text.starts_with('+') || text.starts_with('-')) {
    const int sign = text[0] == '-' ? -1 : 1;
    const int hours = take_pair(text, text.substr(0, 1)).value_or(0);
    written.zone_offset =
        base::Time{60} * sign *
        ((60 * hours) + take_pair(text, text.starts_with(':') ? ":" : "").value_or(0));
  }
  written.date = {written.date.time + (base::Time{3600} * *hour) + (base::Time{60} * *minute) +
                      second.value_or(0),
                  second ? base::TimeUnit::second : base::TimeUnit::minute};
  return text.empty() || base::is_one_of(text, "z utc gmt");
}

}  // namespace

std::optional<int> month_named(std::string_view word) {
  const std::string folded = base::fold_case(word);
  std::optional<int> found;
  for (int month = 1; base::width_of(word) >= 3 && month <= 12; ++month) {
    for (const std::string_view name :
         base::split(months_by_name.at(static_cast<std::size_t>(month - 1)), ' ')) {
      if (!name.starts_with(folded)) continue;
      if (found && *found != month) return std::nullopt;
      found = month;
    }
  }
  return found;
}

std::optional<WrittenDate> parse_written_date(std::string_view text, DateOrder order) {
  constexpr std::size_t longest = 64;
  text = base::trim(text);
  if (text.size() > longest || text.find_first_of("0123456789") == std::string_view::npos)
    return std::nullopt;
  if (const std::optional<base::Date> date = base::parse_iso_date(text);
      date && date->precision > base::TimeUnit::month)
    return WrittenDate{*date};
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return parse_day(text, order);
  const std::size_t gap = text.find_last_of(" T", colon);
  if (gap == std::string_view::npos) return std::nullopt;
  std::optional<WrittenDate> written = parse_day(text.substr(0, gap), order);
  if (!written || written->date.precision != base::TimeUnit::day ||
      !add_clock(*written, text.substr(gap + 1)))
    return std::nullopt;
  return written;
}

bool looks_like_date(std::string_view text) {
  return parse_written_date(text, DateOrder::dmy) || parse_written_date(text, DateOrder::mdy) ||
         parse_written_date(text, DateOrder::weeks);
}

std::optional<base::Date> date_of_serial(double serial, bool counts_from_1904) {
  constexpr double serial_of_10000 = 2'958'466;
  if (!(serial >= 0)) return std::nullopt;
  // Excel counts a 29 February 1900, which did not exist, so earlier serial numbers are one day
  // off.
  serial += counts_from_1904 ? serial_of_1904 : serial < serial_of_march_1900 - 1 ? 1 : 0;
  if (serial >= serial_of_10000 - 1e-5) return std::nullopt;
  const base::Time time = std::llround((serial - serial_of_1970) * base::day_length);
  return base::Date{time, time % base::day_length == 0 ? base::TimeUnit::day
                          : time % 60 == 0             ? base::TimeUnit::minute
                                                       : base::TimeUnit::second};
}

std::optional<double> serial_of(base::Time time) {
  const double serial = (static_cast<double>(time) / base::day_length) + serial_of_1970;
  return serial >= serial_of_march_1900 ? std::optional(serial) : std::nullopt;
}

}  // namespace forecastle::tables
