// Literals, conditionals, and the dispatch over the other kinds of expression.
#include "language/check/expressions/expressions.hpp"

#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Kind;

Expr check_literal_number(Checker& checker, const syntax::Node& node) {
  const std::optional<double> value = base::parse_number(node.text);
  if (!value)
    throw base::Fault(node.text, "{} is outside the range of numbers", base::cite(node.text));
  Expr number = constant(*value, node.text);
  return node.size() > 0 ? with_unit(std::move(number), *check_unit(checker, node[0].text))
                         : number;
}

Expr check_text(const syntax::Node& node, ValueKind kind) {
  std::string text = base::unquote(node.text);
  const Type type{kind};
  if (text.empty()) return constant(type.blank(), node.text, type);
  return {node::Text{std::move(text)}, {}, type, node.text};
}

Expr check_conditional(Checker& checker, const syntax::Node& node) {
  Expr choice{node::Choice{}, {}, {}, node.text};
  std::vector<std::size_t> values;
  for (std::size_t k = 0; k < node.size(); ++k) {
    const bool is_condition = k % 2 == 0 && k + 1 < node.size();
    choice.operands.push_back(is_condition ? check_condition(checker, node[k])
                                           : check_any(checker, node[k]));
    if (is_condition) continue;
    choice.type =
        values.empty() ? choice.operands[k].type : common_type(choice, choice.operands[k]);
    values.push_back(k);
  }
  for (const std::size_t k : values)
    choice.operands[k] = coerce(std::move(choice.operands[k]), choice.type);
  if (node.size() % 2 == 0) {
    choice.operands.push_back(choice.is(ValueKind::set)
                                  ? Expr{node::SetList{}, {}, choice.type, node.text}
                                  : constant(choice.type.blank(), node.text, choice.type));
  }
  return choice;
}

}  // namespace

Expr check_any(Checker& checker, const syntax::Node& node) {
  switch (node.kind) {
    case Kind::number:
      return check_literal_number(checker, node);
    case Kind::in_unit: {
      Expr value = with_unit(check_number(checker, node[0]), *check_unit(checker, node[1].text));
      value.span = node.text;
      return value;
    }
    case Kind::string:
      return check_text(node, ValueKind::string);
    case Kind::element:
      return check_text(node, ValueKind::element);
    case Kind::name:
    case Kind::call:
    case Kind::suffix:
      return check_reference(checker, node);
    case Kind::prefix:
      return check_prefix(checker, node);
    case Kind::chain:
      return check_chain(checker, node);
    case Kind::conditional:
      return check_conditional(checker, node);
    case Kind::braces:
      return check_braces(checker, node);
    case Kind::raw:
      unsupported(node.text, "a unit as a value");
    case Kind::data:
      return check_data_set(node);
    case Kind::brackets:
    case Kind::list:
      if (node.size() == 1) return check_any(checker, node[0]);
      throw base::Fault(node.text, "expected one value, but found {} with commas between them",
                        node.size())
          .with_hint("numbers are written with a decimal point");
    default:
      throw base::Fault(node.text, "expected a value here");
  }
}

Expr check_as(Checker& checker, const syntax::Node& node, Type wanted) {
  Expr expr = coerce(check_any(checker, node), wanted);
  checker.qualify(expr);
  return expr;
}

Expr check_condition(Checker& checker, const syntax::Node& node) {
  Expr condition = as_condition(check_any(checker, node));
  warn_of_mixed_units(checker, condition);
  return condition;
}

Expr screen_call(Checker& checker, base::Span span, double result) {
  return apply(checker, "screen only", operands_of(constant(result, span)), span);
}

Expr apply(Checker& checker, std::string_view function, std::vector<Expr> arguments,
           base::Span span) {
  const Function* found = checker.function(function);
  const Type type{found->result == 's' ? ValueKind::string : ValueKind::number};
  return {node::Apply{found}, std::move(arguments), type, span};
}

Expr check_output(Checker& checker, const syntax::Node& node) {
  if (node.is(Kind::in_unit)) {
    Expr value = check_number(checker, node[0]);
    return value_for(checker, std::move(value), check_unit(checker, node[1].text));
  }
  Expr value = check_any(checker, node);
  warn_of_mixed_units(checker, value);
  return in_own_unit(std::move(value));
}

}  // namespace forecastle::language::check
