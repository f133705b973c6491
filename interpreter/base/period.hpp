// Times without a time zone, and the periods that a calendar is divided into.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace forecastle::base {

/// Seconds since the start of 1970.
using Time = std::int64_t;

/// The units are ordered from the longest to the shortest.
enum class TimeUnit : std::uint8_t { year, quarter, month, week, day, hour, minute, second };

[[nodiscard]] std::optional<TimeUnit> time_unit_named(std::string_view name);
[[nodiscard]] std::string_view name_of(TimeUnit unit);

/// The start of the year, quarter, month, ISO week, ... that `time` lies in.
[[nodiscard]] Time start_of(TimeUnit unit, Time time);

class Schedule;

struct Period {
  TimeUnit unit = TimeUnit::month;
  std::int64_t multiple = 1;
  /// The start of each period, if they follow no unit of time.
  const Schedule* schedule = nullptr;

  /// The time `count` periods after `start`, which must be the start of a unit.
  [[nodiscard]] Time after(Time start, std::int64_t count) const;
  /// The number of the period that `time` lies in, where period 0 begins at `start`.
  [[nodiscard]] std::int64_t number_of(Time start, Time time) const;
};

/// A date as it was written: "2024-03" is the start of March, to the precision of a month.
struct Date {
  Time time = 0;
  TimeUnit precision = TimeUnit::day;
};

/// Parses 2024, 2024-Q1, 2024-03, 2024-W05 or 2024-03-31. The last form may be followed by hours,
/// minutes and seconds. Returns nothing for other text, or for a date that does not exist.
[[nodiscard]] std::optional<Date> parse_iso_date(std::string_view text);

/// The TimeslotFormat that writes periods of this unit in ISO 8601 form.
[[nodiscard]] std::string_view iso_format(TimeUnit unit);

/// Formats a time with an AIMMS TimeslotFormat. Throws a Fault without a place for an unknown code.
[[nodiscard]] std::string format_time(Time time, std::string_view format);

/// Parses a time that is written in a TimeslotFormat, and returns it in seconds. If the format
/// lacks the leading fields (the year, then the month, then the day), they are taken from `base`.
/// Returns nothing for other text, or for a date that does not exist.
[[nodiscard]] std::optional<double> parse_time(std::string_view text, std::string_view format,
                                               Time base);
/// One field of a time, chosen by its letter in a TimeslotFormat: 'm' is the month and 'w' the
/// weekday, for example. 'y' and 'Y' give the full year and the full ISO year.
[[nodiscard]] std::optional<int> time_field(Time time, char letter);

}  // namespace forecastle::base
