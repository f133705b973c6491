#include "engine/evaluate/elements.hpp"

#include <algorithm>
#include "base/period_names.hpp"
#include "base/schedule.hpp"

namespace forecastle::engine {
namespace {

/// Above about this size, a double cannot represent every integer.
constexpr double largest_integer = 9e15;

std::optional<double> period_for(Engine& engine, const language::Symbol& calendar,
                                 std::string_view label) {
  Entry& entry = current(engine, calendar);
  const Members& members = *entry.members;
  CalendarState& state = *entry.calendar;
  const base::Period unit = calendar.set().calendar->unit;
  if (state.format != base::iso_format(unit.unit)) {
    if (state.periods.empty()) {
      for (const double period : members.list())
        state.periods.emplace(base::fold_case(label_of(engine, calendar, period)), period);
    }
    if (const auto found = state.periods.find(base::fold_case(label)); found != state.periods.end())
      return found->second;
  }
  if (const auto* fiscal = dynamic_cast<const base::FiscalYear*>(unit.schedule)) {
    const std::optional<base::PeriodName> name = base::PeriodName::parse(label);
    if (name && name->year && name->kind == 'p')
      return fiscal->start_of_period(*name->year, name->period);
  }
  const std::optional<base::Date> date = base::parse_iso_date(label);
  if (!date || date->precision < std::min(unit.unit, base::TimeUnit::day)) return std::nullopt;
  if (date->precision == base::TimeUnit::week && unit.unit < base::TimeUnit::week)
    return std::nullopt;
  const base::Time start = members.size() > 0 ? static_cast<base::Time>(members.element(0))
                                              : base::start_of(unit.unit, date->time);
  return static_cast<double>(unit.after(start, unit.number_of(start, date->time)));
}

}  // namespace

std::string label_of(Engine& engine, const language::Symbol& set, double element) {
  if (element == language::no_element) return "";
  switch (set.universe()) {
    case language::Universe::integers:
      return fmt::format("{:.0f}", element + 0.0);
    case language::Universe::periods:
      return base::format_time(static_cast<base::Time>(element),
                               current(engine, set.root()).calendar->format);
    default:
      return engine.store.labels(set).text(element);
  }
}

std::optional<double> element_for(Engine& engine, const language::Symbol& set,
                                  std::string_view label) {
  if (label.empty()) return language::no_element;
  if (set.universe() == language::Universe::periods) return period_for(engine, set.root(), label);
  if (set.universe() == language::Universe::labels) {
    // Interns the set's own spelling first.
    if (set.root().set().is_fixed) current(engine, set.root());
    return engine.store.labels(set).intern(label);
  }
  const std::optional<double> number = base::parse_number(label);
  return number && base::is_whole(*number) && std::abs(*number) < largest_integer ? number
                                                                                  : std::nullopt;
}

double require_element(Engine& engine, const language::Symbol& set, std::string_view label,
                       base::Span span) {
  if (const std::optional<double> element = element_for(engine, set, label)) return *element;
  if (set.universe() == language::Universe::periods)
    throw not_a_member(engine, set.root(), label, span);
  throw base::Fault(span, "{} is not a whole number, which an element of {} must be",
                    base::cite(label), set.name);
}

base::Fault not_a_member(Engine& engine, const language::Symbol& set, std::string_view label,
                         base::Span span) {
  constexpr std::size_t most_searched = 100'000;
  const Members& members = members_of(engine, set);
  const auto label_at = [&](std::size_t k) {
    return label_of(engine, set, members.element(static_cast<Position>(k)));
  };
  base::Fault fault(span, "{} is not an element of {}", base::cite(label), set.name);
  if (members.size() == 0) {
    fault.hint = fmt::format("{} is empty here", set.name);
  } else if (set.universe() != language::Universe::labels) {
    fault.hint =
        fmt::format("{} runs from {} to {}", set.name, label_at(0), label_at(members.size() - 1));
  } else {
    base::NearestName nearest(label);
    for (std::size_t k = 0; k < std::min(members.size(), most_searched); ++k)
      nearest.consider(label_at(k));
    fault.hint = nearest.hint();
  }
  return fault;
}

bool passes(Engine& engine, const language::LabelFilter* filter, std::string_view label,
            base::Span span) {
  if (filter == nullptr) return true;
  if (members_of(engine, *filter->set)
          .contains(element_for(engine, *filter->set, label).value_or(language::no_element)))
    return true;
  if (filter->is_check) throw not_a_member(engine, *filter->set, label, span);
  return false;
}

double convert(Engine& engine, double value, const language::Type& from, const language::Type& to) {
  if (to.kind == language::ValueKind::string) {
    if (from.kind == language::ValueKind::string) return value;
    return engine.strings.intern(from.kind == language::ValueKind::element
                                     ? label_of(engine, *from.set, value)
                                     : base::rounded_text(value, base::usual_decimals));
  }
  if (from.kind == language::ValueKind::string)
    return element_for(engine, *to.set, engine.strings.text(value)).value_or(language::no_element);
  if (to.kind == language::ValueKind::number)
    return from.kind != language::ValueKind::number && value == language::no_element ? 0 : value;
  if (from.kind == language::ValueKind::number)
    return base::is_whole(base::plain(value)) && std::abs(value) < largest_integer
               ? base::plain(value)
               : language::no_element;
  if (from.set->shares_elements(*to.set)) return value;
  return element_for(engine, *to.set, label_of(engine, *from.set, value))
      .value_or(language::no_element);
}

std::string constant_label(std::string_view label) {
  const auto is_plain = [](char c) {
    return base::is_letter(c) || base::is_digit(c) || c == '_' || c == '-' || c == '+';
  };
  const bool needs_quotes = label.empty() || label == "+" || !std::ranges::all_of(label, is_plain);
  return needs_quotes ? base::quote(label) : std::string(label);
}

std::string element_text(Engine& engine, const language::Symbol& set, double element) {
  const std::string label = label_of(engine, set, element);
  return set.universe() == language::Universe::integers && !label.empty() ? label
                                                                          : base::quote(label);
}

std::string cell_text(Engine& engine, std::string_view name, const Frame& tuples, std::size_t row) {
  std::vector<std::string> labels;
  for (const Slot& slot : tuples.slots) {
    labels.push_back(
        element_text(engine, *slot.binding->set, slot.members->element(slot.positions[row])));
  }
  return labels.empty() ? std::string(name) : fmt::format("{}({})", name, base::join(labels, ", "));
}

std::string bindings_text(Engine& engine, const Frame& frame, std::size_t row) {
  std::vector<std::string> parts;
  for (const Slot& slot : frame.slots) {
    if (slot.positions == nullptr || slot.binding->index == nullptr) continue;
    const double element = slot.members->element(slot.positions[row]);
    parts.push_back(fmt::format("{} = {}", slot.binding->index->name,
                                element_text(engine, *slot.binding->set, element)));
  }
  return parts.empty() ? "" : " for " + base::join(parts, ", ");
}

}  // namespace forecastle::engine
