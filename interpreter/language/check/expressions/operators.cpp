// The operators, whose meaning follows the types of their operands.
#include <algorithm>
#include <array>

#include "base/limits.hpp"
#include "language/check/expressions/expressions.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using base::Fault;
using syntax::Node;

std::vector<Expr> check_operands(Checker& checker, const Node& chain,
                                 Expr (*check)(Checker&, const Node&)) {
  std::vector<Expr> operands;
  for (std::size_t k = 0; k < chain.size(); k += 2) operands.push_back(check(checker, chain[k]));
  return operands;
}

Expr chain_of(const Node& chain, std::vector<Expr> operands, Type type) {
  node::Chain result;
  for (std::size_t k = 1; k < chain.size(); k += 2)
    result.operators.push_back(operator_of(chain[k]));
  for (Expr& operand : operands) operand = coerce(std::move(operand), type);
  return {std::move(result), std::move(operands), type, chain.text};
}

/// t + a - b moves t by (0 + a - b).
Expr check_lag(const Node& chain, std::vector<Expr> operands) {
  Expr element = std::exchange(operands[0], constant(0, chain.text));
  Expr offset = chain_of(chain, std::move(operands), {});
  if (const auto* step = offset.operands[1].as<node::Constant>();
      step != nullptr && chain.size() == 3) {
    offset =
        constant(operator_of(chain[1]) == Operator::add ? step->value : -step->value, chain.text);
  }
  const bool circular = std::ranges::any_of(
      chain.children, [](const Node& part) { return part.is("++") || part.is("--"); });
  const Type type = element.type;
  return {node::Lag{circular}, operands_of(std::move(element), std::move(offset)), type,
          chain.text};
}

Expr check_set_chain(const Node& chain, std::vector<Expr> operands) {
  Expr common{node::SetList{}, {}, {ValueKind::set}, chain.text};
  for (const Expr& operand : operands) common.type = common_type(common, operand);
  for (std::size_t k = 1; k < chain.size(); k += 2) {
    if (!base::is_one_of(chain[k].text, "+ - *")) {
      throw Fault(chain[k].text, "sets are combined with +, - and *, not with {}", chain[k].text);
    }
  }
  return chain_of(chain, std::move(operands), common.type);
}

/// On strings, + concatenates, - removes a suffix, and * repeats.
Expr check_string_chain(Checker& checker, const Node& chain, std::vector<Expr> operands) {
  const auto as_text = [](Expr value) {
    return value.is(ValueKind::number) ? in_own_unit(std::move(value))
                                       : coerce(std::move(value), {ValueKind::string});
  };
  std::vector<Expr> parts = operands_of(as_text(std::move(operands[0])));
  for (std::size_t k = 1; k < operands.size(); ++k) {
    const Node& token = chain[(2 * k) - 1];
    if (token.is("+")) {
      parts.push_back(as_text(std::move(operands[k])));
      continue;
    }
    if (!base::is_one_of(token.text, "- *") || k > limits::nesting)
      throw Fault(token.text, "strings are joined with +");
    Expr left = apply(checker, "+", std::exchange(parts, {}), chain.text);
    Expr right =
        coerce(std::move(operands[k]), {token.is("-") ? ValueKind::string : ValueKind::number});
    parts.push_back(apply(checker, token.is("-") ? "string less" : "string times",
                          operands_of(std::move(left), std::move(right)), chain.text));
  }
  return apply(checker, "+", std::move(parts), chain.text);
}

/// Whether the chain subtracts one element from another, which gives the distance between their
/// positions.
bool is_distance(const Node& chain, std::span<const Expr> operands) {
  return chain[1].is("-") && operands[0].is(ValueKind::element) &&
         operands[1].is(ValueKind::element) && operands[0].type.set != nullptr &&
         !is_integer_element(operands[0].type) && !is_integer_element(operands[1].type);
}

