// Builds a table's timeline from its column of times.
#include <algorithm>

#include "base/text.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/periods/date_column.hpp"
#include "tables/periods/unfinished_periods.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::tables {

void SeriesTable::read_times(const SeriesLayout& layout) {
  if (times_ == nullptr) {
    timeline_.emplace(std::span<const Stamp>());
    if (period_) {
      std::vector<Stamp> none;
      coarsen(none, *period_);
    }
    return;
  }
  file_.require_key(*columns_.time);
  continues_earlier_run_ = !layout.known_periods.empty();
  const std::string& first = times_->labels[0];
  std::optional<base::PeriodNames> names;
  if (!period_ && file_.options().date_format.empty() && base::PeriodName::parse(first) &&
      (!base::is_letter(first[0]) || !looks_like_date(first))) {
    std::vector<std::string> labels(times_->labels.begin(), times_->labels.end());
    labels.insert(labels.end(), layout.known_periods.begin(), layout.known_periods.end());
    const auto is_date = [](const std::string& label) {
      return parse_written_date(label, DateOrder::dmy).has_value();
    };
    if (!std::ranges::all_of(labels, is_date) &&
        !(looks_like_date(first) && std::ranges::any_of(first, base::is_letter)))
      names = base::PeriodNames::of(labels);
  }
  if (names) {
    timeline_.emplace(*names);
    for (const std::string& label : times_->labels)
      ticks_.push_back(names->number_of(label).value_or(0));
  } else {
    read_stamps(layout.known_periods);
  }
  std::optional<std::int64_t> before;
  for (const std::string& label : layout.known_periods) {
    const std::optional<std::int64_t> tick = timeline_->tick_named(label);
    if (!tick || (period_ && timeline_->label(*tick) != label))
      throw base::Fault({},
                        "the times in the column {} do not match the period {} of the earlier run",
                        base::cite(time_heading()), base::cite(label))
          .at(file_.place_of(0, *columns_.time));
    if (before) timeline_->note_distance(*tick - *before);
    before = tick;
  }
}

void SeriesTable::read_stamps(std::span<const std::string> known_periods) {
  std::vector<Stamp> stamps = read_dates(file_, *columns_.time, std::nullopt);
  const auto is_fine = [](const Stamp& one) { return one.precision >= base::TimeUnit::day; };
  for (std::size_t k = 1; k < stamps.size(); ++k) {
    if (stamps[k].precision == stamps[0].precision || (is_fine(stamps[k]) && is_fine(stamps[0])))
      continue;
    throw base::Fault({}, "{} in the column {} is not of the same form as {}",
                      base::cite(times_->labels[k]), base::cite(time_heading()),
                      base::cite(times_->labels[0]))
        .at(file_.place_of(times_->first_rows[k], *columns_.time));
  }
  if (const auto [first, last] = std::ranges::minmax(stamps, {}, &Stamp::value); is_fine(first))
    span_ = {first.value, last.value};
  if (period_) coarsen(stamps, *period_);
  const std::size_t own = stamps.size();
  for (const std::string& label : known_periods) {
    if (const std::optional<Stamp> stamp = stamp_named(label, stamps[0].precision.has_value());
        stamp && !period_)
      stamps.push_back(*stamp);
  }
  timeline_.emplace(stamps, period_, absent_.has_value());
  for (const Stamp& stamp : std::span(stamps).first(own))
    ticks_.push_back(timeline_->tick_of(stamp.value));
}

void SeriesTable::coarsen(std::vector<Stamp>& stamps, base::TimeUnit unit) {
  const base::TimeUnit precision =
      stamps.empty() ? base::TimeUnit::year : stamps[0].precision.value_or(base::TimeUnit::year);
  if (stamps.empty() || !stamps[0].precision || precision < std::min(unit, base::TimeUnit::day) ||
      (precision == base::TimeUnit::week && unit != precision))
    throw base::Fault({}, "the column {} has no dates that each lie within one {}",
                      base::cite(time_heading()), base::name_of(unit))
        .at(file_.header_place());
  has_rows_within_days_ = unit >= base::TimeUnit::day || precision > base::TimeUnit::day;
  if (aggregation_ == Aggregation::sum) leave_out_unfinished(stamps, unit);
  for (Stamp& stamp : stamps) stamp = {base::start_of(unit, stamp.value), unit};
}

// Rows without a value only give the drivers' future, so they do not count when finding where the
// history stops.
void SeriesTable::leave_out_unfinished(std::span<const Stamp> stamps, base::TimeUnit unit) {
  std::vector<bool> counts(stamps.size(), true);
  for (const std::uint32_t code : times_->codes) counts[code] = false;
  for (std::size_t row = 0; row < values_->size(); ++row) {
    if (!std::isnan((*values_)[row])) counts[times_->codes[row]] = true;
  }
  std::vector<base::Time> times;
  for (std::size_t k = 0; k < stamps.size(); ++k) {
    if (counts[k]) times.push_back(stamps[k].value);
  }
  const WholePeriods whole = find_whole_periods(std::move(times), base::Period{unit}, std::nullopt,
                                                file_.options(), continues_earlier_run_);
  if (std::ranges::none_of(stamps, [&](const Stamp& stamp) { return whole.contain(stamp.value); }))
    throw base::Fault({}, "this table holds no whole {}: {}", base::name_of(unit),
                      whole.notes.back())
        .at({.file = file_.source().traits.name});
  notes_ = whole.notes;
  for (std::size_t row = 0; !notes_.empty() && row < values_->size(); ++row) {
    if (!whole.contain(stamps[times_->codes[row]].value)) (*values_)[row] = base::not_available;
  }
}

}  // namespace forecastle::tables
