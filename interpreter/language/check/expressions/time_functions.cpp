// PeriodToString, and the functions of elapsed time, whose numbers have units.

#include "language/check/expressions/expressions.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

/// PeriodToString(format, table, period) is a function of the period's set of time slots.
Expr check_period_text(Checker& checker, const ReferenceSyntax& call) {
  const auto nodes = argument_nodes(call, "Format Timetable Period", 3);
  const Symbol& table = resolve_table(checker, ReferenceSyntax(*nodes[1]));
  require_rank(table, 1, nodes[1]->text);
  std::vector<Expr> period = operands_of(check_as(checker, *nodes[2], table.axis(0).type));
  Expr slots = table.is(SymbolKind::relation)
                   ? indexed_set_members(checker, table, std::move(period), call.span)
                   : coerce(reference_to(table, std::move(period), call.span), {ValueKind::set});
  return apply(checker, "period text",
               operands_of(check_string(checker, *nodes[0]), std::move(slots)), call.span);
}

}  // namespace

std::optional<Expr> check_time_function(Checker& checker, const ReferenceSyntax& call) {
  const base::Span name = call.name->text;
  if (call.name->is("PeriodToString")) return check_period_text(checker, call);
  if (!base::is_one_of(
          name, "MomentToString StringToMoment CurrentToMoment MomentToTimeSlot TimeSlotToMoment"))
    return std::nullopt;
  Expr result = check_builtin(checker, *checker.function(name), call);
  // The functions count time in the unit that they are given, or else in their calendar's unit.
  const Unit* unit = nullptr;
  if (!result.operands[0].is(ValueKind::set)) {
    unit = check_unit(checker, result.operands[call.name->is("CurrentToMoment") ? 0 : 1].span);
  } else if (const auto& calendar = result.operands[0].type.set->root().set().calendar) {
    if (calendar->schedule)
      throw base::Fault(result.operands[0].span,
                        "moments cannot be counted in a company's periods, whose lengths differ");
    Unit& own = checker.program.units.emplace_back(
        checker.quantities.unit_of(base::name_of(calendar->unit.unit)));
    own.scale *= static_cast<double>(calendar->unit.multiple);
    // Without a Quantity of time, a moment counts the calendar's own periods.
    if (own.dimension.contains(own.text) && !checker.quantities.declares(own.text)) own.scale = 1;
    unit = &own;
  }
  if (unit == nullptr) throw base::Fault(result.operands[0].span, "this is not a calendar");
  if (result.is(ValueKind::number)) return with_unit(std::move(result), *unit);
  result.operands.back() = value_for(checker, std::move(result.operands.back()), unit);
  return result;
}

}  // namespace forecastle::language::check
