// The frequency of a column of dates or period numbers, and the periods that follow.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/period.hpp"

namespace forecastle::tables {

/// A date, or else the number of a period.
struct Stamp {
  std::int64_t value = 0;
  std::optional<TimeUnit> precision;  ///< nothing for a number
};

/// Counts stamps in ticks: months, working days, seconds, or the numbers themselves. A series'
/// periods lie `step` ticks apart.
class Timeline {
 public:
  /// Takes all the distinct stamps of a file, which are all dates or all numbers. With a
  /// unit, they are starts of such periods and the step is one of those.
  explicit Timeline(std::span<const Stamp> stamps, std::optional<TimeUnit> unit = {});

  [[nodiscard]] bool has_dates() const { return tick_ != Tick::number; }

  [[nodiscard]] std::int64_t tick_of(std::int64_t value) const;
  /// Call it with each distance between two neighbours in a series.
  void note_distance(std::int64_t ticks);

  [[nodiscard]] std::int64_t step() const;
  /// About how long a period is; 1 for numbered ones.
  [[nodiscard]] double period_days() const;
  /// The periods that the times from `from` to before `to` touch, as a half-open range, where the
  /// period 0 is at `origin`. A date is the start of its period.
  [[nodiscard]] std::pair<std::int64_t, std::int64_t> periods_of(Time from, Time to,
                                                                 std::int64_t origin) const;
  /// Written the ISO way, to the data's precision.
  [[nodiscard]] std::string label(std::int64_t tick) const;
  /// 12 for months, 7 for days, and so on; 1 where there is none.
  [[nodiscard]] std::size_t usual_season() const;
  /// All that the dates imply, whole or not: for days, the week and the year.
  [[nodiscard]] std::vector<double> implied_seasons() const;
  /// "months", "3 hours", "numbered periods".
  [[nodiscard]] std::string describe() const;

 private:
  enum class Tick : std::uint8_t { number, month, working_day, second };

  Tick tick_ = Tick::number;
  TimeUnit precision_ = TimeUnit::year;
  std::int64_t distance_ = 0;  ///< the greatest common divisor so far
  int day_of_month_ = 1;       ///< 31 is the month's end
  Time time_of_day_ = 0;
};

}  // namespace forecastle::tables
