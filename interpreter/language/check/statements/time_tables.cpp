// The statements that take a time table: CreateTimeTable, Aggregate and DisAggregate.
#include <algorithm>
#include <array>

#include "language/check/expressions/targets.hpp"
#include "language/check/statements/statements.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

/// Checks a slice whose indices run over whole horizons, including the past and the beyond.
View whole_slice(Checker& checker, const syntax::Node& node) {
  const Checker::Scope scope(checker);
  checker.binds_whole_horizons = true;
  return check_open(checker, node);
}

/// Passes a slice through a buffer that has its dimensions in this order, in base units.
Actual buffered(Checker& checker, const View& view, std::span<const std::size_t> order,
                bool is_output) {
  const base::Span span = view.value.span;
  const std::vector<Expr> indices = indices_of(view.domain, span);
  Domain shape;
  std::vector<Expr> elements;
  for (const std::size_t k : order) {
    shape.bindings.push_back(view.domain.bindings[k]);
    elements.push_back(indices[k]);
  }
  const Symbol& buffer = checker.hidden(std::string(span), {}, span, shape);
  const Expr cell = reference_to(buffer, std::move(elements), span);
  const Symbol* named = view.value.symbol();
  const Unit* unit = named != nullptr ? named->unit : nullptr;
  Actual actual{.span = span, .buffer = &buffer};
  actual.gather = {
      .domain = view.domain, .target = cell, .value = from_unit(coerce(view.value, {}), unit)};
  if (!is_output) return actual;
  if (named == nullptr)
    throw base::Fault(span, "this is an output, so it needs an identifier to fill");
  require_writable(checker, *named, span);
  actual.scatter = make_assignment(checker, view.domain, view.value, to_unit(cell, unit));
  return actual;
}

/// Checks a time table, which may be an indexed set or an element parameter. Its buffer holds 0 or
/// 1 for each period and time slot.
Actual check_time_table(Checker& checker, const syntax::Node& node, bool is_output) {
  constexpr std::array<std::size_t, 2> order{0, 1};
  View view = whole_slice(checker, node);
  const std::size_t rank = view.domain.bindings.size();
  const Symbol* named = view.value.symbol();
  if (named != nullptr && named->is(SymbolKind::relation) && rank == 2)
    return buffered(checker, view, order, is_output);
  if (named == nullptr || !view.value.is(ValueKind::element) || rank != 1) {
    throw base::Fault(node.text, "{} is not a time table", base::cite(node.text))
        .with_hint("declare a set such as: Set Slots { IndexDomain: h; SubsetOf: Days; }");
  }
  const Binding slots{.set = view.value.type.set};
  View pairs = view;
  pairs.domain.bindings.push_back(slots);
  pairs.value = binary(Operator::equal, view.value, indices_of(pairs.domain, node.text)[1]);
  Actual actual = buffered(checker, pairs, order, false);
  if (!is_output) return actual;
  require_writable(checker, *named, node.text);
  Domain own{.first_slot = 1, .bindings = {slots}};
  restrict(own, actual.gather->target);
  actual.named = named;
  actual.scatter = make_assignment(
      checker, view.domain, view.value,
      {node::Aggregate{Reduction::first, std::move(own)}, {}, view.value.type, node.text});
  return actual;
}

statement::CreateTimeTable check_creation(Checker& checker, const ReferenceSyntax& call) {
  const auto nodes = argument_nodes(call,
                                    "TimeTable CurrentTimeSlot CurrentPeriod PeriodLength "
                                    "LengthDominates InactiveTimeSlots DelimiterSlots",
                                    7);
  Actual table = check_time_table(checker, *nodes[0], true);
  const Symbol& periods = table.buffer->axis(0);
  const Symbol& slots = table.buffer->axis(1);
  const auto by_period = [&](const syntax::Node& node) {
    View view = whole_slice(checker, node);
    if (view.domain.bindings.empty()) view.domain.bindings.push_back({.set = &periods});
    if (view.domain.bindings.size() > 1 || view.domain.bindings[0].set != &periods)
      throw base::Fault(node.text, "{} must run over {}", base::cite(node.text), periods.name);
    Actual counts = buffered(checker, view, std::array<std::size_t, 1>{0}, false);
    counts.gather->value = as_count(checker, std::move(counts.gather->value));
    return counts;
  };
  return {std::move(table),
          check_as(checker, *nodes[1], slots.type),
          check_as(checker, *nodes[2], periods.type),
          by_period(*nodes[3]),
          by_period(*nodes[4]),
          check_set(checker, *nodes[5], &slots),
          check_set(checker, *nodes[6], &slots)};
}

