#include "engine/evaluate/support.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "engine/evaluate/arithmetic.hpp"
#include "engine/evaluate/evaluate.hpp"

namespace forecastle::engine {
namespace {

namespace node = language::node;
using language::Expr;

using Kind = Support::Kind;

Support constant_everywhere(double rest) { return {.kind = Kind::none, .rest = rest}; }

Support joined(Kind kind, Support a, Support b, double rest) {
  const Kind absorbing = kind == Kind::either ? Kind::all : Kind::none;
  const Kind neutral = kind == Kind::either ? Kind::none : Kind::all;
  Support result;
  if (a.kind == absorbing || b.kind == neutral) {
    result = std::move(a);
  } else if (b.kind == absorbing || a.kind == neutral) {
    result = std::move(b);
  } else if (a.kind == kind) {
    result = std::move(a);
    result.parts.push_back(std::move(b));
  } else {
    result.kind = kind;
    result.parts.push_back(std::move(a));
    result.parts.push_back(std::move(b));
  }
  result.rest = rest;
  return result;
}

/// Whether every tuple names a cell, so that no read falls past the end of a set.
bool always_names_cell(const Expr& reference) {
  const language::Symbol& symbol = *reference.symbol();
  for (std::size_t d = 0; d < symbol.rank(); ++d) {
    const Expr& element = reference.operands[d];
    const language::Symbol* set = element.as<node::Index>() != nullptr ? element.type.set : nullptr;
    while (set != nullptr && set != &symbol.axis(d)) set = set->set().parent;
    if (set == nullptr) return false;
  }
  return !symbol.condition;
}

}  // namespace

Support either(Support a, Support b, double rest) {
  return joined(Kind::either, std::move(a), std::move(b), rest);
}
Support both(Support a, Support b, double rest) {
  return joined(Kind::both, std::move(a), std::move(b), rest);
}

Support SupportPlanner::entries(const Expr& reference) {
  bool is_known = true;
  for (const Expr& element : reference.operands) {
    language::walk(element, [&](const Expr& part) {
      is_known = is_known && (part.symbol() == nullptr || !is_open(*part.symbol()));
    });
  }
  const Table& table = table_of(engine_, *reference.symbol());
  if (table.is_untouched()) return constant_everywhere(table.background());
  if (!is_known || table.sparse() == nullptr) return {};
  return {.kind = Kind::stored, .rest = table.background(), .reference = &reference};
}

Support SupportPlanner::within_domain(const Expr& reference, std::size_t depth) {
  const std::optional<Expr>& condition = reference.symbol()->condition;
  bool can_move = condition.has_value();
  if (can_move)
    language::walk(*condition, [&](const Expr& part) {
      can_move = can_move && part.as<node::Invoke>() == nullptr;
    });
  if (!can_move) return {};
  auto moved =
      std::make_shared<const Expr>(language::substitute(*condition, reference.operands, depth));
  Support inner = of(*moved, depth).resting_at(0);
  if (inner.is_all() || inner.kind == Kind::none) return inner;
  Support holder{.kind = Kind::both, .owned = std::move(moved)};
  holder.parts.push_back(std::move(inner));
  return holder;
}

Support SupportPlanner::of_reference(const Expr& reference, std::size_t depth) {
  const language::Symbol& symbol = *reference.symbol();
  const double blank = symbol.type.blank();
  if (!is_open(symbol)) {
    if (symbol.rank() == 0)
      return constant_everywhere(is_in_force(engine_, symbol) ? table_of(engine_, symbol).scalar()
                                                              : blank);
    Support stored = entries(reference);
    if (stored.rests_at(blank) || (!stored.is_all() && always_names_cell(reference))) return stored;
  }
  Support inside = within_domain(reference, depth);
  inside.rest = blank;
  return inside;
}

Table::Hazards SupportPlanner::hazards(const Expr& divisor, const Support& support) {
  if (support.kind == Kind::none) return {base::is_zero(support.rest), std::isnan(support.rest)};
  const language::Symbol* symbol = divisor.symbol();
  if (symbol == nullptr || is_open(*symbol)) return {true, true};
  const Table::Hazards found = table_of(engine_, *symbol).hazards();
  return {found.zero || !always_names_cell(divisor), found.not_a_number};
}

Support SupportPlanner::of_chain(const Expr& chain, std::size_t depth) {
  Support left = of(chain.operands[0], depth);
  for (std::size_t k = 1; k < chain.operands.size(); ++k) {
    const language::Operator op = chain.as<node::Chain>()->operators[k - 1];
    Support right = of(chain.operands[k], depth);
    const bool divides =
        op == language::Operator::divide || op == language::Operator::divide_or_zero;
    bool left_decides = op == language::Operator::multiply && left.rests_at(0);
    if (divides && left.rests_at(0)) {
      const Table::Hazards found = hazards(chain.operands[k], right);
      left_decides =
          !found.not_a_number && (!found.zero || op == language::Operator::divide_or_zero);
    }
    const bool right_decides =
        (op == language::Operator::multiply || op == language::Operator::divide_or_zero) &&
        right.rests_at(0);
    if (left_decides || right_decides) {
      left = both(left_decides ? std::move(left) : Support(),
                  right_decides ? std::move(right) : Support());
    } else {
      const double rest = apply_operator(op, left.rest, right.rest);
      left = either(std::move(left), std::move(right), rest);
    }
  }
  return left;
}

Support SupportPlanner::of_logic(const Expr& logic, std::size_t depth) {
  const bool is_and = logic.as<node::Logic>()->is_and;
  Support result = is_and ? Support() : constant_everywhere(0);
  for (const Expr& operand : logic.operands) {
    result = joined(is_and ? Kind::both : Kind::either, std::move(result),
                    of(operand, depth).resting_at(0), 0);
  }
  return result;
}

Support SupportPlanner::of_choice(std::span<const Expr> operands, std::size_t depth) {
  Support result = of(operands.back(), depth);
  for (std::size_t k = operands.size() - 1; k > 0; k -= 2) {
    Support condition = of(operands[k - 2], depth);
    if (condition.kind == Kind::none && !std::isnan(condition.rest)) {
      if (condition.rest != 0) result = of(operands[k - 1], depth);
      continue;
    }
    const double rest = result.rest;
    Support taken =
        both(std::move(condition).resting_at(0), of(operands[k - 1], depth).resting_at(rest));
    result = either(std::move(result), std::move(taken), rest);
  }
  return result;
}

Support SupportPlanner::of_function(const Expr& call, std::size_t depth) {
  if (call.as<node::Apply>()->function->has_effect) return {};
  Support result = constant_everywhere(0);
  Expr at_rest{call.node, {}, call.type, call.span};
  for (const Expr& operand : call.operands) {
    const bool is_whole_set = operand.as<node::WholeSet>() != nullptr;
    Support argument = is_whole_set                           ? constant_everywhere(0)
                       : operand.is(language::ValueKind::set) ? Support()
                                                              : of(operand, depth);
    if (argument.is_all()) return {};
    at_rest.operands.push_back(
        is_whole_set ? operand : language::constant(argument.rest, operand.span, operand.type));
    result = either(std::move(result), std::move(argument));
  }
  result.rest = evaluate_scalar(engine_, at_rest);
  return result;
}

Support SupportPlanner::of_aggregate(const Expr& aggregate, std::size_t depth) {
  const auto& [reduction, domain] = *aggregate.as<node::Aggregate>();
  const bool is_additive = reduction == language::Reduction::sum ||
                           reduction == language::Reduction::count ||
                           reduction == language::Reduction::exists;
  if (!is_additive || domain.first_slot < depth || domain.end_slot() > limits::bound_indices)
    return {};
  Support result = of(domain);
  if (reduction == language::Reduction::sum)
    result = both(std::move(result), of(aggregate.operands[0], domain.end_slot()).resting_at(0));
  for (std::size_t k = domain.bindings.size();
       k-- > 0 && !result.is_all() && result.kind != Kind::none;) {
    Support outer{
        .kind = Kind::through, .binding = &domain.bindings[k], .slot = domain.first_slot + k};
    outer.parts.push_back(std::move(result));
    result = std::move(outer);
  }
  return result;
}

Support SupportPlanner::of(const language::Domain& domain) {
  Support result;
  for (const language::Binding& binding : domain.bindings) {
    for (const Expr& condition : binding.conditions) {
      // A condition was checked with all the domain's indices bound, wherever it is tested.
      result = both(std::move(result), of(condition, domain.end_slot()).resting_at(0));
    }
  }
  return result;
}

Support SupportPlanner::of(const Expr& expr, std::size_t depth) {
  engine_.stack.check(expr.span);
  try {
    if (const auto* fixed = expr.as<node::Constant>()) return constant_everywhere(fixed->value);
    if (expr.as<node::Text>() != nullptr)
      return constant_everywhere(evaluate_scalar(engine_, expr));
    if (expr.symbol() != nullptr) return of_reference(expr, depth);
    if (expr.as<node::Chain>() != nullptr) return of_chain(expr, depth);
    if (expr.as<node::Logic>() != nullptr) return of_logic(expr, depth);
    if (expr.as<node::Choice>() != nullptr) return of_choice(expr.operands, depth);
    if (expr.as<node::Apply>() != nullptr) return of_function(expr, depth);
    if (expr.as<node::Aggregate>() != nullptr) return of_aggregate(expr, depth);
  } catch (const base::Fault&) {
    // Planning looks at parts that evaluation may never reach. If evaluation does reach this one,
    // it throws the fault again.
    return {};
  }
  return {};
}

}  // namespace forecastle::engine