Expr check_arithmetic(Checker& checker, const Node& chain) {
  std::vector<Expr> operands = check_operands(checker, chain, check_any);
  const auto any_is = [&](ValueKind kind) {
    return std::ranges::any_of(operands, [kind](const Expr& operand) { return operand.is(kind); });
  };
  if (any_is(ValueKind::set)) return check_set_chain(chain, std::move(operands));
  const bool additive = base::is_one_of(chain[1].text, "+ - ++ --");
  if (additive ? any_is(ValueKind::string) : operands[0].is(ValueKind::string))
    return check_string_chain(checker, chain, std::move(operands));
  const bool is_numerical = is_integer_element(operands[0].type) &&
                            operands[0].type.set->set().is_numerical &&
                            !base::is_one_of(chain[1].text, "++ --");
  if (additive && is_distance(chain, operands)) {
    const Expr set = whole_view(*common_type(operands[0], operands[1]).set, chain.text).value;
    const Type type{ValueKind::element, set.type.set};
    for (Expr& end : std::span(operands).first(2))
      end = apply(checker, "Ord", operands_of(coerce(std::move(end), type), set), chain.text);
  }
  if (additive && operands[0].is(ValueKind::element) && !is_numerical) {
    warn_if_narrowed(checker, chain[0]);
    for (Expr& step : std::span(operands).subspan(1)) step = as_count(checker, std::move(step));
    return check_lag(chain, std::move(operands));
  }

  // Between numbers, a--b is a - (-b).
  Expr result = chain_of(chain, std::move(operands), {});
  for (std::size_t k = 1; k < chain.size(); k += 2) {
    if (chain[k].is("--")) std::get<node::Chain>(result.node).operators[k / 2] = Operator::add;
  }
  return result;
}

Expr check_comparisons(Checker& checker, const Node& chain) {
  if (chain.size() == 5 && chain[1].is("=") && base::is_one_of(chain[2].text, "l g e") &&
      checker.find(chain[2].text) == nullptr)
    throw Fault(chain[2].text, "{} is not declared", base::cite(chain[2].text))
        .with_hint("write <=, >= or =");
  std::vector<Expr> operands = check_operands(checker, chain, check_any);
  Expr all{node::Logic{}, {}, {}, chain.text};
  for (std::size_t k = 1; k < operands.size(); ++k) {
    all.operands.push_back(
        compare(checker, operator_of(chain[(2 * k) - 1]), std::move(operands[k - 1]), operands[k]));
  }
  if (all.operands.size() > 1) return all;
  all.operands[0].span = chain.text;
  return std::move(all.operands[0]);
}

/// e $ a $ b, and e | a, are e where all the conditions hold.
Expr check_only_if(Checker& checker, const Node& chain) {
  Expr value = check_any(checker, chain[0]);
  if (value.is(ValueKind::set))
    throw Fault(chain[1].text, "a set cannot be followed by {}", chain[1].text);
  Expr all{node::Logic{}, {}, {}, chain[2].text};
  for (std::size_t k = 2; k < chain.size(); k += 2)
    all.operands.push_back(check_condition(checker, chain[k]));
  Expr condition = all.operands.size() == 1 ? std::move(all.operands[0]) : std::move(all);
  const Type type = value.type;
  return {
      node::Choice{},
      operands_of(std::move(condition), std::move(value), constant(type.blank(), chain.text, type)),
      type, chain.text};
}

/// Checks membership of an interval, as in x in (0, 1].
Expr check_interval(Checker& checker, Expr value, const Node& ends) {
  const auto order = [](char bracket) {
    return bracket == '[' || bracket == ']' ? Operator::less_equal : Operator::less;
  };
  Expr above = binary(order(ends.text.front()), check_number(checker, ends[0]), value);
  Expr below = binary(order(ends.text.back()), std::move(value), check_number(checker, ends[1]));
  return {node::Logic{}, operands_of(std::move(above), std::move(below)), {}, ends.text};
}

Expr check_in(Checker& checker, const Node& chain) {
  if (chain.size() > 3) throw Fault(chain[3].text, "put brackets around the first 'in'");
  std::vector<Expr> tuple = check_tuple(checker, std::span(chain.children).first(1));
  if (tuple.size() == 1 && chain[2].is(syntax::Kind::brackets) && chain[2].size() == 2)
    return check_interval(checker, coerce(std::move(tuple[0]), {}), chain[2]);
  return check_membership(checker, std::move(tuple), chain[2]);
}

/// Rejects a literal label that a set with fixed members lacks, since it can only be a mistake.
void require_fixed_label(const Expr& expr) {
  const auto* label = expr.as<node::Text>();
  const Symbol* set = expr.type.set;
  if (label == nullptr || set == nullptr || !set->set().is_fixed || set->set().parent != nullptr ||
      set->set().numbered != nullptr)
    return;
  base::NearestName nearest(label->text);
  for (const std::string& member : set->set().labels) {
    if (base::same_word(member, label->text)) return;
    nearest.consider(member);
  }
  throw Fault(expr.span, "{} is not an element of {}", base::cite(label->text), set->name)
      .with_hint(nearest.hint());
}

}  // namespace

