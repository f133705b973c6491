// Checking of expressions. Each function throws Fault, Unsupported or AlreadyReported.
#pragma once

#include <span>
#include <vector>

#include "base/argument_matching.hpp"
#include "language/check/context/checker.hpp"
#include "language/check/types/types.hpp"

namespace forecastle::language::check {

// expressions.cpp
/// Checks an expression without converting it to any expected type.
Expr check_any(Checker& checker, const syntax::Node& node);
Expr check_as(Checker& checker, const syntax::Node& node, Type wanted);
inline Expr check_number(Checker& checker, const syntax::Node& node) {
  return check_as(checker, node, {});
}
inline Expr check_string(Checker& checker, const syntax::Node& node) {
  return check_as(checker, node, {ValueKind::string});
}
/// Checks a condition, which gives a number that is not 0 where it holds. An element or a string is
/// true unless it is empty.
Expr check_condition(Checker& checker, const syntax::Node& node);
/// Checks an expression to display or write. An identifier stays in its own unit, and (e) [km] is
/// converted to the unit that it names.
Expr check_output(Checker& checker, const syntax::Node& node);
/// A call of one of the functions that the language itself needs, such as "not".
Expr apply(Checker& checker, std::string_view function, std::vector<Expr> arguments,
           base::Span span);

/// A placeholder for a call that only affects AIMMS's user interface. Its value is `result`.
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

  const syntax::Node* name = nullptr;  ///< null if the node is not a reference
  const syntax::Node* suffix = nullptr;
  std::span<const syntax::Node> arguments;
  bool has_brackets = false;
  base::Span span;
};
Expr check_reference(Checker& checker, const syntax::Node& node);
/// The identifier that holds the values: the named one, or the hidden parameter behind its suffix.
const Symbol& resolve_table(Checker& checker, const ReferenceSyntax& syntax);
/// Checks that there are as many arguments as the symbol has dimensions of its own.
void require_rank(const Symbol& symbol, std::size_t count, base::Span span);
/// Checks a list of elements. (i, j), tuple(i, j) and an index over pairs each give two elements.
std::vector<Expr> check_tuple(Checker& checker, std::span<const syntax::Node> nodes);
/// The nodes inside (i, j) or tuple(i, j). Empty for any other node.
[[nodiscard]] std::span<const syntax::Node> tuple_parts(const Checker& checker,
                                                        const syntax::Node& node);
/// Converts an argument to an element of one of the symbol's dimensions.
Expr as_argument(const Symbol& symbol, std::size_t dimension, Expr element);
/// The value of a reference to a table. It is the reference itself, except that a variable's .Lower
/// and .Upper fall back on its range.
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
  std::vector<Expr> conditions;  ///< the conditions, if the domain has no binding to attach them to
};
/// Binds the indices of `x(i, t+1 | c)`, or all of a bare `x`. The caller holds a Checker::Scope.
Slice check_slice(Checker& checker, const syntax::Node& node);
/// Like check_slice(), for the left side of an assignment. It also binds i in `x(next(i))`.
Slice check_target(Checker& checker, const syntax::Node& node);

/// Checks a slice of an identifier, or any other expression, as a view over the indices that it
/// leaves free. A slice's values are in its identifier's unit.
View check_open(Checker& checker, const syntax::Node& node,
                Expr (*check)(Checker&, const syntax::Node&) = check_any);
/// Whether the node has the form of a slice of an identifier that has a table.
[[nodiscard]] bool is_slice(const Checker& checker, const syntax::Node& node);

/// The items of a domain or of a list of names, without their restrictions.
[[nodiscard]] std::vector<const syntax::Node*> domain_items(const syntax::Node& node);
/// Like domain_items(), but an index over a set of tuples is expanded into its components.
[[nodiscard]] std::vector<const syntax::Node*> dimension_items(const Checker& checker,
                                                               const syntax::Node& node);
/// Checks the condition of an IndexDomain, whose indices must be bound.
std::optional<Expr> check_domain_condition(Checker& checker, const syntax::Node& node);

/// Warns, inside a Model block, if `in` has bound the index to a subset. AIMMS would count
/// positions in that subset, while we count in the whole set.
void warn_if_narrowed(Checker& checker, const syntax::Node& index);

// aggregates.cpp
/// Checks Sum, Min or another operator over a domain. Returns nothing for any other call.
std::optional<Expr> check_aggregate(Checker& checker, const ReferenceSyntax& call);

/// The names of the operators over a domain, such as Sum and Count. An editor offers these.
[[nodiscard]] std::vector<std::string_view> aggregate_words();

// builtin_calls.cpp
Expr check_builtin(Checker& checker, const Function& function, const ReferenceSyntax& call);
/// Checks DistributionCumulative(Normal(mean, deviation), x) or its inverse. Neither draws a random
/// number.
Expr check_distribution(Checker& checker, const ReferenceSyntax& syntax, bool is_inverse);
/// Checks Apply(name, arguments...), which chooses by name among the procedures and functions that
/// accept these arguments.
Expr check_apply(Checker& checker, const ReferenceSyntax& syntax);

// sets.cpp
Expr check_braces(Checker& checker, const syntax::Node& braces);
Expr check_range(Checker& checker, const syntax::Node& chain);
/// Checks `data { a, b, k01 .. k20 }` as a set.
Expr check_data_set(const syntax::Node& data);
/// The step of a range of labels in a data constant, as in `k01 .. k20 by 2`.
[[nodiscard]] std::size_t step_of(const syntax::Node& range);
/// Checks a simple set. An element counts as the set that holds just that element.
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
/// The arguments in the order of `formals`, with null for those that are left out.
std::vector<const syntax::Node*> argument_nodes(const ReferenceSyntax& call,
                                                std::span<const base::FormalName> formals);

/// `names` lists the formal arguments with spaces between them. The first `required` must be given.
std::vector<const syntax::Node*> argument_nodes(const ReferenceSyntax& call, std::string_view names,
                                                std::size_t required);

}  // namespace forecastle::language::check
