// A resolved expression: every name is a pointer, every bound index a slot, every node has a type.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "base/diagnostic.hpp"
#include "base/numbers.hpp"

namespace forecastle::language {

struct Symbol;
struct Function;
struct Call;
struct Expr;
struct Unit;

/// At run time each scalar is a double. A string is its number in a pool, where "" is 0. An element
/// is an integer's own value, a period's first second, or a label's number in its root set.
enum class ValueKind : std::uint8_t { number, string, element, set };
inline constexpr double no_element = -base::infinity;

struct Type {
  ValueKind kind = ValueKind::number;
  /// The set that the elements come from. Null for labels whose place does not tell it yet.
  const Symbol* set = nullptr;

  /// What a read past the end of a set gives: 0, "" or ''.
  [[nodiscard]] double blank() const { return kind == ValueKind::element ? no_element : 0; }
};

/// An index that runs over a set. Those that are bound at one time take the slots 0, 1, 2, ...
struct Binding {
  const Symbol* set = nullptr;
  const Symbol* index = nullptr;  ///< null for a dimension that has no index of its own
  std::vector<Expr> conditions;   ///< those that can be tested as soon as this index is bound
  bool descending = false;
};

/// An expression may be moved to where more or fewer slots are bound. Its domains keep their slots,
/// and hide those of the new place that it does not read.
struct Domain {
  std::size_t first_slot = 0;
  std::vector<Binding> bindings;

  [[nodiscard]] std::size_t end_slot() const { return first_slot + bindings.size(); }
};

enum class Operator : std::uint8_t {
  add,
  subtract,
  multiply,
  divide,
  divide_or_zero,
  power,
  equal,
  unequal,
  less,
  less_equal,
  greater,
  greater_equal,
  exclusive_or,
};

enum class Reduction : std::uint8_t {
  sum,
  product,
  count,
  min,
  max,
  exists,
  first,
  last,
  arg_min,
  arg_max,
  mean,
  median,
  sample_deviation,
  population_deviation,
  concatenation,
  set_union,
  set_intersection,
};

/// The kinds of node. The comment on each gives its operands.
namespace node {

/// A number, or the empty string or element.
struct Constant {
  double value = 0;
  const Unit* unit = nullptr;  ///< where it converts from that unit to base units
};
/// A string or an element, as its type says.
struct Text {
  std::string text;
};
/// The element at which a bound index stands.
struct Index {
  std::size_t slot = 0;
};
/// One element for each of the symbol's dimensions.
struct Reference {
  const Symbol* symbol = nullptr;
  bool is_level = false;  ///< x.Level, which is a constant even in a constraint
};
/// Numbers, or sets, combined from left to right. There is one operator fewer than operands.
struct Chain {
  std::vector<Operator> operators;
};
/// Conditions joined by `and` or `or`. Each is evaluated only where the result is still open.
struct Logic {
  bool is_and = true;
};
/// Condition, value, condition, value, ..., the value where none holds.
struct Choice {};
/// An element, and how many positions to move it.
struct Lag {
  bool circular = false;
};
/// The function's arguments.
struct Apply {
  const Function* function = nullptr;
};
/// The body, if the reduction has one.
struct Aggregate {
  Reduction reduction = Reduction::sum;
  Domain domain;
};
/// An element and a set.
struct Member {};
/// A value of another kind or root set, to be taken by its label. A set is taken member by member.
struct Cast {};
/// None: a call of a procedure or of the model's own function keeps its arguments itself.
struct Invoke {
  std::shared_ptr<const Call> call;
};
/// None. The members of the set that the type names.
struct WholeSet {};
/// Elements and sets, whose members are joined in order.
struct SetList {};
/// First, last and step.
struct SetRange {};
/// None. The elements of the one binding that pass its conditions.
struct SetBuilder {
  Domain domain;
};

}  // namespace node

struct Expr {
  std::variant<node::Constant, node::Text, node::Index, node::Reference, node::Chain, node::Logic,
               node::Choice, node::Lag, node::Apply, node::Aggregate, node::Member, node::Cast,
               node::Invoke, node::WholeSet, node::SetList, node::SetRange, node::SetBuilder>
      node;
  std::vector<Expr> operands;
  Type type;
  base::Span span;

  template <class Node>
  [[nodiscard]] const Node* as() const {
    return std::get_if<Node>(&node);
  }
  [[nodiscard]] bool is(ValueKind kind) const { return type.kind == kind; }
  /// The domain that this node binds, if it binds one.
  [[nodiscard]] const Domain* domain() const;
  /// The symbol of a reference, or null.
  [[nodiscard]] const Symbol* symbol() const {
    const auto* reference = as<node::Reference>();
    return reference != nullptr ? reference->symbol : nullptr;
  }
};

/// A vector made by moving; a braced list would copy each tree.
template <class... Exprs>
std::vector<Expr> operands_of(Exprs... exprs) {
  std::vector<Expr> operands;
  operands.reserve(sizeof...(exprs));
  (operands.push_back(std::move(exprs)), ...);
  return operands;
}

[[nodiscard]] Expr constant(double value, base::Span span, Type type = {});
[[nodiscard]] Expr binary(Operator op, Expr left, Expr right);
[[nodiscard]] Expr reference_to(const Symbol& symbol, std::vector<Expr> elements, base::Span span);
/// The value as one of another type: a Cast, or an index with that type.
[[nodiscard]] Expr retyped(Expr element, Type type);
/// The indices of the domain's bindings, in order.
[[nodiscard]] std::vector<Expr> indices_of(const Domain& domain, base::Span span);

/// Calls `visit` for the expression and everything in it, conditions and arguments too.
void walk(const Expr& expr, const std::function<void(const Expr&)>& visit);
void walk(const Domain& domain, const std::function<void(const Expr&)>& visit);

/// One more than the highest slot below `depth` that the expression reads; 0 if it reads none.
[[nodiscard]] std::size_t slots_needed(const Expr& expr, std::size_t depth);

/// Whether both are the same index, element or reference, so that they always have the same value.
[[nodiscard]] bool same_value(const Expr& a, const Expr& b);

/// A declaration's expression, moved to a place where `depth` slots are bound and its own indices
/// stand for `elements`. It must not call a procedure.
[[nodiscard]] Expr substitute(Expr expr, std::span<const Expr> elements, std::size_t depth);

}  // namespace forecastle::language