Operator operator_of(const Node& token) {
  constexpr std::array<std::string_view, 13> spellings{
      "+ ++ += ++=", "- -- -= --=", "* *=", "/ /=", "/$", "^ ** ^=", "=",
      "<>",          "<",           "<=",   ">",    ">=", "xor"};
  const auto* found = std::ranges::find_if(spellings, [&](std::string_view words) {
    return base::is_one_of(token.operator_text(), words);
  });
  return static_cast<Operator>(found - spellings.begin());
}

Expr compare(Checker& checker, Operator op, Expr left, Expr right) {
  const base::Span span = left.span;
  Type type = common_type(left, right);
  const bool is_equality = op == Operator::equal || op == Operator::unequal;
  const bool both_integers = is_integer_element(left.type) && is_integer_element(right.type);
  if (both_integers &&
      (!is_equality || left.as<node::Lag>() != nullptr || right.as<node::Lag>() != nullptr)) {
    type = {};
  }
  if (type.set == nullptr && type.kind == ValueKind::set) type.set = checker.program.integers;
  if (type.set == nullptr && type.kind == ValueKind::element) {
    throw Fault(span, "it is not known which set these elements belong to");
  }
  left = coerce(std::move(left), type);
  right = coerce(std::move(right), type);
  checker.qualify(left);
  checker.qualify(right);
  require_fixed_label(left);
  require_fixed_label(right);
  // Dates are compared by their time and not by position, so that one may lie outside the calendar.
  const bool is_date = type.kind == ValueKind::element &&
                       type.set->universe() == Universe::periods && type.set->set().order.empty() &&
                       !type.set->set().keeps_entry_order;
  if (type.kind == ValueKind::number || is_date || (is_equality && type.kind != ValueKind::set)) {
    return binary(op, std::move(left), std::move(right));
  }
  if (type.kind == ValueKind::element) {
    const Expr set = whole_view(*type.set, span).value;
    return binary(op, apply(checker, "Ord", operands_of(std::move(left), set), span),
                  apply(checker, "Ord", operands_of(std::move(right), set), span));
  }
  // These functions give -1, 0 or 1, or NA for two sets of which neither contains the other.
  const char* order = type.kind == ValueKind::set ? "set order" : "string order";
  Expr sign = apply(checker, order, operands_of(std::move(left), std::move(right)), span);
  Expr result = binary(op, std::move(sign), constant(0, span));
  if (is_equality || type.kind != ValueKind::set) return result;
  return binary(Operator::equal, std::move(result), constant(1, span));
}

Expr check_chain(Checker& checker, const Node& chain) {
  const std::string_view token = chain[1].text;
  if (base::is_one_of(token, "and or")) {
    return {node::Logic{chain[1].is("and")},
            check_operands(checker, chain, check_condition),
            {},
            chain.text};
  }
  if (base::is_one_of(token, "xor")) {
    std::vector<Expr> operands = check_operands(checker, chain, check_condition);
    return chain_of(chain, std::move(operands), {});
  }
  if (base::is_one_of(token, "= <> < <= > >=")) return check_comparisons(checker, chain);
  if (base::is_one_of(token, "$ onlyif |")) return check_only_if(checker, chain);
  if (base::is_one_of(token, "in")) return check_in(checker, chain);
  if (base::is_one_of(token, ".. by")) return check_range(checker, chain);
  if (base::is_one_of(token, "cross")) {
    throw Fault(chain[1].text,
                "a cross product can be used only after 'in', or be assigned to a relation");
  }
  return check_arithmetic(checker, chain);
}

Expr check_prefix(Checker& checker, const Node& prefix) {
  if (prefix[0].is("not")) {
    return apply(checker, "not", operands_of(check_condition(checker, prefix[1])), prefix.text);
  }
  // The minus of -5 [degC] applies to the 5, before it is converted to kelvins.
  if (prefix[0].is("-") && prefix[1].is(syntax::Kind::number) && prefix[1].size() > 0) {
    const double size = base::parse_number(prefix[1].text).value_or(base::undefined);
    return with_unit(constant(-size, prefix.text), *check_unit(checker, prefix[1][0].text));
  }
  Expr operand = check_number(checker, prefix[1]);
  if (prefix[0].is("+")) return operand;
  if (const auto* fixed = operand.as<node::Constant>())
    return constant(0 - fixed->value, prefix.text);
  return binary(Operator::subtract, constant(0, prefix.text), std::move(operand));
}

}  // namespace forecastle::language::check
