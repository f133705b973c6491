// Business calendars, whose periods are no multiple of a unit of time: fiscal years such as 4-4-5,
// half months, working days and opening hours.
#pragma once

#include <vector>

#include "base/period.hpp"

namespace forecastle::base {

inline constexpr Time day_length = 86'400;
inline constexpr Time week_length = 7 * day_length;
inline constexpr Time first_monday = 4 * day_length;

[[nodiscard]] constexpr std::int64_t floor_divide(std::int64_t a, std::int64_t b) {
  return (a / b) - (a % b < 0 ? 1 : 0);
}

/// The start of the given day of a month, or of its last day if the month is shorter. Months count
/// from January 1970.
[[nodiscard]] Time day_in_month(std::int64_t month, int day);
/// The first day with that weekday, at or after `time`. Monday is 1.
[[nodiscard]] Time next_weekday(Time time, int weekday);

/// Whether the clocks change for summer time at this hour in Europe, North America or Australia.
/// `shown_twice` asks for the hour that repeats when summer time ends. Otherwise the question is
/// about the hour that is skipped when it starts.
[[nodiscard]] bool is_clock_change(Time time, bool shown_twice);

/// An endless, numbered sequence of times.
class Schedule {
 public:
  virtual ~Schedule() = default;

  [[nodiscard]] virtual Time time_of(std::int64_t number) const = 0;
  /// The number of the last time in the sequence that is not after `time`.
  [[nodiscard]] virtual std::int64_t number_of(Time time) const = 0;
  /// The season lengths: how many periods make a day, a week or a year, for those that are seasons.
  [[nodiscard]] virtual std::vector<double> seasons() const = 0;
  /// A regular period of about the same length as the schedule's own.
  [[nodiscard]] virtual Period nominal() const = 0;
  /// The name of one period, such as "half month".
  [[nodiscard]] virtual std::string name() const = 0;
};

/// Fiscal years of 52 weeks. A year gets a 53rd week when its end would otherwise drift too far
/// from its nominal date.
class FiscalYear : public Schedule {
 public:
  struct Rule {
    std::vector<int> weeks;  ///< the number of weeks in each period
    int weekday = 1;         ///< the weekday on which periods start
    /// A year starts within the seven days that begin `days_after` days after the last day of
    /// `month`.
    int month = 12;
    int days_after = -2;
    /// The period that gets the 53rd week, counted back from the last.
    std::size_t long_period = 0;
    std::optional<Time> fixed_start;  ///< the start of any one year, if no year has a 53rd week
  };

  explicit FiscalYear(Rule rule) : rule_(std::move(rule)) {}

  /// The weeks in each period of "4-4-5", "4-5-4", "5-4-4" or "13 periods". Empty for any other
  /// name.
  [[nodiscard]] static std::vector<int> weeks_named(std::string_view name);

  [[nodiscard]] Time time_of(std::int64_t number) const override;
  [[nodiscard]] std::int64_t number_of(Time time) const override;
  [[nodiscard]] std::vector<double> seasons() const override {
    return {static_cast<double>(rule_.weeks.size())};
  }
  [[nodiscard]] Period nominal() const override;
  [[nodiscard]] std::string name() const override;

  [[nodiscard]] const Rule& rule() const { return rule_; }
  /// The ratio of a period's length to its usual length. It exceeds 1 only for a period that has
  /// the 53rd week.
  [[nodiscard]] double stretch(std::int64_t number) const;
  /// The start of a period, where periods count from 1. A fiscal year is named after the calendar
  /// year in which it ends. One that ends in January or February is named after the year before, as
  /// retailers do.
  [[nodiscard]] std::optional<Time> start_of_period(std::int64_t year, std::int64_t period) const;

 private:
  [[nodiscard]] Time year_start(std::int64_t year) const;

  Rule rule_;
};

/// Periods that start on two fixed days of each month.
class HalfMonths : public Schedule {
 public:
  explicit HalfMonths(int first = 1, int second = 16) : first_(first), second_(second) {}

  [[nodiscard]] Time time_of(std::int64_t number) const override;
  [[nodiscard]] std::int64_t number_of(Time time) const override;
  [[nodiscard]] std::vector<double> seasons() const override { return {24}; }
  [[nodiscard]] Period nominal() const override { return {TimeUnit::day, 15}; }
  [[nodiscard]] std::string name() const override { return "half month"; }

 private:
  int first_;
  int second_;
};

/// Periods that start at the same times in every week, such as working days or opening hours.
class WeeklySlots : public Schedule {
 public:
  /// `slots` are the starts of the periods, in seconds from the start of Monday, in ascending
  /// order.
  explicit WeeklySlots(std::vector<Time> slots) : slots_(std::move(slots)) {}
  [[nodiscard]] static WeeklySlots working_days(Time time_of_day = 0);

  [[nodiscard]] Time time_of(std::int64_t number) const override;
  [[nodiscard]] std::int64_t number_of(Time time) const override;
  [[nodiscard]] std::vector<double> seasons() const override;
  [[nodiscard]] Period nominal() const override;
  [[nodiscard]] std::string name() const override;

 private:
  std::vector<Time> slots_;
};

}  // namespace forecastle::base
