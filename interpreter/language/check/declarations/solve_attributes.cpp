// What a solve reads: the attributes of variables, constraints and programs.
#include "language/check/declarations/declarations.hpp"
#include "language/check/expressions/expressions.hpp"
#include "language/check/expressions/macros.hpp"
#include "language/check/expressions/time_blocks.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using base::Fault;
using syntax::Node;

ConstraintRow check_constraint(Checker& checker, const Node& node, const Unit* unit) {
  if (const Symbol* macro = macro_called(checker, node))
    return check_constraint(checker, MacroExpansion(checker, *macro, node).tree(), unit);
  const bool is_comparison =
      node.is(syntax::Kind::chain) && base::is_one_of(node[1].text, "<= >= =");
  const bool is_two_sided =
      is_comparison && node.size() == 5 && node[1].text == node[3].text && !node[1].is("=");
  if (!is_comparison || (node.size() > 3 && !is_two_sided)) {
    // Reports a call of one of AIMMS's special constraints as not supported.
    check_any(checker, node);
    if (node.is(syntax::Kind::conditional) || node.is_chain("and") || node.is_chain("or") ||
        node.is_chain("<>"))
      unsupported(node.text, "a logical condition as a constraint");
    throw Fault(node.text,
                "a constraint reads 'a <= b', 'a >= b', 'a = b' or 'lower <= a <= upper'");
  }
  std::vector<Expr> sides;
  for (std::size_t k = 0; k < node.size(); k += 2) sides.push_back(check_number(checker, node[k]));
  for (std::size_t k = 1; k < sides.size() && !checker.program.units.empty(); ++k)
    warn_of_mixed_units(checker, binary(Operator::subtract, sides[k - 1], sides[k]));
  // The row is in the constraint's unit, and so are its level and its shadow price.
  for (Expr& side : sides) side = to_unit(std::move(side), unit);
  if (!is_two_sided)
    return {binary(Operator::subtract, std::move(sides[0]), std::move(sides[1])),
            operator_of(node[1])};
  ConstraintRow row{
      .body = std::move(sides[1]), .lower = std::move(sides[0]), .upper = std::move(sides[2])};
  if (node[1].is(">=")) std::swap(row.lower, row.upper);
  return row;
}

void check_row(Checker& checker, const Declaration& declaration) {
  Symbol& symbol = *declaration.symbol;
  const Node* node = declaration.find_bare("Definition");
  if (node == nullptr) {
    if (!symbol.is(SymbolKind::assertion)) return;
    throw Fault(symbol.span, "{} needs a Definition", base::cite(symbol.name));
  }
  if (symbol.is(SymbolKind::constraint)) {
    symbol.edit<ConstraintTraits>().row = check_constraint(checker, *node, symbol.unit);
  } else if (symbol.is(SymbolKind::assertion)) {
    symbol.edit<ConstraintTraits>().row = ConstraintRow{check_condition(checker, *node)};
    symbol.edit<ConstraintTraits>().warns_only = declaration.has_property("WarnOnly");
    if (const Node* limit = declaration.find_bare("AssertLimit"))
      symbol.edit<ConstraintTraits>().assert_limit = check_number(checker, *limit);
  } else {
    symbol.edit<ConstraintTraits>().row =
        ConstraintRow{binary(Operator::subtract, whole_view(symbol, symbol.span).value,
                             value_for(checker, check_number(checker, *node), symbol.unit))};
  }
}

const Symbol& check_penalty(Checker& checker, const Node& node) {
  const Symbol& penalty = resolve_table(checker, ReferenceSyntax(node));
  const bool has_types =
      penalty.rank() == 2 && &penalty.axis(1).root() == checker.program.find("AllViolationTypes");
  if (penalty.type.kind != ValueKind::number || (penalty.rank() != 1 && !has_types) ||
      &penalty.axis(0).root() != checker.program.find("AllIdentifiers")) {
    throw Fault(node.text, "{} cannot hold penalties", base::cite(penalty.name))
        .with_hint(
            "declare a Parameter over IndexVariablesConstraints, or over "
            "(IndexVariablesConstraints, IndexViolationTypes)");
  }
  return penalty;
}

