#include "tables/periods/date_patterns.hpp"

#include <algorithm>
#include <set>

namespace forecastle::tables {
namespace {

constexpr std::size_t fewest_for_a_pattern = 6;

bool lies_on(const base::Schedule& schedule, std::span<const base::Time> times, double least_fill) {
  const auto periods = [&] {
    return static_cast<double>(schedule.number_of(times.back()) - schedule.number_of(times[0]) + 1);
  };
  return std::ranges::all_of(
             times,
             [&](base::Time time) { return schedule.time_of(schedule.number_of(time)) == time; }) &&
         static_cast<double>(times.size()) >= least_fill * periods();
}

std::vector<MonthlyDay> monthly_rules() {
  std::vector<MonthlyDay> rules;
  // The working day at or before a day of the month, or at or after it.
  for (const int day : {31, 1, 15, 25, 20, 10, 5, 28}) {
    for (const base::Time step : {-base::day_length, base::day_length}) {
      rules.emplace_back([=](std::int64_t month) {
        base::Time time = base::day_in_month(month, day);
        while (base::time_field(time, 'w') > 5)
          time += day == 1 ? base::day_length : day == 31 ? -base::day_length : step;
        return time;
      });
    }
  }
  for (int weekday = 1; weekday <= 7; ++weekday) {
    rules.emplace_back([=](std::int64_t month) {
      return base::next_weekday(base::day_in_month(month, 31) - (6 * base::day_length), weekday);
    });
    for (const int day : {1, 8, 15, 22})
      rules.emplace_back([=](std::int64_t month) {
        return base::next_weekday(base::day_in_month(month, day), weekday);
      });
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

MonthlyDay find_monthly_day(std::span<const base::Time> times, std::size_t most_moved) {
  const auto month_of = [](base::Time time) {
    return base::Period{base::TimeUnit::month}.number_of(0, time);
  };
  if (times.size() < fewest_for_a_pattern ||
      std::ranges::adjacent_find(times, {}, month_of) != times.end())
    return {};
  MonthlyDay best;
  for (const MonthlyDay& rule : monthly_rules()) {
    std::size_t moved = 0;
    for (std::size_t k = 0; k < times.size() && moved <= most_moved; ++k) {
      const base::Time off =
          std::abs(rule(month_of(times[k])) - base::start_of(base::TimeUnit::day, times[k]));
      moved += off > 4 * base::day_length ? times.size() : off > 0 ? 1 : 0;
    }
    if (moved > most_moved) continue;
    if (moved == 0) return rule;
    best = rule;
    most_moved = moved - 1;
  }
  return best;
}

std::shared_ptr<const base::FiscalYear> find_fiscal_year(std::span<const base::Time> times) {
  const auto is_off = [](base::Time a, base::Time b) {
    return (b - a) % base::week_length != 0 || b - a < 4 * base::week_length;
  };
  if (times.size() < fewest_for_a_pattern ||
      std::ranges::adjacent_find(times, is_off) != times.end())
    return nullptr;
  base::FiscalYear::Rule rule{.weekday = base::time_field(times[0], 'w').value_or(1)};
  const auto fits = [&] { return lies_on(base::FiscalYear(rule), times, 0.7); };
  constexpr std::array patterns{"4-4-5", "4-5-4", "5-4-4", "13 periods"};
  // If the dates include no 53rd week, they cannot show when one is due. Years of exactly 52 weeks
  // are therefore tried first.
  rule.fixed_start = times[0];
  for (const char* pattern : patterns) {
    rule.weeks = base::FiscalYear::weeks_named(pattern);
    if (fits()) return std::make_shared<base::FiscalYear>(rule);
  }
  rule.fixed_start.reset();
  for (const auto& [month, days_after] : year_ends()) {
    for (const char* pattern : patterns) {
      for (const std::size_t long_period : {0U, 1U}) {
        rule = {base::FiscalYear::weeks_named(pattern), rule.weekday, month, days_after,
                long_period};
        if (fits()) return std::make_shared<base::FiscalYear>(rule);
      }
    }
  }
  return nullptr;
}

std::shared_ptr<const base::Schedule> find_half_months(std::span<const base::Time> times) {
  int first = 31;
  int second = 1;
  for (const base::Time time : times) {
    first = std::min(first, base::time_field(time, 'd').value_or(1));
    second = std::max(second, base::time_field(time, 'd').value_or(1));
  }
  if (times.size() < fewest_for_a_pattern || second - first < 10 || second - first > 20)
    return nullptr;
  const auto schedule = std::make_shared<base::HalfMonths>(first, second);
  return lies_on(*schedule, times, 0.7) ? schedule : nullptr;
}

// A slow seller may have no row on some weekday for a few weeks by accident, but it would then not
// fill 90% of the other days.
std::shared_ptr<const base::Schedule> find_opening_times(std::span<const base::Time> times) {
  std::set<base::Time> slots;
  for (const base::Time time : times)
    slots.insert(time - base::start_of(base::TimeUnit::week, time));
  const std::size_t fewest_weeks = slots.size() > 7 ? 2 : 4;
  if (slots.size() < 2 || times.size() < fewest_weeks * slots.size()) return nullptr;
  const auto schedule =
      std::make_shared<base::WeeklySlots>(std::vector(slots.begin(), slots.end()));
  return lies_on(*schedule, times, 0.9) ? schedule : nullptr;
}

}  // namespace forecastle::tables
