// One date as people write it: 31/03/2024, Mar-24, 2024Q1, 3 März 2024 2:30 PM, or Excel's 45382.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/period.hpp"

namespace forecastle::tables {

/// How to take numbers that could stand in another order. `weeks` takes 2024-05 as a week.
enum class DateOrder : std::uint8_t { dmy, mdy, ymd, weeks };

struct WrittenDate {
  Date date;             ///< by the clock that it was written for
  Time zone_offset = 0;  ///< of that clock from UTC
  bool has_short_year = false;
};

/// Nothing for other text, for a bare number, and for a date that does not exist.
[[nodiscard]] std::optional<WrittenDate> parse_written_date(std::string_view text, DateOrder order);
[[nodiscard]] bool looks_like_date(std::string_view text);
/// From 1, by its name or the start of it in one of several languages.
[[nodiscard]] std::optional<int> month_named(std::string_view word);

/// Excel's serial number for 1 January 1970, in the 1900 date system.
inline constexpr double serial_of_1970 = 25'569;

/// Excel's count of days, with the time of day as its fraction.
[[nodiscard]] std::optional<Date> date_of_serial(double serial, bool counts_from_1904);
/// In the usual system. Nothing before March 1900, where spreadsheets disagree.
[[nodiscard]] std::optional<double> serial_of(Time time);

[[nodiscard]] inline std::string iso_text(const Date& date) {
  return format_time(date.time, iso_format(date.precision));
}

}  // namespace forecastle::tables
