#include "tables/series/event_table.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"

namespace forecastle::tables {
namespace {

// Each day before or after an event is a category of the driver.
constexpr int most_event_days = 24;

base::Time end_of(const Stamp& stamp) {
  return stamp.precision ? base::Period{*stamp.precision}.after(stamp.value, 1) : stamp.value + 1;
}

}  // namespace

EventTable::EventTable(std::unique_ptr<RowSource> source, const SeriesTable& table)
    : SideTable(std::move(source), table) {
  std::optional<std::size_t> name = take("name|event|holiday|campaign|event name|holiday name");
  const auto last = take("last date|last|end date|end|until|to|last day");
  const auto first =
      take_dates("date|ds|first date|first|start date|start|from|" + table.time_heading());
  const auto before = take("before|days before|lower window");
  const auto after = take("after|days after|upper window");
  if (!name && unassigned_.size() == 1) name = take(file_.heading(unassigned_[0]));
  if (!name || !first) {
    throw base::Fault({}, "a table of events needs the columns 'name' and 'date'")
        .at(file_.header_place())
        .with_hint("it may also have 'last date', 'before', 'after', and the history's keys");
  }
  const LabelColumn& labels = file_.want_labels(*name);
  const LabelColumn& firsts = file_.want_labels(*first);
  const LabelColumn& lasts = file_.want_labels(last.value_or(*first));
  const std::vector<double>* befores = before ? &file_.want_numbers(*before) : nullptr;
  const std::vector<double>* afters = after ? &file_.want_numbers(*after) : nullptr;
  read();
  for (const std::size_t column : {*name, *first}) file_.require_key(column);
  const std::vector<Stamp> starts = times_in(*first);
  const std::vector<Stamp> ends = last ? times_in(*last) : starts;
  std::map<std::string, std::size_t> numbers;
  for (std::size_t row = 0; row < file_.row_count(); ++row) {
    const std::string& label = labels.labels[labels.codes[row]];
    const auto [number, is_new] = numbers.try_emplace(base::fold_case(label), names_.size());
    if (is_new) names_.push_back(label);
    const Stamp& start = starts[firsts.codes[row]];
    const base::Time end =
        end_of(lasts.labels[lasts.codes[row]].empty() ? start : ends[lasts.codes[row]]);
    if (end <= start.value)
      throw base::Fault({}, "{} ends before it starts", base::cite(label))
          .at(file_.place_of(row, *last));
    events_.push_back({number->second, start.value, end, days_in(befores, row, before),
                       days_in(afters, row, after)});
  }
}

int EventTable::days_in(const std::vector<double>* days, std::size_t row,
                        std::optional<std::size_t> column) const {
  const Timeline& timeline = table_.timeline();
  if (!timeline.has_dates()) return 0;
  constexpr int week = 7;
  if (days == nullptr || std::isnan((*days)[row]))
    return timeline.period_days() <= 1 ? 2 : timeline.period_days() <= week ? week : 0;
  const double count = std::abs((*days)[row]);
  const int most = timeline.period_days() <= 1 ? most_event_days : 366;
  if (!base::is_whole(count) || count > most) {
    throw base::Fault({}, "{} must be a whole number of days, up to {}",
                      base::cite(file_.heading(*column)), most)
        .at(file_.place_of(row, *column));
  }
  return static_cast<int>(count);
}

// The codes are 1 for the event, 2k for the k-th day before it, and 2k + 1 for the k-th day after
// it.
std::vector<Driver> EventTable::drivers(std::size_t series, std::size_t periods) const {
  if (table_.timeline().period_days() > 1) return shares(series, periods);
  std::vector<Driver> found(names_.size(), {std::vector<double>(periods), true});
  for (const std::size_t row : rows_for(series)) {
    const Event& event = events_[row];
    const auto mark = [&](base::Time from, base::Time to, int code) {
      const auto [first, end] = table_.timeline().periods_of(from, to, table_.tick(series, 0));
      for (std::int64_t t = std::max<std::int64_t>(first, 0);
           t < std::min(end, static_cast<std::int64_t>(periods)); ++t) {
        double& value = found[event.name].values[static_cast<std::size_t>(t)];
        if (value == 0 || code < value) value = code;
      }
    };
    mark(event.first, event.end, 1);
    for (int k = 1; k <= std::max(event.days_before, event.days_after); ++k) {
      const base::Time earlier = event.first - (k * base::day_length);
      const base::Time later = event.end + (k * base::day_length);
      const int code = 2 * k;
      if (k <= event.days_before) mark(earlier, earlier + base::day_length, code);
      if (k <= event.days_after) mark(later - base::day_length, later, code + 1);
    }
  }
  return found;
}

std::vector<Driver> EventTable::shares(std::size_t series, std::size_t periods) const {
  // A day that several rows of one name cover has the least of their categories.
  std::vector<std::map<base::Time, std::size_t>> days(names_.size());
  const Timeline& timeline = table_.timeline();
  const std::int64_t origin = table_.tick(series, 0);
  const base::Time earliest = timeline.period_start(origin);
  const base::Time latest = timeline.period_start(table_.tick(series, periods));
  for (const std::size_t row : rows_for(series)) {
    const Event& event = events_[row];
    const base::Time first = base::start_of(base::TimeUnit::day, event.first);
    const base::Time end = std::min(event.end + (event.days_after * base::day_length), latest);
    for (base::Time day = std::max(first - (event.days_before * base::day_length), earliest);
         day < end; day += base::day_length) {
      const std::size_t category = day < first ? 1 : day < event.end ? 0 : 2;
      std::size_t& least = days[event.name].try_emplace(day, category).first->second;
      least = std::min(least, category);
    }
  }
  std::vector<Driver> found(names_.size(), {std::vector<double>(periods), true, true});
  for (std::size_t name = 0; name < names_.size(); ++name) {
    auto day = days[name].begin();
    while (day != days[name].end()) {
      auto period = static_cast<std::size_t>(std::max<std::int64_t>(
          timeline.periods_of(day->first, day->first + 1, origin).first - 1, 0));
      while (timeline.period_start(table_.tick(series, period + 1)) <= day->first) ++period;
      const base::Time start = timeline.period_start(table_.tick(series, period));
      const base::Time end = timeline.period_start(table_.tick(series, period + 1));
      EventShares own;
      for (; day != days[name].end() && day->first < end; ++day)
        own.shares.at(day->second) += base::day_length / static_cast<double>(end - start);
      found[name].values.at(period) = own.packed();
    }
  }
  return found;
}

std::string EventTable::category_name(double code) const {
  const auto number = static_cast<std::size_t>(code);
  if (number <= 1) return number == 1 ? "during" : "none";
  const char* side = number % 2 == 0 ? "before" : "after";
  if (table_.timeline().period_days() > 1) return side;
  return fmt::format("{} {}", base::counted(number / 2, "day", "days"), side);
}

bool EventTable::ends_before(std::int64_t tick) const {
  return std::ranges::all_of(events_, [&](const Event& event) {
    return table_.timeline().periods_of(event.first, event.end, tick).second <= 0;
  });
}

}  // namespace forecastle::tables
