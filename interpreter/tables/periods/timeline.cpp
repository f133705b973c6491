#include "tables/periods/timeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include <utility>
#include "base/numbers.hpp"
#include "forecastle/forecast_options.hpp"

namespace forecastle::tables {
namespace {

constexpr base::Period one_month{base::TimeUnit::month};
constexpr std::size_t working_days = 5;

}  // namespace

std::optional<Stamp> stamp_named(std::string_view label, bool is_date) {
  if (is_date) {
    const std::optional<base::Date> date = base::parse_iso_date(label);
    return date ? std::optional(Stamp{date->time, date->precision}) : std::nullopt;
  }
  const double number = base::parse_number(label).value_or(base::undefined);
  return base::is_whole(number) && std::abs(number) < 1e15
             ? std::optional(Stamp{static_cast<std::int64_t>(number)})
             : std::nullopt;
}

Timeline::Timeline(std::span<const Stamp> stamps, std::optional<base::TimeUnit> unit,
                   bool keeps_closed_times) {
  if (stamps.empty() || !stamps[0].precision) return;
  time_of_day_ = stamps[0].value - base::start_of(base::TimeUnit::day, stamps[0].value);
  bool is_same_time = true;
  bool is_month_end = true;
  int day_of_month = 1;
  std::set<int> weekdays;
  for (const Stamp& stamp : stamps) {
    precision_ = std::max(precision_, stamp.precision.value_or(precision_));
    day_of_month = std::max(day_of_month, base::time_field(stamp.value, 'd').value_or(1));
    weekdays.insert(base::time_field(stamp.value, 'w').value_or(1));
    is_same_time = is_same_time &&
                   stamp.value - base::start_of(base::TimeUnit::day, stamp.value) == time_of_day_;
    is_month_end = is_month_end && base::time_field(stamp.value + base::day_length, 'd') == 1;
  }
  if (is_month_end) day_of_month = 31;
  monthly_day_ = [day_of_month](std::int64_t month) {
    return base::day_in_month(month, day_of_month);
  };
  const auto is_on_the_day = [&](const Stamp& stamp) {
    return monthly_day_(one_month.number_of(0, stamp.value)) + time_of_day_ == stamp.value;
  };
  const bool tells_months =
      precision_ < base::TimeUnit::week || (precision_ > base::TimeUnit::week && stamps.size() > 1);
  const auto [first, last] = std::ranges::minmax(stamps, {}, &Stamp::value);
  // The data is in working days if it has all five weekdays, and spans a weekend without having a
  // row in one.
  const bool skips_weekends = weekdays.size() == working_days &&
                              std::cmp_equal(*weekdays.rbegin(), working_days) &&
                              base::start_of(base::TimeUnit::week, first.value) <
                                  base::start_of(base::TimeUnit::week, last.value);
  tick_ = Tick::second;
  if (unit) {
    if (*unit < base::TimeUnit::week) tick_ = Tick::month;
    distance_ = tick_of(base::Period{*unit}.after(0, 1));
    return;
  }
  if (tells_months && std::ranges::all_of(stamps, is_on_the_day)) {
    tick_ = Tick::month;
    return;
  }
  find_pattern(stamps, keeps_closed_times);
  if (tick_ == Tick::month) return;
  if (!schedule_ && is_same_time && skips_weekends)
    schedule_ = std::make_shared<base::WeeklySlots>(base::WeeklySlots::working_days(time_of_day_));
  if (schedule_) tick_ = Tick::schedule;
}

// Looks for a business calendar, unless the dates already fill 90% of the periods at their common
// step.
void Timeline::find_pattern(std::span<const Stamp> stamps, bool keeps_closed_times) {
  std::vector<base::Time> times;
  for (const Stamp& stamp : stamps) times.push_back(stamp.value);
  std::ranges::sort(times);
  times.erase(std::ranges::unique(times).begin(), times.end());
  if (coverage(times) >= 0.9) return;
  MonthlyDay day = find_monthly_day(times, 0);
  if (!day) schedule_ = fiscal_ = find_fiscal_year(times);
  if (!day && !schedule_) day = find_monthly_day(times, times.size() / 3);
  if (day) {
    tick_ = Tick::month;
    monthly_day_ = std::move(day);
    return;
  }
  if (!schedule_) schedule_ = find_half_months(times);
  if (!schedule_ && !keeps_closed_times) schedule_ = find_opening_times(times);
}

std::int64_t Timeline::tick_of(std::int64_t value) const {
  if (tick_ == Tick::month) return one_month.number_of(0, value);
  return schedule_ ? schedule_->number_of(value) : value;
}

base::Time Timeline::time_of(std::int64_t tick) const {
  if (tick_ == Tick::month) return monthly_day_(tick) + time_of_day_;
  return schedule_ ? schedule_->time_of(tick) : tick;
}

std::optional<std::int64_t> Timeline::tick_named(std::string_view label) const {
  if (names_) return names_->number_of(label);
  const std::optional<Stamp> stamp = stamp_named(label, has_dates());
  return stamp ? std::optional(tick_of(stamp->value)) : std::nullopt;
}

// The dates may be the first or the last days of their periods. Mondays are taken as first days. So
// are Sundays, unless the year ends on a month's last Sunday or on the Sunday nearest to its end.
// Any other weekday is a last day.
double Timeline::stretch(std::int64_t tick) const {
  if (!fiscal_ || step() > 1) return 1;
  const base::FiscalYear::Rule& rule = fiscal_->rule();
  const bool are_ends =
      rule.weekday != 1 && (rule.weekday != 7 || rule.days_after == -3 || rule.days_after == -6);
  return fiscal_->stretch(are_ends ? tick - 1 : tick);
}

std::optional<base::Time> Timeline::clock_time(std::int64_t tick) const {
  return tick_ == Tick::second && precision_ > base::TimeUnit::day ? std::optional(tick)
                                                                   : std::nullopt;
}

bool Timeline::is_skipped_hour(std::int64_t tick) const {
  return clock_time(tick) && base::is_clock_change(tick, false);
}

double Timeline::coverage(std::vector<std::int64_t> ticks) {
  std::ranges::sort(ticks);
  ticks.erase(std::ranges::unique(ticks).begin(), ticks.end());
  std::int64_t step = 0;
  for (const std::int64_t tick : ticks) step = std::gcd(step, tick - ticks[0]);
  const std::int64_t periods = step == 0 ? 1 : ((ticks.back() - ticks[0]) / step) + 1;
  return static_cast<double>(ticks.size()) / static_cast<double>(periods);
}

void Timeline::note_distance(std::int64_t ticks) { distance_ = std::gcd(distance_, ticks); }

std::int64_t Timeline::step() const {
  if (distance_ > 0) return distance_;
  // No series has two rows, so the step is one unit of the dates' precision.
  if (tick_ == Tick::number || schedule_) return 1;
  return std::max<std::int64_t>(1, tick_of(base::Period{precision_}.after(0, 1)));
}

double Timeline::period_days() const {
  constexpr double month_days = 30;
  const auto steps = static_cast<double>(step());
  if (schedule_)
    return steps * static_cast<double>(schedule_->nominal().after(0, 1)) / base::day_length;
  return tick_ == Tick::month    ? steps * month_days
         : tick_ == Tick::second ? steps / base::day_length
                                 : 1;
}

std::pair<std::int64_t, std::int64_t> Timeline::periods_of(base::Time from, base::Time to,
                                                           std::int64_t origin) const {
  const auto floor_of = [&](std::int64_t tick) {
    return ((tick - origin) / step()) - ((tick - origin) % step() < 0 ? 1 : 0);
  };
  if (period_days() > 1) return {floor_of(tick_of(from)), floor_of(tick_of(to - 1)) + 1};
  // A day or an hour is included if its own stamp lies in [from, to).
  const auto first_from = [&](base::Time time) { return floor_of(tick_of(time - 1)) + 1; };
  return {first_from(from), first_from(to)};
}

base::Time Timeline::period_start(std::int64_t tick) const {
  return tick_ == Tick::month ? one_month.after(0, tick)
                              : base::start_of(base::TimeUnit::day, time_of(tick));
}

std::string Timeline::label(std::int64_t tick) const {
  if (names_) return names_->label(tick);
  return has_dates() ? base::format_time(time_of(tick), base::iso_format(precision_))
                     : std::to_string(tick);
}

std::size_t Timeline::usual_season() const {
  constexpr std::int64_t weeks = 52;
  std::int64_t cycle = step() < base::day_length       ? base::day_length
                       : step() < 7 * base::day_length ? 7 * base::day_length
                                                       : weeks * 7 * base::day_length;
  if (step() < 60) cycle = 60;
  if (tick_ != Tick::second) cycle = tick_ == Tick::month ? 12 : names_ ? names_->season() : 1;
  if (schedule_) cycle = static_cast<std::int64_t>(schedule_->seasons()[0]);
  return static_cast<std::size_t>(cycle % step() == 0 ? cycle / step() : 1);
}

std::vector<double> Timeline::implied_seasons() const {
  if (tick_ == Tick::second) return forecastle::implied_seasons(static_cast<double>(step()));
  const auto usual = static_cast<double>(usual_season());
  if (usual == 1) return {};
  return schedule_ && step() == 1 ? schedule_->seasons() : std::vector{usual};
}

SeriesCalendar Timeline::calendar(std::int64_t last_tick, std::int64_t before,
                                  std::int64_t after) const {
  if (!has_dates()) return {};
  constexpr double month_days = 365.25 / 12;
  const double days =
      tick_ == Tick::month ? static_cast<double>(step()) * month_days : period_days();
  // The pattern of opening hours shows only in a few weeks of dates. The upper limit keeps a series
  // that ended long ago from costing memory.
  constexpr double pattern_days = 21;
  constexpr std::int64_t most_dates = 1'000'000;
  if (schedule_) before = std::max(before, static_cast<std::int64_t>(pattern_days / days));
  before = std::min(before, most_dates);
  std::vector<std::int64_t> starts;
  for (std::int64_t period = -before; period < std::min(after, most_dates); ++period)
    starts.push_back(time_of(last_tick + ((period + 1) * step())));
  return SeriesCalendar(std::round(days * base::day_length), std::move(starts), -before);
}

std::string Timeline::describe() const {
  const auto times = [](std::int64_t count, std::string_view unit) {
    return count == 1 ? fmt::format("{}s", unit) : fmt::format("steps of {} {}s", count, unit);
  };
  if (tick_ == Tick::number) return times(step(), "numbered period");
  if (schedule_) return times(step(), schedule_->name());
  for (auto unit = tick_ == Tick::month ? base::TimeUnit::year : base::TimeUnit::week;;
       unit = static_cast<base::TimeUnit>(static_cast<int>(unit) + 1)) {
    const std::int64_t length = tick_of(base::Period{unit}.after(0, 1));
    if (step() % length == 0) return times(step() / length, base::name_of(unit));
  }
}

}  // namespace forecastle::tables