void check_program(Checker& checker, const Declaration& declaration) {
  const auto set_of = [&](std::string_view attribute, std::string_view usual) {
    const Symbol* all = checker.program.find(usual);
    const Node* node = declaration.find_bare(attribute);
    return node != nullptr ? check_set(checker, *node, all)
                           : whole_view(*all, declaration.symbol->span).value;
  };
  auto& program = declaration.symbol->edit<ProgramTraits>();
  program.constraints = set_of("Constraints", "AllConstraints");
  program.variables = set_of("Variables", "AllVariables");
  if (const Node* node = declaration.find_bare("Objective"))
    program.objective = coerce(check_output(checker, *node), {});
  if (const Node* node = declaration.find_bare("Direction")) {
    program.maximises = base::with_fault_span(
        node->text, [&] { return direction_maximises(base::unquote(node->text)); });
  }
  if (const Node* node = declaration.find_bare("Type")) {
    const std::optional<ProgramForm> form = program_form(base::unquote(node->text));
    if (!form)
      unsupported(node->text, fmt::format("a program of type {}", base::unquote(node->text)));
    program.form = *form;
  }
  if (const Node* node = declaration.find_bare("ViolationPenalty"))
    program.violation_penalty = &check_penalty(checker, *node);
}

void require_variable(const Expr& reference, std::string_view attribute) {
  if (reference.symbol() == nullptr || !reference.symbol()->is(SymbolKind::variable))
    throw Fault(reference.span, "{} needs a variable here, but has {}", attribute,
                base::cite(reference.span));
}

void check_ordered_set(Checker& checker, const Declaration& declaration) {
  auto& constraint = declaration.symbol->edit<ConstraintTraits>();
  if (declaration.has_property("Sos1") && declaration.has_property("Sos2"))
    throw Fault(declaration.find("Property")->text, "a constraint cannot be both Sos1 and Sos2");
  constraint.sos_type = declaration.has_property("Sos1")   ? 1
                        : declaration.has_property("Sos2") ? 2
                                                           : 0;
  const Node* weights = declaration.find("SosWeight");
  if (weights == nullptr) return;
  if (constraint.sos_type == 0)
    throw Fault(weights->text, "a SosWeight needs the Property Sos1 or Sos2");
  for (const Node& pair : weights->children) {
    const Checker::Scope scope(checker);
    Slice slice = check_slice(checker, pair[0]);
    require_variable(slice.reference, "SosWeight");
    constraint.sos_weights.push_back(
        {std::move(slice.domain), std::move(slice.reference), check_number(checker, pair[1])});
  }
}

void check_activation(Checker& checker, const Declaration& declaration) {
  const Node* condition = declaration.find_bare("ActivatingCondition");
  if ((condition != nullptr) != declaration.has_property("IndicatorConstraint")) {
    throw Fault(
        declaration.symbol->span,
        "{} needs both the Property IndicatorConstraint and an ActivatingCondition, or neither",
        base::cite(declaration.symbol->name));
  }
  if (condition == nullptr) return;
  if (!condition->is_chain("=") || condition->size() != 3)
    throw Fault(condition->text, "an ActivatingCondition reads 'variable = 0' or 'variable = 1'");
  ActivatingCondition activation{in_own_unit(check_number(checker, (*condition)[0])),
                                 check_number(checker, (*condition)[2])};
  require_variable(activation.variable, "ActivatingCondition");
  declaration.symbol->edit<ConstraintTraits>().activation = std::move(activation);
}

void check_variable(Checker& checker, const Declaration& declaration) {
  auto& variable = declaration.symbol->edit<VariableTraits>();
  if (const Node* node = declaration.find_bare("NonvarStatus"))
    variable.nonvar_status = check_number(checker, *node);
  if (std::optional<Expr> planned = within_planning(checker, *declaration.symbol)) {
    const base::Span span = planned->span;
    variable.outside_planning = apply(checker, "not", operands_of(std::move(*planned)), span);
    Expr is_fixed{node::Logic{false}, operands_of(*variable.outside_planning), {}, span};
    if (variable.nonvar_status) is_fixed.operands.push_back(std::move(*variable.nonvar_status));
    variable.nonvar_status = std::move(is_fixed);
  }
  variable.is_inline =
      variable.row && !variable.outside_planning && declaration.has_property("Inline");
  variable.is_semi_continuous = declaration.has_property("SemiContinuous");
}

}  // namespace

void check_solve_attributes(Checker& checker, const Declaration& declaration) {
  const Symbol& symbol = *declaration.symbol;
  if (symbol.is(SymbolKind::program)) check_program(checker, declaration);
  if (symbol.is(SymbolKind::variable) || symbol.is(SymbolKind::constraint) ||
      symbol.is(SymbolKind::assertion))
    check_row(checker, declaration);
  if (symbol.is(SymbolKind::variable)) check_variable(checker, declaration);
  if (symbol.is(SymbolKind::constraint)) {
    check_ordered_set(checker, declaration);
    check_activation(checker, declaration);
    return;
  }
  for (const char* property : {"Sos1", "Sos2", "IndicatorConstraint"}) {
    if (declaration.has_property(property))
      unsupported(declaration.find("Property")->text,
                  fmt::format("the property {} of {}", property, describe_kind(symbol)));
  }
}

}  // namespace forecastle::language::check
