#include "language/check/statements/assignments.hpp"

#include <algorithm>

#include "language/check/expressions/targets.hpp"
#include "language/check/statements/data_constants.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Kind;
using syntax::Node;

Statement check_set_assignment(Checker& checker, const Symbol& set, std::string_view operation,
                               const Node& value) {
  constexpr std::array<std::string_view, 4> operations{":=", "+=", "-=", "*="};
  const auto* found = std::ranges::find(operations, operation);
  if (found == operations.end())
    throw base::Fault(value.text, "a set takes :=, +=, -= or *=, but not {}", operation);
  const auto mode = static_cast<SetAssignment::Mode>(found - operations.begin());
  // The attribute's outer braces have been stripped, and they may have been those of a set builder.
  Expr members = is_domain(checker, value)
                     ? check_set(checker, {Kind::braces, value.text, {value}}, &set)
                     : check_set(checker, value, &set);
  return {SetAssignment{&set, mode, std::move(members)}, value.text};
}

std::string_view without_dollar(std::string_view operation) {
  return operation.starts_with('$') ? operation.substr(1)
                                    : operation.substr(0, operation.find('$'));
}

Expr combine(std::string_view operation, const Expr& target, Expr value, Checker& checker) {
  if (operation == ":=") return value;
  if (operation.starts_with('$') || operation.ends_with('$')) {
    // The assignment applies only where the side with the $ is not 0.
    const Expr& tested = operation.starts_with('$') ? target : value;
    Expr is_given = apply(
        checker, "differs from",
        operands_of(tested, constant(tested.type.blank(), tested.span, tested.type)), tested.span);
    return {
        node::Choice{},
        operands_of(std::move(is_given),
                    combine(without_dollar(operation), target, std::move(value), checker), target),
        target.type, target.span};
  }
  const Node token{Kind::token, operation};
  if (target.is(ValueKind::number)) return binary(operator_of(token), target, std::move(value));
  if (target.is(ValueKind::string) && operation == "+=") {
    return apply(checker, "+", operands_of(target, std::move(value)), target.span);
  }
  if (!target.is(ValueKind::element) || !base::is_one_of(operation, "+= -= ++= --=")) {
    throw base::Fault(target.span, "{} cannot be used on {}", operation, describe(target.type));
  }
  Expr offset = binary(operator_of(token), constant(0, target.span), std::move(value));
  return {node::Lag{base::is_one_of(operation, "++= --=")}, operands_of(target, std::move(offset)),
          target.type, target.span};
}

/// A relation is a table of 0 and 1, so its new value is a condition on its members.
Expr relation_value(Checker& checker, const Slice& slice, std::string_view operation,
                    const Node& value) {
  const Expr& target = slice.reference;
  const std::span<const Expr> members =
      std::span(target.operands).last(target.symbol()->table().member_rank);
  Expr holds = check_membership(checker, {members.begin(), members.end()}, value);
  if (!base::is_one_of(operation, ":= += -= *="))
    throw base::Fault(value.text, "a set takes :=, +=, -= or *=, but not {}", operation);
  if (operation == "-=") holds = apply(checker, "not", operands_of(std::move(holds)), value.text);
  Expr result{node::Logic{operation != "+="}, operands_of(std::move(holds)), {}, value.text};
  if (operation != ":=") result.operands.insert(result.operands.begin(), target);
  return result;
}

/// Checks a list such as { 'a' : 1, ('b', 'c') : x }. Its keys are matched with the indices that
/// the left side binds.
Expr check_list(Checker& checker, const Slice& slice, std::span<const Node> entries) {
  const Symbol& symbol = *slice.reference.symbol();
  const std::vector<Expr> indices = indices_of(slice.domain, slice.reference.span);
  Expr choice{node::Choice{}, {}, symbol.type, entries[0].text};
  for (const Node& entry : entries) {
    if (!entry.is(Kind::named))
      throw base::Fault(entry.text, "an entry of a list reads: 'label' : value");
    const bool is_label = indices.size() == 1 && entry[0].is(Kind::element);
    choice.operands.push_back(
        is_label ? compare(checker, Operator::equal, indices[0], check_any(checker, entry[0]))
                 : check_membership(checker, indices, {Kind::braces, entry[0].text, {entry[0]}}));
    choice.operands.push_back(
        value_for(checker, check_as(checker, entry[1], symbol.type), symbol.unit));
  }
  choice.operands.push_back(default_of(symbol, choice.span));
  return choice;
}

