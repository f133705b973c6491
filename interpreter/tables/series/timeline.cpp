#include "tables/series/timeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "forecastle/forecast_options.hpp"

namespace forecastle::tables {
namespace {

constexpr Period one_month{TimeUnit::month};
constexpr Period one_day{TimeUnit::day};
constexpr Period one_week{TimeUnit::week};
constexpr Time day_seconds = 86'400;
constexpr Time a_monday = 4 * day_seconds;
constexpr int working_days = 5;

/// That day of a month, or its last day where it has fewer.
Time day_in_month(std::int64_t month, int day) {
  return std::min(one_day.after(one_month.after(0, month), day - 1),
                  one_month.after(0, month + 1) - day_seconds);
}

}  // namespace

Timeline::Timeline(std::span<const Stamp> stamps, std::optional<TimeUnit> unit) {
  if (stamps.empty() || !stamps[0].precision) return;
  time_of_day_ = stamps[0].value - start_of(TimeUnit::day, stamps[0].value);
  bool is_same_time = true;
  bool is_month_end = true;
  std::set<int> weekdays;
  for (const Stamp& stamp : stamps) {
    precision_ = std::max(precision_, stamp.precision.value_or(precision_));
    day_of_month_ = std::max(day_of_month_, time_field(stamp.value, 'd').value_or(1));
    weekdays.insert(time_field(stamp.value, 'w').value_or(1));
    is_same_time =
        is_same_time && stamp.value - start_of(TimeUnit::day, stamp.value) == time_of_day_;
    is_month_end = is_month_end && time_field(stamp.value + day_seconds, 'd') == 1;
  }
  if (is_month_end) day_of_month_ = 31;
  const auto is_on_the_day = [&](const Stamp& stamp) {
    return day_in_month(one_month.number_of(0, stamp.value), day_of_month_) + time_of_day_ ==
           stamp.value;
  };
  const bool tells_months =
      precision_ < TimeUnit::week || (precision_ > TimeUnit::week && stamps.size() > 1);
  const auto [first, last] = std::ranges::minmax(stamps, {}, &Stamp::value);
  // Five weekdays, and a weekend between them that no series has a row for.
  const bool skips_weekends =
      weekdays.size() == working_days && *weekdays.rbegin() == working_days &&
      one_week.number_of(a_monday, first.value) < one_week.number_of(a_monday, last.value);
  tick_ = Tick::second;
  if (is_same_time && skips_weekends) tick_ = Tick::working_day;
  if (tells_months && std::ranges::all_of(stamps, is_on_the_day)) tick_ = Tick::month;
  if (!unit) return;
  tick_ = *unit < TimeUnit::week ? Tick::month : Tick::second;
  distance_ = tick_of(Period{*unit}.after(0, 1));
}

std::int64_t Timeline::tick_of(std::int64_t value) const {
  if (tick_ == Tick::month) return one_month.number_of(0, value);
  if (tick_ != Tick::working_day) return value;
  return (working_days * one_week.number_of(a_monday, value)) + time_field(value, 'w').value_or(1) -
         1;
}

void Timeline::note_distance(std::int64_t ticks) { distance_ = std::gcd(distance_, ticks); }

std::int64_t Timeline::step() const {
  if (distance_ > 0) return distance_;
  // No series has two rows.
  if (tick_ == Tick::number || tick_ == Tick::working_day) return 1;
  return std::max<std::int64_t>(1, tick_of(Period{precision_}.after(0, 1)));
}

double Timeline::period_days() const {
  constexpr double month_days = 30;
  const auto steps = static_cast<double>(step());
  return tick_ == Tick::month    ? steps * month_days
         : tick_ == Tick::second ? steps / day_seconds
                                 : 1;
}

std::pair<std::int64_t, std::int64_t> Timeline::periods_of(Time from, Time to,
                                                           std::int64_t origin) const {
  const auto floor_of = [&](std::int64_t tick) {
    return ((tick - origin) / step()) - ((tick - origin) % step() < 0 ? 1 : 0);
  };
  if (period_days() > 1) return {floor_of(tick_of(from)), floor_of(tick_of(to - 1)) + 1};
  // Days and hours count where their own stamps lie within the times.
  const auto first_from = [&](Time time) {
    while (tick_ == Tick::working_day && time_field(time, 'w') > working_days) time += day_seconds;
    return floor_of(tick_of(time) - 1) + 1;
  };
  return {first_from(from), first_from(to)};
}

std::string Timeline::label(std::int64_t tick) const {
  if (tick_ == Tick::number) return std::to_string(tick);
  Time time = tick;
  if (tick_ == Tick::month) time = day_in_month(tick, day_of_month_) + time_of_day_;
  if (tick_ == Tick::working_day) {
    const std::int64_t weekday = ((tick % working_days) + working_days) % working_days;
    time = one_week.after(a_monday, (tick - weekday) / working_days) + (weekday * day_seconds) +
           time_of_day_;
  }
  return format_time(time, iso_format(precision_));
}

std::size_t Timeline::usual_season() const {
  constexpr std::int64_t weeks = 52;
  std::int64_t cycle = step() < day_seconds       ? day_seconds
                       : step() < 7 * day_seconds ? 7 * day_seconds
                                                  : weeks * 7 * day_seconds;
  if (step() < 60) cycle = 60;
  if (tick_ != Tick::second)
    cycle = tick_ == Tick::month ? 12 : tick_ == Tick::working_day ? working_days : 1;
  return static_cast<std::size_t>(cycle % step() == 0 ? cycle / step() : 1);
}

std::vector<double> Timeline::implied_seasons() const {
  constexpr double weeks_in_a_year = 365.25 / 7;
  if (tick_ == Tick::second) return forecastle::implied_seasons(static_cast<double>(step()));
  const auto usual = static_cast<double>(usual_season());
  if (usual == 1) return {};
  if (tick_ == Tick::month) return {usual};
  return {usual, usual * weeks_in_a_year};
}

std::string Timeline::describe() const {
  const auto times = [](std::int64_t count, std::string_view unit) {
    return count == 1 ? fmt::format("{}s", unit) : fmt::format("steps of {} {}s", count, unit);
  };
  if (tick_ == Tick::number) return times(step(), "numbered period");
  if (tick_ == Tick::working_day) return times(step(), "working day");
  for (auto unit = tick_ == Tick::month ? TimeUnit::year : TimeUnit::week;;
       unit = static_cast<TimeUnit>(static_cast<int>(unit) + 1)) {
    const std::int64_t length = tick_of(Period{unit}.after(0, 1));
    if (step() % length == 0) return times(step() / length, name_of(unit));
  }
}

}  // namespace forecastle::tables
