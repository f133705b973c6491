#include "tables/series/event_table.hpp"

#include <algorithm>
#include <cmath>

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
// it. Periods longer than a day use only 2 for before and 3 for after.
std::vector<Driver> EventTable::drivers(std::size_t series, std::size_t periods) const {
  std::vector<Driver> found(names_.size(), {std::vector<double>(periods), true});
  const bool has_days = table_.timeline().period_days() <= 1;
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
      const int code = has_days ? 2 * k : 2;
      if (k <= event.days_before) mark(earlier, earlier + base::day_length, code);
      if (k <= event.days_after) mark(later - base::day_length, later, code + 1);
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
