// Parses one date as people write it: 31/03/2024, Mar-24, 2024Q1, 3 März 2024 2:30 PM, or Excel's
// 45382.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/period.hpp"

namespace forecastle::tables {

/// The order of the day, month and year, where the text leaves it open. `weeks` reads 2024-05 as a
/// week.
enum class DateOrder : std::uint8_t { dmy, mdy, ymd, weeks };

struct WrittenDate {
  base::Date date;             ///< in the local time in which it was written
  base::Time zone_offset = 0;  ///< the offset of that local time from UTC
  bool has_short_year = false;
};

/// Returns nothing for text that is not a date, for a bare number, and for a date that does not
/// exist.
[[nodiscard]] std::optional<WrittenDate> parse_written_date(std::string_view text, DateOrder order);
[[nodiscard]] bool looks_like_date(std::string_view text);
/// The number of a month, from 1 to 12. `word` is its name in one of several languages, or an
/// unambiguous prefix of at least three letters.
[[nodiscard]] std::optional<int> month_named(std::string_view word);

/// Excel's serial number for 1 January 1970, in the 1900 date system.
inline constexpr double serial_of_1970 = 25'569;

/// Converts an Excel serial number, which counts days and has the time of day as its fraction.
[[nodiscard]] std::optional<base::Date> date_of_serial(double serial, bool counts_from_1904);
/// The serial number in the 1900 date system. Returns nothing before March 1900, where spreadsheet
/// programs disagree.
[[nodiscard]] std::optional<double> serial_of(base::Time time);

[[nodiscard]] inline std::string iso_text(const base::Date& date) {
  return base::format_time(date.time, base::iso_format(date.precision));
}

}  // namespace forecastle::tables
