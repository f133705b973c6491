#include "transfer/element_column.hpp"

#include <algorithm>

#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/set_changes.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/periods/date_column.hpp"
#include "tables/periods/unfinished_periods.hpp"

namespace forecastle::transfer {

Fault ElementColumn::at_label(Fault fault, std::size_t label) const {
  return std::move(fault).at(file_->place_of(labels_->first_rows[label], column_));
}

Fault ElementColumn::not_a_date(std::size_t label) const {
  const TimeUnit unit = set_->root().set().calendar->unit.unit;
  constexpr Time example = 1'711'843'200;
  return at_label(
      Fault({}, "{} in the column {} is not a valid {}", cite(labels_->labels[label]),
            cite(file_->heading(column_)), name_of(unit))
          .with_hint(fmt::format("write it like {}", format_time(example, iso_format(unit)))),
      label);
}

// Labels that are all in the calendar's own format are used as they are, without guessing a format.
void ElementColumn::read_dates(Engine& engine) {
  if (!dates_.empty()) return;
  const Symbol& calendar = set_->root();
  const auto is_known = [&](const std::string& text) {
    return element_for(engine, calendar, text).has_value();
  };
  if (file_->options().date_format.empty() && std::ranges::all_of(labels_->labels, is_known))
    return;
  for (const Stamp& stamp : tables::read_dates(*file_, column_, calendar.set().calendar->unit.unit))
    dates_.push_back(stamp.precision ? iso_text({stamp.value, *stamp.precision}) : "");
}

void ElementColumn::skip_unfinished(Engine& engine, std::vector<bool>& is_skipped) {
  const Symbol& calendar = set_->root();
  if (!calendar.set().calendar) return;
  file_->require_key(column_);
  read_dates(engine);
  const Period unit = calendar.set().calendar->unit;
  const Members& periods = members_of(engine, calendar);
  std::vector<Time> times;
  for (std::size_t k = 0; k < labels_->labels.size(); ++k) {
    const std::optional<Date> date = parse_iso_date(label(k));
    if (!date || !has_finer_dates()) return;
    times.push_back(date->time);
  }
  const std::optional<Time> origin =
      periods.size() > 0 ? std::optional(static_cast<Time>(periods.element(0))) : std::nullopt;
  const WholePeriods whole = find_whole_periods(times, unit, origin, file_->options());
  if (whole.notes.empty()) return;
  for (const std::string& note : whole.notes)
    engine.host.diagnose({Severity::note, {.file = file_->source().traits.name}, note});
  is_skipped.resize(file_->row_count());
  for (std::size_t row = 0; row < is_skipped.size(); ++row) {
    if (!whole.contain(times[labels_->codes[row]])) is_skipped[row] = true;
  }
}

std::optional<Time> ElementColumn::clock_time(std::size_t row) const {
  const std::optional<CalendarTraits>& calendar = set_->root().set().calendar;
  if (!calendar || calendar->unit.unit <= TimeUnit::day) return std::nullopt;
  return static_cast<Time>(element(row));
}

bool ElementColumn::has_finer_dates() const {
  const std::optional<Date> date =
      labels_->labels.empty() ? std::nullopt : parse_iso_date(label(0));
  const Period unit = set_->root().set().calendar->unit;
  return date && date->precision >
                     (unit.schedule != nullptr && unit.schedule->nominal().after(0, 1) > day_length
                          ? TimeUnit::week
                          : unit.unit);
}

void ElementColumn::set_calendar_span(Engine& engine, const Symbol& reader) const {
  const Symbol& calendar = set_->root();
  std::optional<std::pair<Time, Time>> span;
  for (std::size_t k = 0; k < labels_->labels.size(); ++k) {
    if (labels_->labels[k].empty() || is_unused(k)) continue;
    const std::optional<double> known = element_for(engine, calendar, label(k));
    if (!known) throw not_a_date(k);
    const auto time = static_cast<Time>(*known);
    span = {std::min(span ? span->first : time, time), std::max(span ? span->second : time, time)};
  }
  Entry& entry = current(engine, calendar);
  CalendarState& state = unshared(entry.calendar);
  if (!span) return;
  if (!state.data_span || state.spanned_by == &reader) {
    state.data_span = span;
    state.spanned_by = &reader;
  } else {
    // A later table may extend the calendar backwards. Its last date may lie in the forecast
    // horizon, so it does not move the end of the history.
    state.data_span->first = std::min(state.data_span->first, span->first);
  }
  entry.is_stale = true;
  engine.store.touch(calendar);
}

void ElementColumn::filter(Engine& engine, const LabelFilter& filter,
                           std::vector<bool>& is_skipped) {
  file_->require_key(column_);
  if (set_->root().set().calendar) read_dates(engine);
  std::vector<bool> is_allowed;
  for (std::size_t k = 0; k < labels_->labels.size(); ++k) {
    try {
      is_allowed.push_back(passes(engine, &filter, label(k), {}));
    } catch (const Fault& fault) {
      throw at_label(fault, k);
    }
  }
  is_skipped.resize(file_->row_count());
  for (std::size_t row = 0; row < is_skipped.size(); ++row) {
    if (!is_allowed[labels_->codes[row]]) is_skipped[row] = true;
  }
}

void ElementColumn::skip(const std::vector<bool>& is_skipped) {
  if (is_skipped.empty()) return;
  is_used_.resize(labels_->labels.size());
  for (std::size_t row = 0; row < is_skipped.size(); ++row) {
    if (!is_skipped[row]) is_used_[labels_->codes[row]] = true;
  }
}

void ElementColumn::resolve_labels(Engine& engine, const Symbol& reader) {
  const Symbol& root = set_->root();
  if (is_key_) file_->require_key(column_);
  if (root.set().calendar) read_dates(engine);
  if (root.set().calendar && !root.set().calendar->begin && is_key_)
    set_calendar_span(engine, reader);

  // The nearest superset that cannot grow limits which labels are allowed.
  const Symbol* fixed = set_;
  while (fixed != nullptr && can_grow(*fixed))
    fixed = (fixed->set().feeds_parent ? fixed->set().parent : fixed)->set().parent;
  for (std::size_t k = 0; k < labels_->labels.size(); ++k) {
    if (is_unused(k)) {
      elements_.push_back(no_element);
      continue;
    }
    const std::string& label = this->label(k);
    extend_numbered(engine, *set_, label);
    const std::optional<double> element = element_for(engine, *set_, label);
    if (!element && root.set().calendar) throw not_a_date(k);
    if (!element)
      throw at_label(Fault({}, "{} is not a whole number, which an element of {} must be",
                           cite(label), set_->name),
                     k);
    const bool is_limited =
        fixed != nullptr && fixed != engine.program.integers && *element != no_element;
    if (is_limited && !members_of(engine, *fixed).contains(*element))
      throw at_label(not_a_member(engine, *fixed, label, {}), k);
    elements_.push_back(*element);
  }
}

// A file names a fiscal period by its first or its last day. Any other date suggests that the file
// uses a different fiscal year from the calendar's.
void ElementColumn::check_fiscal_dates(Engine& engine, Span span) const {
  const std::optional<CalendarTraits>& calendar = set_->root().set().calendar;
  const auto* fiscal =
      calendar ? dynamic_cast<const FiscalYear*>(calendar->schedule.get()) : nullptr;
  const auto starts_period = [&](Time time) {
    return fiscal->time_of(fiscal->number_of(time)) == time;
  };
  for (std::size_t k = 0; fiscal != nullptr && k < labels_->labels.size(); ++k) {
    const std::optional<Date> date = is_unused(k) ? std::nullopt : parse_iso_date(label(k));
    if (!date || date->precision != TimeUnit::day || starts_period(date->time) ||
        starts_period(date->time + day_length))
      continue;
    engine.host.warn(
        Fault(span,
              "{} neither starts nor ends a period of {}, and is read as the one that it lies in",
              cite(labels_->labels[k]), set_->root().name)
            .with_hint("check that the calendar has the file's Unit and YearEnd"));
    return;
  }
}

void ElementColumn::add_to_set(Engine& engine, bool replaces_set) const {
  if (!can_grow(*set_)) return;
  if (replaces_set) replace_members(engine, *set_, Members(elements_), {}, NewLabels::expected);
  add_members(engine, *set_, elements_, {});
}

void ElementColumn::find_positions(Engine& engine) {
  positions_.clear();
  const Members& members = members_of(engine, *set_);
  for (std::size_t k = 0; k < elements_.size(); ++k) {
    positions_.push_back(members.position(elements_[k]));
    if (positions_[k] == nowhere && !is_unused(k))
      throw at_label(not_a_member(engine, *set_, labels_->labels[k], {}), k);
  }
}

}  // namespace forecastle::transfer