/// Checks the right side of an assignment, and converts it to the target's unit. `unit` is the one
/// that a left side such as (x) [km] names, or null.
Expr check_new_value(Checker& checker, const Slice& slice, std::string_view operation,
                     const Node& value, const Unit* unit) {
  const Symbol& symbol = *slice.reference.symbol();
  if (value.is(Kind::named)) return check_list(checker, slice, std::span(&value, 1));
  if (value.is(Kind::braces) && value.size() > 0 && value[0].is(Kind::named))
    return check_list(checker, slice, value.children);
  if (value.is(Kind::braces) && value.size() == 1)
    return check_new_value(checker, slice, operation, value[0], unit);
  const bool is_offset = symbol.type.kind == ValueKind::element && operation != ":=";
  Expr result = check_any(checker, value);
  if (symbol.type.kind == ValueKind::string && result.is(ValueKind::number))
    result = apply(checker, "+", operands_of(in_own_unit(std::move(result))), value.text);
  result = coerce(std::move(result), is_offset ? Type{} : symbol.type);
  if (is_offset) return as_count(checker, std::move(result));
  if (base::is_one_of(operation, "*= /= ^=")) return value_for(checker, std::move(result), nullptr);
  if (unit != nullptr) result = with_unit(value_for(checker, std::move(result), unit), *unit);
  if (operation == ":=" || symbol.unit == nullptr || symbol.unit->offset == 0)
    return value_for(checker, std::move(result), symbol.unit);
  // What is added to a temperature is a difference, so the unit's offset does not apply.
  Unit& difference = checker.program.units.emplace_back(*symbol.unit);
  difference.offset = 0;
  return value_for(checker, std::move(result), &difference);
}

Statement only_if(std::vector<Expr> conditions, Statement statement) {
  if (conditions.empty()) return statement;
  const base::Span span = statement.span;
  statement::If guarded{operands_of(Expr{node::Logic{}, std::move(conditions), {}, span}),
                        std::vector<Block>(1)};
  guarded.blocks[0].push_back(std::move(statement));
  return {std::move(guarded), span};
}

}  // namespace

Statement check_assignment(Checker& checker, const Node& left, std::string_view operation,
                           const Node& value) {
  const Node target = plain_target(left);
  const Unit* unit = left.is(Kind::in_unit) ? check_unit(checker, left[1].text) : nullptr;

  const Symbol& symbol = assigned_symbol(checker, target);
  if (symbol.is(SymbolKind::set)) return check_set_assignment(checker, symbol, operation, value);

  const Checker::Scope scope(checker);
  if (value.is(Kind::data)) checker.binds_whole_horizons = true;
  Slice slice = check_target(checker, target);
  const bool is_relation = symbol.is(SymbolKind::relation);
  if (value.is(Kind::data)) {
    if (operation != ":=" && !(is_relation && operation == "+="))
      throw base::Fault(value.text, "a data constant is assigned with :=");
    statement::Data data;
    Load& load = data.loads.emplace_back(check_load(checker, slice, value, operation == ":="));
    if (unit != nullptr)
      load.store.value =
          value_for(checker, with_unit(std::move(load.store.value), *unit), symbol.unit);
    return only_if(std::move(slice.conditions), {std::move(data), target.text});
  }
  Expr result;
  if (is_relation) {
    result = relation_value(checker, slice, operation, value);
  } else {
    const Expr old = value_of(checker, ReferenceSyntax(target.is_chain("|") ? target[0] : target),
                              slice.reference);
    result =
        combine(operation, old,
                check_new_value(checker, slice, without_dollar(operation), value, unit), checker);
  }
  Assignment assignment = make_assignment(checker, std::move(slice.domain),
                                          std::move(slice.reference), std::move(result));
  return only_if(std::move(slice.conditions), {std::move(assignment), target.text});
}

}  // namespace forecastle::language::check
