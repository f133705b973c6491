#include "transfer/element_column.hpp"

#include <algorithm>

#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/set_changes.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/periods/date_column.hpp"
#include "tables/periods/unfinished_periods.hpp"

namespace forecastle::transfer {

base::Fault ElementColumn::at_label(base::Fault fault, std::size_t label) const {
  return std::move(fault).at(file_->place_of(labels_->first_rows[label], column_));
}

base::Fault ElementColumn::not_a_date(std::size_t label) const {
  const base::TimeUnit unit = set_->root().set().calendar->unit.unit;
  constexpr base::Time example = 1'711'843'200;
  return at_label(
      base::Fault({}, "{} in the column {} is not a valid {}", base::cite(labels_->labels[label]),
                  base::cite(file_->heading(column_)), base::name_of(unit))
          .with_hint(
              fmt::format("write it like {}", base::format_time(example, base::iso_format(unit)))),
      label);
}

// Labels that are all in the calendar's own format are used as they are, without guessing a format.
void ElementColumn::read_dates(engine::Engine& engine) {
  if (!dates_.empty()) return;
  const language::Symbol& calendar = set_->root();
  const auto is_known = [&](const std::string& text) {
    return engine::element_for(engine, calendar, text).has_value();
  };
  if (file_->options().date_format.empty() && std::ranges::all_of(labels_->labels, is_known))
    return;
  for (const tables::Stamp& stamp :
       tables::read_dates(*file_, column_, calendar.set().calendar->unit.unit))
    dates_.push_back(stamp.precision ? tables::iso_text({stamp.value, *stamp.precision}) : "");
}

void ElementColumn::skip_unfinished(engine::Engine& engine, std::vector<bool>& is_skipped) {
  const language::Symbol& calendar = set_->root();
  if (!calendar.set().calendar) return;
  file_->require_key(column_);
  read_dates(engine);
  const base::Period unit = calendar.set().calendar->unit;
  const engine::Members& periods = engine::members_of(engine, calendar);
  std::vector<base::Time> times;
  for (std::size_t k = 0; k < labels_->labels.size(); ++k) {
    const std::optional<base::Date> date = base::parse_iso_date(label(k));
    if (!date || !has_finer_dates()) return;
    times.push_back(date->time);
  }
  const std::optional<base::Time> origin =
      periods.size() > 0 ? std::optional(static_cast<base::Time>(periods.element(0)))
                         : std::nullopt;
  const tables::WholePeriods whole =
      tables::find_whole_periods(times, unit, origin, file_->options());
  if (whole.notes.empty()) return;
  for (const std::string& note : whole.notes)
    engine.host.diagnose({Severity::note, {.file = file_->source().traits.name}, note});
  is_skipped.resize(file_->row_count());
  for (std::size_t row = 0; row < is_skipped.size(); ++row) {
    if (!whole.contain(times[labels_->codes[row]])) is_skipped[row] = true;
  }
}

std::optional<base::Time> ElementColumn::clock_time(std::size_t row) const {
  const std::optional<language::CalendarTraits>& calendar = set_->root().set().calendar;
  if (!calendar || calendar->unit.unit <= base::TimeUnit::day) return std::nullopt;
  return static_cast<base::Time>(element(row));
}

bool ElementColumn::has_finer_dates() const {
  const std::optional<base::Date> date =
      labels_->labels.empty() ? std::nullopt : base::parse_iso_date(label(0));
  const base::Period unit = set_->root().set().calendar->unit;
  return date && date->precision > (unit.schedule != nullptr &&
                                            unit.schedule->nominal().after(0, 1) > base::day_length
                                        ? base::TimeUnit::week
                                        : unit.unit);
}

void ElementColumn::set_calendar_span(engine::Engine& engine,
                                      const language::Symbol& reader) const {
  const language::Symbol& calendar = set_->root();
  std::optional<std::pair<base::Time, base::Time>> span;
  for (std::size_t k = 0; k < labels_->labels.size(); ++k) {
    if (labels_->labels[k].empty() || is_unused(k)) continue;
    const std::optional<double> known = engine::element_for(engine, calendar, label(k));
    if (!known) throw not_a_date(k);
    const auto time = static_cast<base::Time>(*known);
    span = {std::min(span ? span->first : time, time), std::max(span ? span->second : time, time)};
  }
  engine::Entry& entry = engine::current(engine, calendar);
  engine::CalendarState& state = engine::unshared(entry.calendar);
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

void ElementColumn::filter(engine::Engine& engine, const language::LabelFilter& filter,
                           std::vector<bool>& is_skipped) {
  file_->require_key(column_);
  if (set_->root().set().calendar) read_dates(engine);
  std::vector<bool> is_allowed;
  for (std::size_t k = 0; k < labels_->labels.size(); ++k) {
    try {
      is_allowed.push_back(engine::passes(engine, &filter, label(k), {}));
    } catch (const base::Fault& fault) {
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

void ElementColumn::resolve_labels(engine::Engine& engine, const language::Symbol& reader) {
  const language::Symbol& root = set_->root();
  if (is_key_) file_->require_key(column_);
  if (root.set().calendar) read_dates(engine);
  if (root.set().calendar && !root.set().calendar->begin && is_key_)
    set_calendar_span(engine, reader);

  // The nearest superset that cannot grow limits which labels are allowed.
  const language::Symbol* fixed = set_;
  while (fixed != nullptr && engine::can_grow(*fixed))
    fixed = (fixed->set().feeds_parent ? fixed->set().parent : fixed)->set().parent;
  for (std::size_t k = 0; k < labels_->labels.size(); ++k) {
    if (is_unused(k)) {
      elements_.push_back(language::no_element);
      continue;
    }
    const std::string& label = this->label(k);
    engine::extend_numbered(engine, *set_, label);
    const std::optional<double> element = engine::element_for(engine, *set_, label);
    if (!element && root.set().calendar) throw not_a_date(k);
    if (!element)
      throw at_label(base::Fault({}, "{} is not a whole number, which an element of {} must be",
                                 base::cite(label), set_->name),
                     k);
    const bool is_limited =
        fixed != nullptr && fixed != engine.program.integers && *element != language::no_element;
    if (is_limited && !engine::members_of(engine, *fixed).contains(*element))
      throw at_label(engine::not_a_member(engine, *fixed, label, {}), k);
    elements_.push_back(*element);
  }
}

// A file names a fiscal period by its first or its last day. Any other date suggests that the file
// uses a different fiscal year from the calendar's.
void ElementColumn::check_fiscal_dates(engine::Engine& engine, base::Span span) const {
  const std::optional<language::CalendarTraits>& calendar = set_->root().set().calendar;
  const auto* fiscal =
      calendar ? dynamic_cast<const base::FiscalYear*>(calendar->schedule.get()) : nullptr;
  const auto starts_period = [&](base::Time time) {
    return fiscal->time_of(fiscal->number_of(time)) == time;
  };
  for (std::size_t k = 0; fiscal != nullptr && k < labels_->labels.size(); ++k) {
    const std::optional<base::Date> date =
        is_unused(k) ? std::nullopt : base::parse_iso_date(label(k));
    if (!date || date->precision != base::TimeUnit::day || starts_period(date->time) ||
        starts_period(date->time + base::day_length))
      continue;
    engine.host.warn(
        base::Fault(
            span,
            "{} neither starts nor ends a period of {}, and is read as the one that it lies in",
            base::cite(labels_->labels[k]), set_->root().name)
            .with_hint("check that the calendar has the file's Unit and YearEnd"));
    return;
  }
}

void ElementColumn::add_to_set(engine::Engine& engine, bool replaces_set) const {
  if (!engine::can_grow(*set_)) return;
  if (replaces_set)
    engine::replace_members(engine, *set_, engine::Members(elements_), {},
                            engine::NewLabels::expected);
  engine::add_members(engine, *set_, elements_, {});
}

void ElementColumn::find_positions(engine::Engine& engine) {
  positions_.clear();
  const engine::Members& members = engine::members_of(engine, *set_);
  for (std::size_t k = 0; k < elements_.size(); ++k) {
    positions_.push_back(members.position(elements_[k]));
    if (positions_[k] == engine::nowhere && !is_unused(k))
      throw at_label(engine::not_a_member(engine, *set_, labels_->labels[k], {}), k);
  }
}

}  // namespace forecastle::transfer