/// The order of the view's dimensions that puts time last.
std::vector<std::size_t> time_last(const View& view, const Symbol& time) {
  const std::vector<Binding>& bindings = view.domain.bindings;
  auto found = std::ranges::find(bindings, &time, &Binding::set);
  if (found == bindings.end())
    found = std::ranges::find_if(
        bindings, [&](const Binding& one) { return &one.set->root() == &time.root(); });
  if (found == bindings.end())
    throw base::Fault(view.value.span, "{} does not run over {}", base::cite(view.value.span),
                      time.name);
  std::vector<std::size_t> order;
  for (const Binding& binding : bindings) {
    if (&binding != &*found) order.push_back(static_cast<std::size_t>(&binding - bindings.data()));
  }
  order.push_back(static_cast<std::size_t>(found - bindings.begin()));
  return order;
}

statement::ConvertTime check_conversion(Checker& checker, const ReferenceSyntax& call) {
  const bool aggregates = call.name->is("Aggregate");
  const auto nodes = argument_nodes(call,
                                    aggregates ? "TimeslotData PeriodData TimeTable Type Locus"
                                               : "PeriodData TimeslotData TimeTable Type Locus",
                                    4);
  Actual table = check_time_table(checker, *nodes[2], false);
  const View from = whole_slice(checker, *nodes[0]);
  const View to = whole_slice(checker, *nodes[1]);
  const std::vector<std::size_t> from_order =
      time_last(from, table.buffer->axis(aggregates ? 1 : 0));
  std::vector<std::size_t> to_order = time_last(to, table.buffer->axis(aggregates ? 0 : 1));
  // The other indices match by name where they can, and else in their order.
  for (std::size_t k = 0; k + 1 < std::min(from_order.size(), to_order.size()); ++k) {
    const auto rest = std::span(to_order).subspan(k, to_order.size() - k - 1);
    const auto same = std::ranges::find(rest, from.domain.bindings[from_order[k]].index,
                                        [&](std::size_t d) { return to.domain.bindings[d].index; });
    if (same != rest.end()) std::iter_swap(rest.begin(), same);
  }
  const auto others = [](const std::vector<std::size_t>& order) {
    return std::span(order).first(order.size() - 1);
  };
  if (!std::ranges::equal(others(from_order), others(to_order), [&](std::size_t a, std::size_t b) {
        return from.domain.bindings[a].set == to.domain.bindings[b].set;
      }))
    throw base::Fault(call.span, "{} and {} must run over the same sets, apart from their time",
                      base::cite(nodes[0]->text), base::cite(nodes[1]->text));
  return {aggregates,
          buffered(checker, from, from_order, false),
          buffered(checker, to, to_order, true),
          std::move(table),
          check_string(checker, *nodes[3]),
          nodes[4] != nullptr ? check_number(checker, *nodes[4]) : constant(0, call.span)};
}

}  // namespace

std::optional<Statement> check_time_statement(Checker& checker, const ReferenceSyntax& call) {
  if (call.name->is("CreateTimeTable")) return Statement{check_creation(checker, call), call.span};
  if (!base::is_one_of(call.name->text, "Aggregate DisAggregate")) return std::nullopt;
  return Statement{check_conversion(checker, call), call.span};
}

}  // namespace forecastle::language::check
