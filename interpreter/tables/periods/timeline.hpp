// The frequency of a column of dates or period numbers, and the periods that follow.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/period_names.hpp"
#include "tables/periods/date_patterns.hpp"

namespace forecastle::tables {

/// A date, or else the number of a period.
struct Stamp {
  std::int64_t value = 0;
  std::optional<TimeUnit> precision;  ///< nothing for a number
};

/// From an ISO date, or from a whole number.
[[nodiscard]] std::optional<Stamp> stamp_named(std::string_view label, bool is_date);

/// Counts stamps in ticks: months, a schedule's periods, seconds, or the numbers themselves. A
/// series' periods lie `step` ticks apart.
class Timeline {
 public:
  /// Takes all the distinct stamps of a file, which are all dates or all numbers. With a
  /// unit, they are starts of such periods and the step is one of those.
  /// Times of the week that never have a stamp are no periods, unless `keeps_closed_times`.
  explicit Timeline(std::span<const Stamp> stamps, std::optional<TimeUnit> unit = {},
                    bool keeps_closed_times = false);
  explicit Timeline(PeriodNames names) : names_(std::move(names)) {}

  [[nodiscard]] const std::optional<PeriodNames>& names() const { return names_; }
  /// Of a label as label() writes it. Nothing for one of another kind.
  [[nodiscard]] std::optional<std::int64_t> tick_named(std::string_view label) const;
  /// A period's length over its usual one: more than 1 only with a 53rd week.
  [[nodiscard]] double stretch(std::int64_t tick) const;
  [[nodiscard]] bool has_long_years() const { return fiscal_ && !fiscal_->rule().fixed_start; }
  /// The time of a tick, if periods are shorter than a day and so can be affected by summer time.
  [[nodiscard]] std::optional<Time> clock_time(std::int64_t tick) const;
  /// Whether the tick lies in the hour that the clocks skip when summer time starts.
  [[nodiscard]] bool is_skipped_hour(std::int64_t tick) const;

  [[nodiscard]] bool has_dates() const { return tick_ != Tick::number; }

  [[nodiscard]] std::int64_t tick_of(std::int64_t value) const;
  /// Call it with each distance between two neighbours in a series.
  void note_distance(std::int64_t ticks);

  [[nodiscard]] std::int64_t step() const;
  /// Whether the stamps are months or a company's periods, and not days or times.
  [[nodiscard]] bool has_coarse_ticks() const {
    return tick_ == Tick::month || (schedule_ && period_days() > 1);
  }
  /// The part of the periods from the first tick to the last, at their greatest common step, that
  /// have one.
  [[nodiscard]] static double fullness(std::vector<std::int64_t> ticks);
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
  enum class Tick : std::uint8_t { number, month, schedule, second };

  void find_pattern(std::span<const Stamp> stamps, bool keeps_closed_times);
  [[nodiscard]] Time time_of(std::int64_t tick) const;

  Tick tick_ = Tick::number;
  TimeUnit precision_ = TimeUnit::year;
  std::int64_t distance_ = 0;  ///< the greatest common divisor so far
  MonthlyDay monthly_day_;
  std::shared_ptr<const Schedule> schedule_;
  std::shared_ptr<const FiscalYear> fiscal_;  ///< the same, if it is one
  std::optional<PeriodNames> names_;
  Time time_of_day_ = 0;
};

}  // namespace forecastle::tables
