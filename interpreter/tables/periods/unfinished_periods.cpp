#include "tables/periods/unfinished_periods.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/schedule.hpp"
#include "base/text.hpp"

namespace forecastle::tables {
namespace {

base::Time quantile_of(std::vector<base::Time> values, double share) {
  const auto at =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, at);
  return *at;
}

/// `idle` has, for each period, the time without a row at one of its edges, and `gaps` has the
/// times between rows. Returns whether the last period's idle time is too long to be an accident or
/// a weekend. The threshold is capped so that one long closure in the past cannot hide a cut. A
/// shortfall of under 4% of the period's `length` is ignored.
bool is_cut_short(std::vector<base::Time> idle, const std::vector<base::Time>& gaps,
                  base::Time length, bool checks_short_tables) {
  if (idle.size() < 3) return checks_short_tables && idle.back() > 4 * std::ranges::max(gaps);
  const base::Time last = idle.back();
  idle.pop_back();
  const base::Time long_gap = quantile_of(gaps, 0.95);
  const base::Time usual = std::max({long_gap, 3 * quantile_of(idle, 0.5) / 2,
                                     std::min(3 * quantile_of(idle, 1) / 2, 5 * long_gap)});
  return last > usual && last - quantile_of(gaps, 0.5) > length / 25;
}

}  // namespace

WholePeriods find_whole_periods(std::vector<base::Time> times, base::Period unit,
                                std::optional<base::Time> origin, const TableOptions& options,
                                bool checks_short_tables) {
  if (times.empty() || base::same_word(options.unfinished, "keep")) return {};
  const base::Time anchor = origin.value_or(base::start_of(unit.unit, std::ranges::min(times)));
  const auto period_of = [&](base::Time time) {
    const std::int64_t number = unit.number_of(anchor, time);
    return std::pair(unit.after(anchor, number), unit.after(anchor, number + 1));
  };
  const auto [start, end] = period_of(times[0]);
  const base::TimeUnit grain =
      end - start > base::day_length ? base::TimeUnit::day : base::TimeUnit::minute;
  for (base::Time& time : times) time = base::start_of(grain, time);
  std::ranges::sort(times);
  times.erase(std::ranges::unique(times).begin(), times.end());

  std::vector<base::Time> gaps;
  for (std::size_t k = 1; k < times.size(); ++k) gaps.push_back(times[k] - times[k - 1]);
  if (gaps.empty()) return {};
  const base::Time usual_gap = quantile_of(gaps, 0.5);
  std::vector<base::Time> heads;
  std::vector<base::Time> tails;
  std::pair<base::Time, base::Time> period{INT64_MIN, INT64_MIN};
  for (const base::Time time : times) {
    if (time >= period.second) {
      period = period_of(time);
      heads.push_back(time - period.first + usual_gap);
      tails.emplace_back();
    }
    tails.back() = period.second - time;
  }
  // With only one date in each period, the dates cannot show how much of a period is covered.
  if (tails.size() == times.size()) return {};
  std::ranges::reverse(heads);

  WholePeriods whole;
  const auto tell = [&](const char* verb, base::Time time, const char* fate) {
    whole.notes.push_back(fmt::format("the rows {} at {}, so {} ({} takes it as whole)", verb,
                                      base::format_time(time, base::iso_format(grain)), fate,
                                      options.spelled("unfinished", "keep")));
  };
  if (is_cut_short(heads, gaps, end - start, checks_short_tables)) {
    whole.from = period_of(times[0]).second;
    tell("start", times[0], "the first period is incomplete, and is left out");
  }
  if (is_cut_short(tails, gaps, end - start, checks_short_tables)) {
    whole.until = period.first;
    tell("stop", times.back(), "the last period is incomplete, and is left out of the history");
  } else if (3 * (tails.back() - std::ranges::min(gaps)) > end - start) {
    // Over a third of the last period has no rows, but the rows are too few or too sparse to prove
    // that it was cut.
    whole.notes.push_back(fmt::format(
        "the rows stop at {}, so the last period may be incomplete; if it is, leave its rows out",
        base::format_time(times.back(), base::iso_format(grain))));
  }
  return whole;
}

}  // namespace forecastle::tables
