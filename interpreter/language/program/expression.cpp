#include "language/program/expression.hpp"

#include <algorithm>

#include "language/program/statement.hpp"
#include "language/program/symbol.hpp"

namespace forecastle::language {

const Domain* Expr::domain() const {
  if (const auto* aggregate = as<node::Aggregate>()) return &aggregate->domain;
  if (const auto* builder = as<node::SetBuilder>()) return &builder->domain;
  return nullptr;
}

Expr constant(double value, base::Span span, Type type) {
  return {node::Constant{value}, {}, type, span};
}

Expr binary(Operator op, Expr left, Expr right) {
  const base::Span span = left.span;
  return {node::Chain{{op}}, operands_of(std::move(left), std::move(right)), {}, span};
}

Expr reference_to(const Symbol& symbol, std::vector<Expr> elements, base::Span span) {
  return {node::Reference{&symbol}, std::move(elements), symbol.type, span};
}

Expr retyped(Expr element, Type type) {
  const base::Span span = element.span;
  if (element.as<node::Index>() == nullptr) {
    return {node::Cast{}, operands_of(std::move(element)), type, span};
  }
  element.type = type;
  return element;
}

std::vector<Expr> indices_of(const Domain& domain, base::Span span) {
  std::vector<Expr> indices;
  for (const Binding& binding : domain.bindings) {
    const std::size_t slot = domain.first_slot + indices.size();
    indices.push_back({node::Index{slot}, {}, {ValueKind::element, binding.set}, span});
  }
  return indices;
}

void walk(const Domain& domain, const std::function<void(const Expr&)>& visit) {
  for (const Binding& binding : domain.bindings) {
    for (const Expr& condition : binding.conditions) walk(condition, visit);
  }
}

void walk(const Expr& expr, const std::function<void(const Expr&)>& visit) {
  visit(expr);
  for (const Expr& operand : expr.operands) walk(operand, visit);
  if (const Domain* domain = expr.domain()) walk(*domain, visit);
  if (const auto* invoke = expr.as<node::Invoke>()) {
    for (const Actual& actual : invoke->call->actuals) {
      if (actual.set) walk(*actual.set, visit);
      if (actual.gather) walk(actual.gather->value, visit);
    }
  }
}

std::size_t slots_needed(const Expr& expr, std::size_t depth) {
  std::size_t needed = 0;
  walk(expr, [&](const Expr& part) {
    const auto* index = part.as<node::Index>();
    if (index != nullptr && index->slot < depth) needed = std::max(needed, index->slot + 1);
  });
  return needed;
}

bool same_value(const Expr& a, const Expr& b) {
  if (a.node.index() != b.node.index()) return false;
  if (const auto* index = a.as<node::Index>()) return index->slot == b.as<node::Index>()->slot;
  if (const auto* text = a.as<node::Text>()) return text->text == b.as<node::Text>()->text;
  if (const auto* fixed = a.as<node::Constant>())
    return fixed->value == b.as<node::Constant>()->value;
  return a.symbol() != nullptr && a.symbol() == b.symbol() &&
         std::ranges::equal(a.operands, b.operands, same_value);
}

Expr substitute(Expr expr, std::span<const Expr> elements, std::size_t depth) {
  if (auto* index = std::get_if<node::Index>(&expr.node)) {
    if (index->slot < elements.size()) return retyped(elements[index->slot], expr.type);
    index->slot += depth - elements.size();
  }
  for (Expr& operand : expr.operands) operand = substitute(std::move(operand), elements, depth);
  auto* aggregate = std::get_if<node::Aggregate>(&expr.node);
  auto* builder = std::get_if<node::SetBuilder>(&expr.node);
  if (aggregate == nullptr && builder == nullptr) return expr;
  Domain& domain = aggregate != nullptr ? aggregate->domain : builder->domain;
  domain.first_slot += depth - elements.size();
  for (Binding& binding : domain.bindings) {
    for (Expr& condition : binding.conditions) {
      condition = substitute(std::move(condition), elements, depth);
    }
  }
  return expr;
}

}  // namespace forecastle::language
