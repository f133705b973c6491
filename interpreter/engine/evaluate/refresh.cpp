// Brings a symbol up to date when it is needed: its definition, its calendar dates, its order.
#include <algorithm>
#include <numeric>

#include "base/label_range.hpp"
#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/data_constants.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"

namespace forecastle::engine {
namespace {

std::optional<base::Date> calendar_date(Engine& engine, const language::Expr& expr) {
  const std::string& text = evaluate_string(engine, expr);
  if (text.empty()) return std::nullopt;
  if (const std::optional<base::Date> date = base::parse_iso_date(base::trim(text))) return date;
  throw base::Fault(expr.span, "{} is not a date", base::cite(text))
      .with_hint("write it as 2024, 2024-Q1, 2024-03, 2024-W05, 2024-03-31 or 2024-03-31 08:30");
}

Members calendar_periods(Engine& engine, const language::Symbol& set, const CalendarState& state) {
  const language::CalendarTraits& calendar = *set.set().calendar;
  std::optional<std::pair<base::Time, base::Time>> span = state.data_span;
  if (calendar.begin && calendar.end) {
    const std::optional<base::Date> begin = calendar_date(engine, *calendar.begin);
    const std::optional<base::Date> end = calendar_date(engine, *calendar.end);
    if (!begin || !end) return {};
    if (end->time < begin->time)
      throw base::Fault(calendar.end->span, "the calendar {} ends before it begins",
                        base::cite(set.name));
    // An EndDate of "2024" in a calendar of months includes all of that year.
    span = {begin->time, base::Period{end->precision}.after(end->time, 1) - 1};
  }
  if (!span) return {};
  const double horizon = calendar.horizon ? evaluate_scalar(engine, *calendar.horizon) : 0;
  if (!base::is_whole(horizon) || horizon < 0) {
    throw base::Fault(calendar.horizon->span,
                      "the Horizon is {}, but it must be a whole number, 0 or more",
                      base::exact_text(horizon));
  }
  const base::Time start = calendar.unit.after(base::start_of(calendar.unit.unit, span->first), 0);
  const double count =
      static_cast<double>(calendar.unit.number_of(start, span->second) + 1) + horizon;
  base::require_set_size(count);
  constexpr base::Time year_10000 = 253'402'300'800;
  if (count - 1 > static_cast<double>(calendar.unit.number_of(start, year_10000 - 1))) {
    throw base::Fault(set.span, "the calendar {} would run past the year 9999",
                      base::cite(set.name));
  }
  if (calendar.unit.unit >= base::TimeUnit::week && !calendar.schedule) {
    return {static_cast<double>(start), static_cast<double>(calendar.unit.after(start, 1) - start),
            static_cast<std::size_t>(count)};
  }
  Members periods;
  for (std::int64_t k = 0; k < static_cast<std::int64_t>(count); ++k)
    periods.append(static_cast<double>(calendar.unit.after(start, k)));
  return periods;
}

void refresh_calendar(Engine& engine, const language::Symbol& set, Entry& entry) {
  if (!entry.calendar) entry.calendar = std::make_shared<CalendarState>();
  CalendarState& state = unshared(entry.calendar);
  const std::optional<language::Expr>& format = set.set().calendar->format;
  state.periods.clear();
  state.format = format ? evaluate_string(engine, *format) : "";
  if (state.format.empty()) state.format = base::iso_format(set.set().calendar->unit.unit);
  base::with_fault_span(format ? format->span : set.span,
                        [&] { return base::format_time(0, state.format); });
  install_members(engine, set, calendar_periods(engine, set, state));
}

/// Sorts a set by its OrderBy keys, starting with the last. Each sort is stable, so the first key
/// has the highest priority.
void apply_order(Engine& engine, const language::Symbol& set) {
  std::vector<double> elements = members_of(engine, set).list();
  std::vector<std::size_t> order(elements.size());
  std::iota(order.begin(), order.end(), 0);
  const language::Domain all{.bindings = {{.set = &set}}};
  for (auto key = set.set().order.rbegin(); key != set.set().order.rend(); ++key) {
    std::vector<double> values;
    for_each_batch(engine, all, {}, [&](const Selection& batch) {
      values.resize(values.size() + batch.frame.size);
      evaluate(engine, *key, batch.frame, &values[values.size() - batch.frame.size]);
    });
    const bool is_label = key->is(language::ValueKind::element) &&
                          key->type.set->universe() == language::Universe::labels;
    if (!is_label && !key->is(language::ValueKind::string)) {
      std::ranges::stable_sort(order, {}, [&](std::size_t k) {
        return std::isnan(values[k]) ? base::infinity : values[k];
      });
      continue;
    }
    std::vector<std::string> texts;
    texts.reserve(values.size());
    for (const double value : values)
      texts.push_back(base::fold_case(is_label ? label_of(engine, *key->type.set, value)
                                               : engine.strings.text(value)));
    std::ranges::stable_sort(order, {},
                             [&](std::size_t k) -> const std::string& { return texts[k]; });
  }
  Members sorted;
  for (const std::size_t k : order) sorted.append(elements[k]);
  install_members(engine, set, std::move(sorted));
}

void recompute(Engine& engine, const language::Symbol& symbol, Entry& entry) {
  if (symbol.is(language::SymbolKind::set) && !entry.members) {
    entry.members = std::make_shared<Members>();
    for (const std::string& label : symbol.set().labels)
      entry.members->append(require_element(engine, symbol, label, {}));
  }
  if (symbol.has_table() && !entry.table)
    entry.table = std::make_shared<Table>(fresh_table(engine, symbol));
  if (symbol.set().calendar) refresh_calendar(engine, symbol, entry);
  if (symbol.definition) {
    const auto& definition = symbol.definition->node;
    if (const auto* members = std::get_if<language::SetAssignment>(&definition))
      run_set_assignment(engine, *members, NewLabels::expected);
    if (const auto* data = std::get_if<language::statement::Data>(&definition))
      run_data(engine, *data, {});
    if (const auto* assignment = std::get_if<language::Assignment>(&definition)) {
      entry.table = std::make_shared<Table>(fresh_table(engine, symbol));
      assign(engine, *assignment);
    }
  }
  if (!symbol.set().order.empty()) apply_order(engine, symbol);
}

}  // namespace

Table fresh_table(Engine& engine, const language::Symbol& symbol) {
  std::vector<std::size_t> extents;
  for (const language::Binding& binding : symbol.shape.bindings)
    extents.push_back(members_of(engine, *binding.set).size());
  return {std::move(extents), symbol.table().default_value
                                  ? evaluate_scalar(engine, *symbol.table().default_value)
                                  : symbol.type.blank()};
}

void refresh(Engine& engine, const language::Symbol& symbol) {
  Entry& entry = engine.store[symbol];
  if (entry.is_refreshing) return;  // a recurrence or an OrderBy reads the values so far
  engine.stack.check(symbol.span);
  if (symbol.refusal) throw base::Fault(*symbol.refusal);
  if (symbol.set().parent != nullptr) current(engine, *symbol.set().parent);
  for (const language::Binding& binding : symbol.shape.bindings) current(engine, *binding.set);
  if (!entry.is_stale) return;  // refreshing one of its sets has refreshed it too

  entry.is_refreshing = true;
  try {
    base::with_fault_span(symbol.span, [&] { recompute(engine, symbol, entry); });
  } catch (...) {
    entry.is_refreshing = false;
    throw;
  }
  entry.is_refreshing = entry.is_stale = false;
}

}  // namespace forecastle::engine
