// Infers the frequency of a column of dates or period numbers, and continues it into the future.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/period_names.hpp"
#include "forecastle/series_calendar.hpp"
#include "tables/periods/date_patterns.hpp"

namespace forecastle::tables {

/// A date, or the number of a period.
struct Stamp {
  std::int64_t value = 0;
  std::optional<base::TimeUnit> precision;  ///< empty for a period number
};

/// Parses an ISO date if `is_date`, and otherwise a whole number.
[[nodiscard]] std::optional<Stamp> stamp_named(std::string_view label, bool is_date);

/// Maps stamps to integers called ticks. A tick is a month, a period of a business calendar, a
/// second, or the period number itself. Consecutive periods of a series are step() ticks apart.
class Timeline {
 public:
  /// `stamps` are the distinct stamps of a file, and are all dates or all numbers. With a `unit`,
  /// they are the starts of such periods, and the step is one unit. Times of the week that never
  /// have a stamp are taken as closed and do not count as periods, unless `keeps_closed_times` is
  /// set.
  explicit Timeline(std::span<const Stamp> stamps, std::optional<base::TimeUnit> unit = {},
                    bool keeps_closed_times = false);
  explicit Timeline(base::PeriodNames names) : names_(std::move(names)) {}

  [[nodiscard]] const std::optional<base::PeriodNames>& names() const { return names_; }
  /// The inverse of label(). Returns nothing for a label of another kind.
  [[nodiscard]] std::optional<std::int64_t> tick_named(std::string_view label) const;
  /// The ratio of a period's length to its usual length. It exceeds 1 only for a period with a 53rd
  /// week.
  [[nodiscard]] double stretch(std::int64_t tick) const;
  [[nodiscard]] bool has_long_years() const { return fiscal_ && !fiscal_->rule().fixed_start; }
  /// The time of a tick, if periods are shorter than a day and so can be affected by summer time.
  [[nodiscard]] std::optional<base::Time> clock_time(std::int64_t tick) const;
  /// Whether the tick lies in the hour that the clocks skip when summer time starts.
  [[nodiscard]] bool is_skipped_hour(std::int64_t tick) const;

  [[nodiscard]] bool has_dates() const { return tick_ != Tick::number; }

  [[nodiscard]] std::int64_t tick_of(std::int64_t value) const;
  /// Records the distance between two consecutive rows of a series. The step is the greatest common
  /// divisor of all such distances.
  void note_distance(std::int64_t ticks);

  [[nodiscard]] std::int64_t step() const;
  /// Whether the stamps are months or fiscal periods, as opposed to days or times of day.
  [[nodiscard]] bool has_coarse_ticks() const {
    return tick_ == Tick::month || (schedule_ && period_days() > 1);
  }
  /// The fraction of the periods between the first and the last tick that have a tick. The periods
  /// are as long as the ticks' greatest common step.
  [[nodiscard]] static double coverage(std::vector<std::int64_t> ticks);
  /// The approximate length of a period in days. It is 1 for numbered periods.
  [[nodiscard]] double period_days() const;
  /// The half-open range of periods that overlap the times [from, to). Period 0 is at the tick
  /// `origin`, and a date marks the start of its period.
  [[nodiscard]] std::pair<std::int64_t, std::int64_t> periods_of(base::Time from, base::Time to,
                                                                 std::int64_t origin) const;
  /// The midnight at which a period of several days starts. A month starts on its first day,
  /// whichever day labels it.
  [[nodiscard]] base::Time period_start(std::int64_t tick) const;
  /// A tick as text. A date is in ISO form, to the precision of the data.
  [[nodiscard]] std::string label(std::int64_t tick) const;
  /// The main seasonal period: 12 for months, 7 for days, and so on. It is 1 if there is none.
  [[nodiscard]] std::size_t usual_season() const;
  /// All the seasonal periods that the frequency implies, which need not be whole. For days they
  /// are the week and the year.
  [[nodiscard]] std::vector<double> implied_seasons() const;
  /// The calendar of `before` periods up to the one at `last_tick`, which gets the number -1, and
  /// of `after` periods beyond it. It is unknown if the periods have no dates.
  [[nodiscard]] SeriesCalendar calendar(std::int64_t last_tick, std::int64_t before,
                                        std::int64_t after) const;
  /// The frequency in words, such as "months", "steps of 3 hours" or "numbered periods".
  [[nodiscard]] std::string describe() const;

 private:
  enum class Tick : std::uint8_t { number, month, schedule, second };

  void find_pattern(std::span<const Stamp> stamps, bool keeps_closed_times);
  [[nodiscard]] base::Time time_of(std::int64_t tick) const;

  Tick tick_ = Tick::number;
  base::TimeUnit precision_ = base::TimeUnit::year;
  std::int64_t distance_ = 0;  ///< the greatest common divisor of the distances so far
  MonthlyDay monthly_day_;
  std::shared_ptr<const base::Schedule> schedule_;
  std::shared_ptr<const base::FiscalYear> fiscal_;  ///< `schedule_` again, if it is a fiscal year
  std::optional<base::PeriodNames> names_;
  base::Time time_of_day_ = 0;
};

}  // namespace forecastle::tables
