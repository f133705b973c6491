#include "tables/periods/date_patterns.hpp"

#include <algorithm>
#include <set>

namespace forecastle::tables {
namespace {

constexpr std::size_t fewest_for_a_pattern = 6;

bool lies_on(const Schedule& schedule, std::span<const Time> times, double least_fill) {
  const auto periods = [&] {
    return static_cast<double>(schedule.number_of(times.back()) - schedule.number_of(times[0]) + 1);
  };
  return std::ranges::all_of(
             times,
             [&](Time time) { return schedule.time_of(schedule.number_of(time)) == time; }) &&
         static_cast<double>(times.size()) >= least_fill * periods();
}

std::vector<MonthlyDay> monthly_rules() {
  std::vector<MonthlyDay> rules;
  // The working day at or before a day of the month, or at or after it.
  for (const int day : {31, 1, 15, 25, 20, 10, 5, 28}) {
    for (const Time step : {-day_length, day_length}) {
      rules.emplace_back([=](std::int64_t month) {
        Time time = day_in_month(month, day);
        while (time_field(time, 'w') > 5)
          time += day == 1 ? day_length : day == 31 ? -day_length : step;
        return time;
      });
    }
  }
  for (int weekday = 1; weekday <= 7; ++weekday) {
    rules.emplace_back([=](std::int64_t month) {
      return next_weekday(day_in_month(month, 31) - (6 * day_length), weekday);
    });
    for (const int day : {1, 8, 15, 22})
      rules.emplace_back(
          [=](std::int64_t month) { return next_weekday(day_in_month(month, day), weekday); });
  }
  return rules;
}

/// The candidates for the start of a fiscal year, as the `month` and `days_after` of a
/// FiscalYear::Rule. The common rules come first: a year ends on the last given weekday of a month,
/// or on the one nearest to the month's end. Each is tried for dates that end periods and for dates
/// that start them.
std::vector<std::pair<int, int>> year_ends() {
  std::vector<std::pair<int, int>> ends;
  for (const int month : {12, 1, 9, 6, 3, 8, 10, 2, 4, 5, 7, 11}) {
    for (const int days_after : {-3, -6, -2, -5, 1}) ends.emplace_back(month, days_after);
  }
  for (int month = 1; month <= 12; ++month) {
    for (int days_after = -18; days_after <= 12; ++days_after) ends.emplace_back(month, days_after);
  }
  return ends;
}

}  // namespace

MonthlyDay find_monthly_day(std::span<const Time> times, std::size_t most_moved) {
  const auto month_of = [](Time time) { return Period{TimeUnit::month}.number_of(0, time); };
  if (times.size() < fewest_for_a_pattern ||
      std::ranges::adjacent_find(times, {}, month_of) != times.end())
    return {};
  MonthlyDay best;
  for (const MonthlyDay& rule : monthly_rules()) {
    std::size_t moved = 0;
    for (std::size_t k = 0; k < times.size() && moved <= most_moved; ++k) {
      const Time off = std::abs(rule(month_of(times[k])) - start_of(TimeUnit::day, times[k]));
      moved += off > 4 * day_length ? times.size() : off > 0 ? 1 : 0;
    }
    if (moved > most_moved) continue;
    if (moved == 0) return rule;
    best = rule;
    most_moved = moved - 1;
  }
  return best;
}

std::shared_ptr<const FiscalYear> find_fiscal_year(std::span<const Time> times) {
  const auto is_off = [](Time a, Time b) {
    return (b - a) % week_length != 0 || b - a < 4 * week_length;
  };
  if (times.size() < fewest_for_a_pattern ||
      std::ranges::adjacent_find(times, is_off) != times.end())
    return nullptr;
  FiscalYear::Rule rule{.weekday = time_field(times[0], 'w').value_or(1)};
  const auto fits = [&] { return lies_on(FiscalYear(rule), times, 0.7); };
  constexpr std::array patterns{"4-4-5", "4-5-4", "5-4-4", "13 periods"};
  // If the dates include no 53rd week, they cannot show when one is due. Years of exactly 52 weeks
  // are therefore tried first.
  rule.fixed_start = times[0];
  for (const char* pattern : patterns) {
    rule.weeks = FiscalYear::weeks_named(pattern);
    if (fits()) return std::make_shared<FiscalYear>(rule);
  }
  rule.fixed_start.reset();
  for (const auto& [month, days_after] : year_ends()) {
    for (const char* pattern : patterns) {
      for (const std::size_t long_period : {0U, 1U}) {
        rule = {FiscalYear::weeks_named(pattern), rule.weekday, month, days_after, long_period};
        if (fits()) return std::make_shared<FiscalYear>(rule);
      }
    }
  }
  return nullptr;
}

std::shared_ptr<const Schedule> find_half_months(std::span<const Time> times) {
  int first = 31;
  int second = 1;
  for (const Time time : times) {
    first = std::min(first, time_field(time, 'd').value_or(1));
    second = std::max(second, time_field(time, 'd').value_or(1));
  }
  if (times.size() < fewest_for_a_pattern || second - first < 10 || second - first > 20)
    return nullptr;
  const auto schedule = std::make_shared<HalfMonths>(first, second);
  return lies_on(*schedule, times, 0.7) ? schedule : nullptr;
}

// A slow seller may have no row on some weekday for a few weeks by accident, but it would then not
// fill 90% of the other days.
std::shared_ptr<const Schedule> find_opening_times(std::span<const Time> times) {
  std::set<Time> slots;
  for (const Time time : times) slots.insert(time - start_of(TimeUnit::week, time));
  const std::size_t fewest_weeks = slots.size() > 7 ? 2 : 4;
  if (slots.size() < 2 || times.size() < fewest_weeks * slots.size()) return nullptr;
  const auto schedule = std::make_shared<WeeklySlots>(std::vector(slots.begin(), slots.end()));
  return lies_on(*schedule, times, 0.9) ? schedule : nullptr;
}

}  // namespace forecastle::tables
