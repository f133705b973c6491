#include "optimise/linear_terms.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "engine/evaluate/arithmetic.hpp"
#include "engine/evaluate/evaluate.hpp"

namespace forecastle::optimise {

using language::Expr;
using language::Operator;

LinearTerms::LinearTerms(engine::Engine& engine, Instance& instance)
    : engine_(engine), instance_(instance), blocks_(engine.program.symbols.size()) {
  for (ColumnBlock& block : instance.columns) blocks_[block.variable->id] = &block;
}

bool LinearTerms::has_unknowns(const Expr& expr) {
  if (const auto known = has_unknowns_.find(&expr); known != has_unknowns_.end())
    return known->second;
  bool found = false;
  language::walk(expr, [&](const Expr& part) {
    const auto* reference = part.as<language::node::Reference>();
    found = found || (reference != nullptr && !reference->is_level &&
                      block_of(*reference->symbol) != nullptr);
  });
  return has_unknowns_[&expr] = found;
}

engine::Sweep LinearTerms::sweep_for(const Expr& expr, std::size_t depth) const {
  return {
      .support =
          [&expr, depth](engine::SupportPlanner& planner) {
            return planner.of(expr, depth).resting_at(0);
          },
      .is_open = [this](const language::Symbol& symbol) { return block_of(symbol) != nullptr; }};
}

void LinearTerms::collect(const Expr& expr, const engine::Frame& frame,
                          std::function<void()> drain) {
  const engine::Scratch::Mark mark(engine_.scratch);
  drain_ = std::move(drain);
  terms.clear();
  constants.assign(frame.size, 0);
  auto* owners = engine_.scratch.take<engine::RowNumber>(frame.size);
  auto* weights = engine_.scratch.take<double>(frame.size);
  std::iota(owners, owners + frame.size, 0);
  std::fill_n(weights, frame.size, 1);
  add(expr, {frame, owners, weights});
}

const double* LinearTerms::columns_of(ColumnBlock& block, const engine::Frame& tuples) {
  std::vector<double>& costs = instance_.matrix.costs;
  auto* numbers = engine_.scratch.take<double>(tuples.size);
  engine::allocating_for(*block.variable,
                         [&] { block.numbers.number(tuples, numbers, instance_.column_count); });
  if (instance_.column_count > std::numeric_limits<int>::max())
    throw base::Fault({}, "this program has more columns than a solver can take");
  costs.resize(static_cast<std::size_t>(instance_.column_count));
  return numbers;
}

LinearTerms::Weighted LinearTerms::narrowed(const Weighted& from, const engine::Selection& rows) {
  if (rows.rows == nullptr) return {rows.frame, from.owners, from.weights};
  auto* owners = engine_.scratch.take<engine::RowNumber>(rows.frame.size);
  auto* weights = engine_.scratch.take<double>(rows.frame.size);
  for (std::size_t k = 0; k < rows.frame.size; ++k) {
    owners[k] = from.owners[rows.rows[k]];
    weights[k] = from.weights[rows.rows[k]];
  }
  return {rows.frame, owners, weights};
}

void LinearTerms::require_constant(const Expr& part, const Expr& whole, std::string_view role) {
  if (!has_unknowns(part)) return;
  const Expr* unknown = nullptr;
  language::walk(part, [&](const Expr& inner) {
    if (unknown == nullptr && inner.symbol() != nullptr && block_of(*inner.symbol()) != nullptr)
      unknown = &inner;
  });
  throw base::Fault(whole.span, "this term is not linear: the variable {} stands in {}",
                    base::cite(unknown->symbol()->name), role)
      .with_hint(
          "only an objective may be quadratic, and it may be built from variables with the "
          "Property Inline; x.Level is a variable's last value, as a constant");
}

void LinearTerms::add_constant(const Expr& expr, const Weighted& rows) {
  double* values = engine::evaluate_column(engine_, expr, rows.frame);
  engine::apply_operator(Operator::multiply, values, rows.weights, rows.frame.size);
  for (std::size_t k = 0; k < rows.frame.size; ++k) constants[rows.owners[k]] += values[k];
}

void LinearTerms::add_unknown(const Expr& reference, const Weighted& rows) {
  for (const Expr& element : reference.operands)
    require_constant(element, reference, "an index position");
  const auto [inside, tuples] =
      engine::locate(engine_, reference, rows.frame, engine::Access::read);
  if (const language::Symbol& variable = *reference.symbol(); variable.variable().is_inline) {
    engine_.throw_if_cancelled();
    const Weighted located = narrowed(rows, inside);
    return add(variable.variable().definition(), {tuples, located.owners, located.weights});
  }
  const double* numbers = columns_of(*block_of(*reference.symbol()), tuples);
  const std::size_t first = terms.size();
  terms.resize(first + tuples.size);
  for (std::size_t k = 0; k < tuples.size; ++k) {
    const std::size_t row = inside.origin(k);
    terms[first + k] = {rows.owners[row], static_cast<int>(numbers[k]) - 1, rows.weights[row]};
  }
  if (drain_ && terms.size() >= engine::batch_rows) drain_();
}

void LinearTerms::add_sum(const Expr& chain, const Weighted& rows) {
  auto* negated = engine_.scratch.take<double>(rows.frame.size);
  std::transform(rows.weights, rows.weights + rows.frame.size, negated, std::negate());
  for (std::size_t k = 0; k < chain.operands.size(); ++k) {
    const bool subtracts =
        k > 0 && chain.as<language::node::Chain>()->operators[k - 1] == Operator::subtract;
    add(chain.operands[k], {rows.frame, rows.owners, subtracts ? negated : rows.weights});
  }
}

void LinearTerms::add_product(const Expr& chain, const Weighted& rows) {
  const std::size_t size = rows.frame.size;
  auto* factors = engine_.scratch.take<double>(size);
  std::copy_n(rows.weights, size, factors);
  std::array<const Expr*, 2> unknowns{};
  const std::size_t most = products != nullptr ? 2 : 1;
  std::size_t count = 0;
  for (std::size_t k = 0; k < chain.operands.size(); ++k) {
    const Expr& operand = chain.operands[k];
    const Operator op =
        k > 0 ? chain.as<language::node::Chain>()->operators[k - 1] : Operator::multiply;
    if (count < most && op == Operator::multiply && has_unknowns(operand)) {
      unknowns.at(count++) = &operand;
      continue;
    }
    require_constant(operand, chain,
                     op == Operator::multiply ? "a product with another variable" : "a divisor");
    engine::apply_operator(op, factors, engine::evaluate_column(engine_, operand, rows.frame),
                           size);
  }
  const Weighted rest = narrowed({rows.frame, rows.owners, factors},
                                 engine_.scratch.keep({rows.frame}, factors, true));
  if (count == 2) return add_quadratic(*unknowns[0], *unknowns[1], rest);
  add(*unknowns[0], rest);
}

void LinearTerms::add_choice(const Expr& choice, const Weighted& rows) {
  engine::Selection open{rows.frame};
  for (std::size_t k = 0; k + 1 < choice.operands.size(); k += 2) {
    require_constant(choice.operands[k], choice, "a condition");
    const double* flags = engine::evaluate_condition(engine_, choice.operands[k], open.frame);
    add(choice.operands[k + 1], narrowed(rows, engine_.scratch.keep(open, flags, true)));
    open = engine_.scratch.keep(open, flags, false);
  }
  add(choice.operands.back(), narrowed(rows, open));
}

void LinearTerms::add(const Expr& expr, const Weighted& rows) {
  if (rows.frame.size == 0) return;
  engine_.stack.check(expr.span);
  const engine::Scratch::Mark mark(engine_.scratch);
  if (!has_unknowns(expr)) return add_constant(expr, rows);
  if (expr.symbol() != nullptr && block_of(*expr.symbol()) != nullptr)
    return add_unknown(expr, rows);
  if (expr.as<language::node::Choice>() != nullptr) return add_choice(expr, rows);
  if (const Expr* base = base_of_square(expr); base != nullptr && products != nullptr)
    return add_quadratic(*base, *base, rows);
  if (const auto* chain = expr.as<language::node::Chain>()) {
    const Operator op = chain->operators[0];
    if (op == Operator::add || op == Operator::subtract) return add_sum(expr, rows);
    if (op == Operator::multiply || op == Operator::divide || op == Operator::divide_or_zero)
      return add_product(expr, rows);
    require_constant(expr, expr, op == Operator::power ? "a power" : "a comparison");
  }
  const auto* aggregate = expr.as<language::node::Aggregate>();
  if (aggregate == nullptr || aggregate->reduction != language::Reduction::sum) {
    require_constant(
        expr, expr,
        expr.as<language::node::Logic>() != nullptr ? "a condition" : "a function other than Sum");
    return;
  }
  for (const language::Binding& binding : aggregate->domain.bindings) {
    for (const Expr& condition : binding.conditions)
      require_constant(condition, condition, "a condition");
  }
  const Expr& body = expr.operands[0];
  engine::for_each_batch(
      engine_, aggregate->domain, rows.frame,
      [&](const engine::Selection& batch) { add(body, narrowed(rows, batch)); },
      sweep_for(body, aggregate->domain.end_slot()));
}

}  // namespace forecastle::optimise
