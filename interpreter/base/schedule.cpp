#include "base/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"

namespace forecastle::base {

Time day_in_month(std::int64_t month, int day) {
  constexpr Period one_month{TimeUnit::month};
  return std::min(one_month.after(0, month) + ((day - 1) * day_length),
                  one_month.after(0, month + 1) - day_length);
}

Time next_weekday(Time time, int weekday) {
  return time + (((weekday - time_field(time, 'w').value_or(1) + 7) % 7) * day_length);
}

bool is_clock_change(Time time, bool shown_twice) {
  const auto field = [&](char letter) { return time_field(time, letter).value_or(0); };
  if (field('w') != 7 || field('H') < 1 || field('H') > 3) return false;
  const auto is_sunday = [&](int month, int first_day) {
    return field('m') == month && field('d') >= first_day && field('d') < first_day + 7;
  };
  return shown_twice ? is_sunday(10, 25) || is_sunday(11, 1) || is_sunday(4, 1)
                     : is_sunday(3, 25) || is_sunday(3, 8) || is_sunday(10, 1);
}

std::vector<int> FiscalYear::weeks_named(std::string_view name) {
  std::vector<int> weeks;
  if (same_word(name, "13 periods")) weeks.assign(13, 4);
  while (is_one_of(name, "4-4-5 4-5-4 5-4-4") && weeks.size() < 12)
    weeks.push_back(name[2 * (weeks.size() % 3)] - '0');
  return weeks;
}

// Year 0 starts near the end of the rule's month in 1970.
Time FiscalYear::year_start(std::int64_t year) const {
  if (rule_.fixed_start) return *rule_.fixed_start + (year * 52 * week_length);
  return next_weekday(
      day_in_month((12 * year) + rule_.month - 1, 31) + (rule_.days_after * day_length),
      rule_.weekday);
}

// Periods after the long one are counted back from the year's end.
Time FiscalYear::time_of(std::int64_t number) const {
  const std::int64_t year = floor_divide(number, std::ssize(rule_.weeks));
  const auto period = static_cast<std::size_t>(number - (year * std::ssize(rule_.weeks)));
  Time time = period + rule_.long_period < rule_.weeks.size()
                  ? year_start(year)
                  : year_start(year + 1) - (52 * week_length);
  for (std::size_t k = 0; k < period; ++k) time += rule_.weeks[k] * week_length;
  return time;
}

std::int64_t FiscalYear::number_of(Time time) const {
  const Time year_length = rule_.fixed_start ? 52 * week_length : 31'556'952;
  std::int64_t number =
      floor_divide((time - year_start(0)) * std::ssize(rule_.weeks), year_length) + 2;
  while (time_of(number) > time) --number;
  return number;
}

Period FiscalYear::nominal() const {
  return rule_.weeks.size() == 12 ? Period{TimeUnit::month} : Period{TimeUnit::week, 4};
}

// Without a 53rd week nothing shows where a quarter starts, so the three patterns cannot be told
// apart.
std::string FiscalYear::name() const {
  if (rule_.weeks.size() == 12 && rule_.fixed_start) return "4-4-5 period";
  return rule_.weeks.size() == 12
             ? fmt::format("{}-{}-{} period", rule_.weeks[0], rule_.weeks[1], rule_.weeks[2])
             : "four-week period";
}

double FiscalYear::stretch(std::int64_t number) const {
  const std::int64_t period =
      number - (floor_divide(number, std::ssize(rule_.weeks)) * std::ssize(rule_.weeks));
  return static_cast<double>(time_of(number + 1) - time_of(number)) /
         static_cast<double>(rule_.weeks[static_cast<std::size_t>(period)] * week_length);
}

std::optional<Time> FiscalYear::start_of_period(std::int64_t year, std::int64_t period) const {
  if (period < 1 || period > std::ssize(rule_.weeks)) return std::nullopt;
  return time_of(((year - (rule_.month <= 2 ? 1970 : 1971)) * std::ssize(rule_.weeks)) + period -
                 1);
}

Time HalfMonths::time_of(std::int64_t number) const {
  return day_in_month(floor_divide(number, 2), number % 2 == 0 ? first_ : second_);
}

std::int64_t HalfMonths::number_of(Time time) const {
  std::int64_t number = (2 * Period{TimeUnit::month}.number_of(0, time)) + 1;
  while (time_of(number) > time) --number;
  return number;
}

WeeklySlots WeeklySlots::working_days(Time time_of_day) {
  std::vector<Time> slots;
  for (Time day = 0; day < 5; ++day) slots.push_back((day * day_length) + time_of_day);
  return WeeklySlots(std::move(slots));
}

Time WeeklySlots::time_of(std::int64_t number) const {
  const std::int64_t week = floor_divide(number, std::ssize(slots_));
  return first_monday + (week * week_length) +
         slots_[static_cast<std::size_t>(number - (week * std::ssize(slots_)))];
}

std::int64_t WeeklySlots::number_of(Time time) const {
  const std::int64_t week = floor_divide(time - first_monday, week_length);
  return (week * std::ssize(slots_)) +
         (std::ranges::upper_bound(slots_, time - first_monday - (week * week_length)) -
          slots_.begin()) -
         1;
}

// The day is a season only if all open days have the same number of slots.
std::vector<double> WeeklySlots::seasons() const {
  std::map<Time, double> in_day;
  for (const Time slot : slots_) ++in_day[slot / day_length];
  const auto week = static_cast<double>(slots_.size());
  if (in_day.size() == slots_.size()) return {week, week * (365.25 / 7)};
  const double day = in_day.begin()->second;
  if (day < week && std::ranges::all_of(in_day, [&](const auto& one) { return one.second == day; }))
    return {day, week};
  return {week};
}

Period WeeklySlots::nominal() const {
  Time shortest = day_length;
  for (std::size_t k = 1; k < slots_.size(); ++k)
    shortest = std::min(shortest, slots_[k] - slots_[k - 1]);
  return shortest == day_length ? Period{TimeUnit::day} : Period{TimeUnit::second, shortest};
}

std::string WeeklySlots::name() const {
  return nominal().unit == TimeUnit::day ? "working day" : "opening hour";
}

}  // namespace forecastle::base
