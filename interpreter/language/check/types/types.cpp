// Implicit conversions between types, such as from an integer element to a number, or from a
// literal label to an element of the expected set.
#include "language/check/types/types.hpp"

#include <algorithm>

namespace forecastle::language::check {
namespace {

[[noreturn]] void mismatch(const Expr& expr, const Type& wanted) {
  base::Fault fault(expr.span, "expected {}, but {} is {}", describe(wanted), base::cite(expr.span),
                    describe(expr.type));
  if (wanted.kind == ValueKind::number && expr.is(ValueKind::element)) {
    fault.hint = "Ord gives an element's position, and Val the number that its label spells";
  } else if (wanted.kind == ValueKind::string && expr.is(ValueKind::number)) {
    fault.hint = "FormatString(\"%n\", ...) writes a number";
  } else if (wanted.kind == expr.type.kind) {
    fault.hint = "ElementCast(Set, element) finds the element with the same label in another set";
  }
  throw base::Fault(fault);
}

/// Gives a set to labels that had none, wherever they lie in the expression.
Expr give_set_to_labels(Expr expr, const Symbol* set) {
  expr.type.set = set;
  const auto* range = expr.as<node::SetRange>();
  for (std::size_t k = 0; k < expr.operands.size(); ++k) {
    Expr& operand = expr.operands[k];
    const bool is_condition =
        expr.as<node::Choice>() != nullptr && k % 2 == 0 && k + 1 < expr.operands.size();
    const bool is_offset =
        (expr.as<node::Lag>() != nullptr && k == 1) || (range != nullptr && k == 2);
    if (is_condition || is_offset || expr.as<node::Apply>() != nullptr) continue;
    const Type wanted{operand.is(ValueKind::set) ? ValueKind::set : ValueKind::element, set};
    operand = coerce(std::move(operand), wanted);
  }
  return expr;
}

Expr to_number(Expr expr) {
  // Where a number is wanted, t + 1 is a sum and not a move by position.
  if (const auto* lag = expr.as<node::Lag>(); lag != nullptr && !lag->circular) {
    Expr sum =
        binary(Operator::add, to_number(std::move(expr.operands[0])), std::move(expr.operands[1]));
    sum.span = expr.span;
    return sum;
  }
  if (expr.as<node::Choice>() == nullptr) return retyped(std::move(expr), {});
  for (Expr& operand : expr.operands) operand = coerce(std::move(operand), {});
  expr.type = {};
  return expr;
}

bool is_argument(const Symbol& set) {
  return set.owner != nullptr &&
         std::ranges::count(set.owner->procedure().formals, &set, &Formal::local) > 0;
}

Expr to_element(Expr expr, const Type& wanted) {
  if (expr.is(ValueKind::element)) {
    if (wanted.set == nullptr) return expr;
    if (expr.type.set == nullptr) return give_set_to_labels(std::move(expr), wanted.set);
    if (expr.type.set->shares_elements(*wanted.set)) return expr;
    // A set that is a formal argument has the root of whatever set the caller passes, so its
    // elements can only be matched by label.
    if (is_argument(expr.type.set->root())) {
      const base::Span span = expr.span;
      return {node::Cast{}, operands_of(std::move(expr)), wanted, span};
    }
  } else if (expr.is(ValueKind::string)) {
    if (expr.as<node::Text>() != nullptr) return {expr.node, {}, wanted, expr.span};
    if (wanted.set != nullptr) return retyped(std::move(expr), wanted);
  } else if (expr.is(ValueKind::number) && wanted.set != nullptr) {
    if (is_integer_element(wanted)) return retyped(std::move(expr), wanted);
    // A literal number may be a label, such as a calendar's 2024.
    const auto* fixed = expr.as<node::Constant>();
    if (fixed != nullptr && base::is_whole(fixed->value)) {
      return {node::Text{std::string(expr.span)}, {}, wanted, expr.span};
    }
  }
  mismatch(expr, wanted);
}

/// Converts an element to its label, as a string.
Expr to_label(Expr element) {
  const base::Span span = element.span;
  const Type string{ValueKind::string};
  if (element.type.set != nullptr)
    return {node::Cast{}, operands_of(std::move(element)), string, span};
  if (element.as<node::Constant>() != nullptr) return constant(0, span, string);
  if (element.as<node::Text>() == nullptr) mismatch(element, string);
  return {element.node, {}, string, span};
}

Expr to_set(Expr expr, const Type& wanted) {
  if (!expr.is(ValueKind::set)) {
    if (expr.is(ValueKind::string))
      expr = to_element(std::move(expr), {ValueKind::element, wanted.set});
    const base::Span span = expr.span;
    const Type type{ValueKind::set, expr.type.set};
    expr = {node::SetList{}, operands_of(std::move(expr)), type, span};
  }
  if (wanted.set == nullptr) return expr;
  if (expr.type.set == nullptr) return give_set_to_labels(std::move(expr), wanted.set);
  if (expr.type.set->shares_elements(*wanted.set)) return expr;
  if (expr.type.set->universe() == Universe::integers) return retyped(std::move(expr), wanted);
  mismatch(expr, wanted);
}

}  // namespace

bool is_integer_element(const Type& type) {
  return type.kind == ValueKind::element && type.set != nullptr &&
         type.set->universe() == Universe::integers;
}

std::string describe(const Type& type) {
  if (type.kind == ValueKind::number) return "a number";
  if (type.kind == ValueKind::string) return "a string";
  const bool is_set = type.kind == ValueKind::set;
  if (type.set == nullptr) return is_set ? "a set" : "an element";
  return fmt::format("{} of {}", is_set ? "a subset" : "an element", type.set->root().name);
}

Expr coerce(Expr expr, Type wanted) {
  if (wanted.kind == ValueKind::element) return to_element(std::move(expr), wanted);
  if (wanted.kind == ValueKind::set) return to_set(std::move(expr), wanted);
  if (expr.is(wanted.kind)) return expr;
  if (wanted.kind == ValueKind::string && expr.is(ValueKind::element))
    return to_label(std::move(expr));
  if (wanted.kind == ValueKind::number && is_integer_element(expr.type))
    return to_number(std::move(expr));
  mismatch(expr, wanted);
}

Expr as_condition(Expr expr) {
  if (expr.is(ValueKind::number) || is_integer_element(expr.type))
    return coerce(std::move(expr), {});
  if (expr.is(ValueKind::set) || (expr.is(ValueKind::element) && expr.type.set == nullptr)) {
    throw base::Fault(expr.span, "expected a condition, but {} is {}", base::cite(expr.span),
                      describe(expr.type));
  }
  Expr blank = constant(expr.type.blank(), expr.span, expr.type);
  return binary(Operator::unequal, std::move(expr), std::move(blank));
}

Type common_type(const Expr& a, const Expr& b) {
  if (a.is(ValueKind::set) || b.is(ValueKind::set)) {
    const bool b_leads = a.type.set == nullptr ||
                         (b.type.set != nullptr && a.type.set->universe() == Universe::integers);
    return {ValueKind::set, b_leads ? b.type.set : a.type.set};
  }
  if (a.is(ValueKind::element) && b.is(ValueKind::element)) {
    if (a.type.set == nullptr || b.type.set == nullptr)
      return a.type.set == nullptr ? b.type : a.type;
    return a.type.set == b.type.set ? a.type : Type{ValueKind::element, &a.type.set->root()};
  }
  if (a.is(ValueKind::string) != b.is(ValueKind::string) &&
      (a.is(ValueKind::element) || b.is(ValueKind::element)))
    return {ValueKind::string};
  if (is_integer_element(a.type) || is_integer_element(b.type)) return {};
  return b.is(ValueKind::element) && b.type.set != nullptr && a.is(ValueKind::number) ? b.type
                                                                                      : a.type;
}

}  // namespace forecastle::language::check
