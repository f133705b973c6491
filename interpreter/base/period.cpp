#include "base/period.hpp"

#include <date/date.h>
#include <date/iso_week.h>

#include <array>
#include <chrono>

#include <algorithm>
#include <map>
#include <span>
#include "base/diagnostic.hpp"
#include "base/schedule.hpp"
#include "base/text.hpp"

namespace forecastle::base {
namespace {

struct UnitFacts {
  std::string_view name;
  std::int64_t months;  ///< 0 for a unit of fixed length
  Time seconds;
  std::string_view format;
};

constexpr std::array<UnitFacts, 8> unit_facts{{
    {"year", 12, 0, "%c%y"},
    {"quarter", 3, 0, "%c%y-Q%q"},
    {"month", 1, 0, "%c%y-%m"},
    {"week", 0, 7 * day_length, "%C%Y-W%W"},
    {"day", 0, day_length, "%c%y-%m-%d"},
    {"hour", 0, 3600, "%c%y-%m-%d %H:%M"},
    {"minute", 0, 60, "%c%y-%m-%d %H:%M"},
    {"second", 0, 1, "%c%y-%m-%d %H:%M:%S"},
}};

constexpr std::array<std::string_view, 12> month_names{
    "January", "February", "March",     "April",   "May",      "June",
    "July",    "August",   "September", "October", "November", "December"};
constexpr std::array<std::string_view, 7> weekday_names{
    "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"};

const UnitFacts& facts_of(TimeUnit unit) { return unit_facts.at(static_cast<std::size_t>(unit)); }

date::sys_days day_of(Time time) {
  return date::sys_days(date::days(static_cast<int>(floor_divide(time, day_length))));
}

Time time_of(date::sys_days day) { return day.time_since_epoch().count() * day_length; }

/// Months since the start of the year 0.
std::int64_t month_number(Time time) {
  const date::year_month_day day(day_of(time));
  return (std::int64_t{static_cast<int>(day.year())} * 12) + static_cast<unsigned>(day.month()) - 1;
}

Time month_start(std::int64_t number) {
  const std::int64_t year = floor_divide(number, 12);
  return time_of(date::year(static_cast<int>(year)) / static_cast<int>(number - (12 * year) + 1) /
                 1);
}

/// Takes a separator and from `fewest` to `most` digits off the front of the text.
std::optional<unsigned> take_field(std::string_view& text, std::string_view separator,
                                   std::size_t fewest, std::size_t most) {
  if (!same_word(text.substr(0, separator.size()), separator)) return std::nullopt;
  unsigned value = 0;
  std::size_t at = separator.size();
  for (; at < text.size() && at < separator.size() + most && is_digit(text[at]); ++at) {
    value = (10 * value) + static_cast<unsigned>(text[at] - '0');
  }
  if (at < separator.size() + fewest) return std::nullopt;
  text.remove_prefix(at);
  return value;
}

std::optional<Date> take_time_of_day(std::string_view& text, Date date) {
  for (const TimeUnit unit : {TimeUnit::hour, TimeUnit::minute, TimeUnit::second}) {
    const bool is_hour = unit == TimeUnit::hour;
    const std::string_view hour_mark = text.starts_with('T') ? "T" : " ";
    const auto value = take_field(text, is_hour ? hour_mark : ":", is_hour ? 1 : 2, 2);
    if (!value) break;
    if (*value >= (is_hour ? 24U : 60U)) return std::nullopt;
    date = {date.time + (*value * facts_of(unit).seconds), unit};
  }
  return date;
}

std::optional<Date> take_date(std::string_view& text) {
  const auto digits = take_field(text, "", 4, 4);
  if (!digits) return std::nullopt;
  const auto year = static_cast<int>(*digits);
  if (const auto quarter = take_field(text, "-Q", 1, 1)) {
    if (*quarter < 1 || *quarter > 4) return std::nullopt;
    return Date{time_of(date::year(year) / date::month((3 * *quarter) - 2) / 1), TimeUnit::quarter};
  }
  if (const auto week = take_field(text, "-W", 1, 2)) {
    const auto monday = iso_week::year(year) / iso_week::weeknum(*week) / iso_week::weekday(1U);
    if (!monday.ok()) return std::nullopt;
    return Date{time_of(monday), TimeUnit::week};
  }
  const auto month = take_field(text, "-", 1, 2);
  const auto day = take_field(text, "-", 1, 2);
  const auto civil = date::year(year) / date::month(month.value_or(1)) / date::day(day.value_or(1));
  if (!civil.ok()) return std::nullopt;
  if (day) return take_time_of_day(text, {time_of(civil), TimeUnit::day});
  return Date{time_of(civil), month ? TimeUnit::month : TimeUnit::year};
}

/// Removes the first code from `format`, which starts just after a '%', and returns that code's
/// text for `time`.
std::string take_code(Time time, std::string_view& format) {
  const bool padded = !format.starts_with('s');
  format.remove_prefix(padded ? 0 : 1);
  const char letter = format.empty() ? ' ' : format.front();
  const std::size_t set_end = format.find('|', 3);
  if ((format.starts_with("Am|") || format.starts_with("Aw|")) &&
      set_end != std::string_view::npos) {
    const auto number = static_cast<std::size_t>(time_field(time, format[1]).value_or(1) - 1);
    const std::string_view name =
        format[1] == 'm' ? month_names.at(number) : weekday_names.at(number);
    const std::string_view set = format.substr(3, set_end - 3);
    format.remove_prefix(set_end + 1);
    if (is_one_of(set, "AllMonths AllWeekdays")) return std::string(name);
    if (is_one_of(set, "AllAbbrMonths AllAbbrWeekdays")) return std::string(name.substr(0, 3));
    throw Fault({}, "names from the set {} are not supported in a TimeslotFormat", cite(set));
  }
  format.remove_prefix(format.empty() ? 0 : 1);
  if (letter == '%') return "%";
  if (letter == 't') return "00";  // hundredths of a second
  const bool is_century = letter == 'c' || letter == 'C';
  const auto field = time_field(time, is_century ? "yY"[letter == 'C' ? 1 : 0] : letter);
  if (!field) throw Fault({}, "%{} is not a code that a TimeslotFormat can have", letter);
  int value = *field;
  if (is_century) value /= 100;
  if (letter == 'y' || letter == 'Y') value %= 100;
  const int width = letter == 'j' ? 3 : 2;
  return fmt::format("{:0{}}", value, padded && letter != 'q' && letter != 'w' ? width : 1);
}

/// Removes the name of a month or a weekday, or its first three letters, from the front of the
/// text. Returns its number, from 1.
std::optional<unsigned> take_name(std::string_view& text, std::span<const std::string_view> names) {
  for (unsigned k = 0; k < names.size(); ++k) {
    for (const std::string_view name : {names[k], names[k].substr(0, 3)}) {
      if (!same_word(text.substr(0, name.size()), name)) continue;
      text.remove_prefix(name.size());
      return k + 1;
    }
  }
  return std::nullopt;
}

/// The fields of a time, by their letters.
using TimeFields = std::map<char, unsigned>;

void complete_from(Time base, TimeFields& fields) {
  const auto has_any = [&](std::string_view letters) {
    return std::ranges::any_of(letters, [&](char letter) { return fields.contains(letter); });
  };
  const auto of_base = [&](char letter) {
    return static_cast<unsigned>(time_field(base, letter).value_or(0));
  };
  if (has_any("yY")) return;
  fields['c'] = of_base('y') / 100;
  fields['y'] = of_base('y') % 100;
  if (has_any("qmWj")) return;
  fields['m'] = of_base('m');
  if (!has_any("d")) fields['d'] = of_base('d');
}

std::optional<TimeFields> read_fields(std::string_view text, std::string_view format) {
  TimeFields fields;
  while (!format.empty()) {
    if (!format.starts_with('%') || format.starts_with("%%")) {
      if (!text.starts_with(format.front())) return std::nullopt;
      text.remove_prefix(1);
      format.remove_prefix(format.starts_with('%') ? 2 : 1);
      continue;
    }
    format.remove_prefix(1);
    const std::string_view code = format.substr(format.starts_with('s') ? 1 : 0);
    take_code(0, format);  // throws if the code does not exist
    const char letter = code[code.starts_with('A') ? 1 : 0];
    const std::optional<unsigned> value = !code.starts_with('A')
                                              ? take_field(text, "", 1, letter == 'j' ? 3 : 2)
                                          : letter == 'm' ? take_name(text, month_names)
                                                          : take_name(text, weekday_names);
    if (!value) return std::nullopt;
    fields[letter] = *value;
  }
  return text.empty() ? std::optional(fields) : std::nullopt;
}

}  // namespace

std::optional<double> parse_time(std::string_view text, std::string_view format, Time base) {
  std::optional<TimeFields> fields = read_fields(text, format);
  if (!fields) return std::nullopt;
  complete_from(base, *fields);
  const auto field = [&](char letter, unsigned usual) {
    return fields->contains(letter) ? fields->at(letter) : usual;
  };
  const auto year =
      static_cast<int>((100 * field('c', field('C', 20))) + field('y', field('Y', 0)));
  date::sys_days day = date::year(year) / date::month(field('m', (3 * field('q', 1)) - 2)) /
                       date::day(field('d', 1));
  if (!fields->contains('d') && fields->contains('j'))
    day = date::sys_days(date::year(year) / 1 / 1) + date::days(field('j', 1)) - date::days(1);
  if (!fields->contains('d') && fields->contains('W'))
    day =
        iso_week::year(year) / iso_week::weeknum(field('W', 1)) / iso_week::weekday(field('w', 1));
  const Time time =
      time_of(day) + (Time{3600} * field('H', 0)) + (Time{60} * field('M', 0)) + field('S', 0);
  // A date such as 30 February has rolled over into March by now, so its fields no longer match.
  for (const auto& [letter, value] : *fields) {
    if (std::string_view("qmWwdjHMS").find(letter) != std::string_view::npos &&
        time_field(time, letter) != static_cast<int>(value))
      return std::nullopt;
  }
  return static_cast<double>(time) + (field('t', 0) / 100.0);
}

std::optional<TimeUnit> time_unit_named(std::string_view name) {
  if (same_word(name, "s")) return TimeUnit::second;
  for (std::size_t k = 0; k < unit_facts.size(); ++k) {
    if (same_word(name, unit_facts.at(k).name)) return static_cast<TimeUnit>(k);
  }
  return std::nullopt;
}

std::string_view name_of(TimeUnit unit) { return facts_of(unit).name; }
std::string_view iso_format(TimeUnit unit) { return facts_of(unit).format; }

Time start_of(TimeUnit unit, Time time) {
  const Time origin = facts_of(unit).months > 0 ? 0 : first_monday;
  const Period period{unit, 1};
  return period.after(origin, period.number_of(origin, time));
}

Time Period::after(Time start, std::int64_t count) const {
  if (schedule != nullptr) return schedule->time_of(schedule->number_of(start) + count);
  const UnitFacts& facts = facts_of(unit);
  if (facts.months == 0) return start + (count * multiple * facts.seconds);
  return month_start(month_number(start) + (count * multiple * facts.months));
}

std::int64_t Period::number_of(Time start, Time time) const {
  if (schedule != nullptr) return schedule->number_of(time) - schedule->number_of(start);
  const UnitFacts& facts = facts_of(unit);
  if (facts.months == 0) return floor_divide(time - start, multiple * facts.seconds);
  return floor_divide(month_number(time) - month_number(start), multiple * facts.months);
}

std::optional<Date> parse_iso_date(std::string_view text) {
  const std::optional<Date> date = take_date(text);
  return text.empty() ? date : std::nullopt;
}

std::optional<int> time_field(Time time, char letter) {
  const date::sys_days day = day_of(time);
  const date::year_month_day civil(day);
  const iso_week::year_weeknum_weekday iso(day);
  const auto second = static_cast<int>(time - time_of(day));
  const auto number = [](auto field) { return static_cast<int>(static_cast<unsigned>(field)); };
  switch (letter) {
    case 'y':
      return static_cast<int>(civil.year());
    case 'Y':
      return static_cast<int>(iso.year());
    case 'q':
      return (number(civil.month()) + 2) / 3;
    case 'm':
      return number(civil.month());
    case 'W':
      return number(iso.weeknum());
    case 'w':
      return number(iso.weekday());
    case 'd':
      return number(civil.day());
    case 'j':
      return (day - date::sys_days(civil.year() / 1 / 1)).count() + 1;
    case 'H':
      return second / 3600;
    case 'M':
      return second / 60 % 60;
    case 'S':
      return second % 60;
    default:
      return std::nullopt;
  }
}

std::string format_time(Time time, std::string_view format) {
  std::string text;
  while (!format.empty()) {
    const char c = format.front();
    format.remove_prefix(1);
    text += c == '%' ? take_code(time, format) : std::string(1, c);
  }
  return text;
}

}  // namespace forecastle::base
