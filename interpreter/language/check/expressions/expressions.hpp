// Checking of expressions. Each function throws Fault, Unsupported or AlreadyReported.
#pragma once

#include <span>
#include <vector>

#include "base/argument_matching.hpp"
#include "language/check/context/checker.hpp"
#include "language/check/types/types.hpp"

namespace forecastle::language::check {

// expressions.cpp
/// The expression with the type that it has by itself.
Expr check_any(Checker& checker, const syntax::Node& node);
Expr check_as(Checker& checker, const syntax::Node& node, Type wanted);
inline Expr check_number(Checker& checker, const syntax::Node& node) {
  return check_as(checker, node, {});
}
inline Expr check_string(Checker& checker, const syntax::Node& node) {
  return check_as(checker, node, {ValueKind::string});
}
/// A number that is not 0 where the condition holds. An element or a string holds unless empty.
Expr check_condition(Checker& checker, const syntax::Node& node);
/// An expression to show or to write: an identifier in its own unit, and (e) [km] in that one.
Expr check_output(Checker& checker, const syntax::Node& node);
/// A call of one of the functions that the language itself needs, such as "not".
Expr apply(Checker& checker, std::string_view function, std::vector<Expr> arguments,
           base::Span span);

/// Stands for a call that only touches a screen.
Expr screen_call(Checker& checker, base::Span span, double result = 1);

// operators.cpp
Expr check_chain(Checker& checker, const syntax::Node& chain);
Expr check_prefix(Checker& checker, const syntax::Node& prefix);
Expr compare(Checker& checker, Operator op, Expr left, Expr right);
[[nodiscard]] Operator operator_of(const syntax::Node& token);

// names.cpp
/// A name, with arguments or a suffix or both.
struct ReferenceSyntax {
  explicit ReferenceSyntax(const syntax::Node& node);

  const syntax::Node* name = nullptr;  ///< null where the node is no reference
  const syntax::Node* suffix = nullptr;
  std::span<const syntax::Node> arguments;
  bool has_brackets = false;
  base::Span span;
};
Expr check_reference(Checker& checker, const syntax::Node& node);
/// The identifier that holds the values: that of the name, or of its suffix.
const Symbol& resolve_table(Checker& checker, const ReferenceSyntax& syntax);
/// Checks that there are as many arguments as the symbol has dimensions of its own.
void require_rank(const Symbol& symbol, std::size_t count, base::Span span);
/// The elements that the nodes list, where (i, j), tuple(i, j) and an index over pairs give two.
std::vector<Expr> check_tuple(Checker& checker, std::span<const syntax::Node> nodes);
/// Those of the parts of (i, j) or tuple(i, j); none for any other node.
[[nodiscard]] std::span<const syntax::Node> tuple_parts(const Checker& checker,
                                                        const syntax::Node& node);
/// An argument as the element of one of the symbol's dimensions.
Expr as_argument(const Symbol& symbol, std::size_t dimension, Expr element);
/// The value of a reference to a table. It differs from the reference for a variable's bounds.
Expr value_of(Checker& checker, const ReferenceSyntax& syntax, Expr reference);

// domains.cpp
/// Binds the indices of `(i, j in S | c)`. The caller holds a Checker::Scope.
Domain check_domain(Checker& checker, const syntax::Node& node);
/// Whether the node has the form of a domain, and starts with a free index.
[[nodiscard]] bool is_domain(const Checker& checker, const syntax::Node& node);
/// Adds a condition to the earliest binding at which it can be tested.
void restrict(Domain& domain, Expr condition);

/// A reference whose free indices run over a domain, as on the left of an assignment.
struct Slice {
  Domain domain;
  Expr reference;
  std::vector<Expr> conditions;  ///< those that no binding took, as there is none
};
/// Binds the indices of `x(i, t+1 | c)`, or all of a bare `x`. The caller holds a Checker::Scope.
Slice check_slice(Checker& checker, const syntax::Node& node);
/// The same on the left of an assignment, which also binds i in `x(next(i))`.
Slice check_target(Checker& checker, const syntax::Node& node);

/// An identifier's slice, or any other expression, over the indices that it leaves free.
/// A slice counts in its identifier's unit.
View check_open(Checker& checker, const syntax::Node& node,
                Expr (*check)(Checker&, const syntax::Node&) = check_any);
/// Whether the node has the form of a slice of an identifier that has a table.
[[nodiscard]] bool is_slice(const Checker& checker, const syntax::Node& node);

/// The indices of an IndexDomain, and its condition once they are bound.
[[nodiscard]] std::vector<const syntax::Node*> domain_items(const syntax::Node& node);
/// The same, with an index over a set of tuples taken apart.
[[nodiscard]] std::vector<const syntax::Node*> dimension_items(const Checker& checker,
                                                               const syntax::Node& node);
std::optional<Expr> check_domain_condition(Checker& checker, const syntax::Node& node);

/// In a Model, warns where `in` has bound an index to a subset, in which AIMMS would count.
void warn_if_narrowed(Checker& checker, const syntax::Node& index);

// aggregates.cpp
/// Sum, Min and the others over a domain; nothing where the call is not one of them.
std::optional<Expr> check_aggregate(Checker& checker, const ReferenceSyntax& call);

/// Sum, Count and their kin.
[[nodiscard]] std::vector<std::string_view> aggregate_words();

// builtin_calls.cpp
Expr check_builtin(Checker& checker, const Function& function, const ReferenceSyntax& call);
/// DistributionCumulative(Normal(mean, deviation), x) and its inverse, which draw nothing.
Expr check_distribution(Checker& checker, const ReferenceSyntax& syntax, bool is_inverse);
/// Apply(name, arguments...) chooses among the procedures and functions that take such arguments.
Expr check_apply(Checker& checker, const ReferenceSyntax& syntax);

// sets.cpp
Expr check_braces(Checker& checker, const syntax::Node& braces);
Expr check_range(Checker& checker, const syntax::Node& chain);
/// `data { a, b, k01 .. k20 }` as a set.
Expr check_data_set(const syntax::Node& data);
/// The step of a range of labels in a data constant, as in `k01 .. k20 by 2`.
[[nodiscard]] std::size_t step_of(const syntax::Node& range);
/// A simple set; an element counts as the set of that element.
Expr check_set(Checker& checker, const syntax::Node& node, const Symbol* like = nullptr);
/// The members of `S(i)`, where S is an indexed set, as a simple set.
Expr indexed_set_members(Checker& checker, const Symbol& set, std::vector<Expr> elements,
                         base::Span span);
/// The condition that the tuple lies in the set or relation.
Expr check_membership(Checker& checker, std::vector<Expr> tuple, const syntax::Node& set);

// time_functions.cpp

/// Checks PeriodToString or a function of elapsed time. Returns nothing for any other call.
std::optional<Expr> check_time_function(Checker& checker, const ReferenceSyntax& call);

// calls.cpp
Expr check_call(Checker& checker, const Symbol& procedure, const ReferenceSyntax& syntax);
/// The arguments in the order of `names`, with null for those that are left out.
std::vector<const syntax::Node*> argument_nodes(const ReferenceSyntax& call,
                                                std::span<const base::FormalName> formals);

/// `names` lists the formal arguments with spaces between them. The first `required` must be given.
std::vector<const syntax::Node*> argument_nodes(const ReferenceSyntax& call, std::string_view names,
                                                std::size_t required);

}  // namespace forecastle::language::check
