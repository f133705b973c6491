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

/// At run time every scalar is a double. A string is its number in a pool of strings, where "" is
/// 0. An element is the integer itself, the first second of a period, or the number of a label in
/// its root set.
enum class ValueKind : std::uint8_t { number, string, element, set };
inline constexpr double no_element = -base::infinity;

struct Type {
  ValueKind kind = ValueKind::number;
  /// The set that the elements come from. Null for labels whose context has not yet determined it.
  const Symbol* set = nullptr;

  /// What a read past the end of a set gives: 0, "" or ''.
  [[nodiscard]] double blank() const { return kind == ValueKind::element ? no_element : 0; }
};

/// An index that runs over a set. The indices that are bound at the same time occupy the slots 0,
/// 1, 2, ...
struct Binding {
  const Symbol* set = nullptr;
  const Symbol* index = nullptr;  ///< null for a dimension that has no index of its own
  /// The conditions that can be tested as soon as this index is bound.
  std::vector<Expr> conditions;
  bool descending = false;
};

/// The indices that a sum, a loop or an assignment runs over, in consecutive slots from
/// `first_slot`.
///
/// An expression may be moved to a place where more or fewer slots are bound. Its domains keep
/// their slot numbers, and shadow any slots of the new place that have the same numbers, which the
/// expression does not read.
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
  const Unit* unit = nullptr;  ///< the unit, if the number converts from it to base units
};
/// A string or an element, as its type says.
struct Text {
  std::string text;
};
/// The current element of a bound index.
struct Index {
  std::size_t slot = 0;
};
/// A cell of a table. The operands are one element for each of the symbol's dimensions.
struct Reference {
  const Symbol* symbol = nullptr;
  bool is_level = false;  ///< x.Level, which is a constant even in a constraint
};
/// Numbers, or sets, combined from left to right. There is one operator fewer than operands.
struct Chain {
  std::vector<Operator> operators;
};
/// Conditions joined by `and` or `or`, with short-circuit evaluation in each row.
struct Logic {
  bool is_and = true;
};
/// A conditional. The operands are condition, value, condition, value, ..., and last the value for
/// when no condition holds.
struct Choice {};
/// A lag or a lead. The operands are an element, and the number of positions to move it by.
struct Lag {
  bool circular = false;
};
/// A call of a built-in function. The operands are its arguments.
struct Apply {
  const Function* function = nullptr;
};
/// A reduction over a domain, such as Sum. The operand is its body, if it has one.
struct Aggregate {
  Reduction reduction = Reduction::sum;
  Domain domain;
};
/// A test of membership. The operands are an element and a set.
struct Member {};
/// Converts its operand to another kind or root set, by way of its label. A set is converted member
/// by member.
struct Cast {};
/// A call of a procedure, or of a function that the model declares. It has no operands, since the
/// Call holds the arguments.
struct Invoke {
  std::shared_ptr<const Call> call;
};
/// All members of the set that the node's type names. It has no operands.
struct WholeSet {};
/// A set that joins the members of its operands, which are elements and sets, in order.
struct SetList {};
/// A range of elements. The operands are the first, the last and the step.
struct SetRange {};
/// The elements of the domain's single binding that pass its conditions. It has no operands.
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

/// Builds a vector by moving its arguments. A braced list would copy each tree.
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
/// Converts the value to another type. An index is simply given that type, and anything else is
/// wrapped in a Cast.
[[nodiscard]] Expr retyped(Expr element, Type type);
/// The indices of the domain's bindings, in order.
[[nodiscard]] std::vector<Expr> indices_of(const Domain& domain, base::Span span);

/// Calls `visit` for the expression and every subexpression, including conditions and arguments.
void walk(const Expr& expr, const std::function<void(const Expr&)>& visit);
void walk(const Domain& domain, const std::function<void(const Expr&)>& visit);

/// One more than the highest slot below `depth` that the expression reads; 0 if it reads none.
[[nodiscard]] std::size_t slots_needed(const Expr& expr, std::size_t depth);

/// Whether both are the same index, element or reference, so that they always have the same value.
[[nodiscard]] bool same_value(const Expr& a, const Expr& b);

/// Copies an expression from a declaration to a place where `depth` slots are bound, and replaces
/// the declaration's indices by `elements`. The expression must not call a procedure.
[[nodiscard]] Expr substitute(Expr expr, std::span<const Expr> elements, std::size_t depth);

}  // namespace forecastle::language
