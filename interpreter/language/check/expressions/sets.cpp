// Set expressions. A simple set is a list of members. A set of tuples is never built: it becomes
// the condition that a tuple lies in it.
#include <algorithm>

#include "language/check/expressions/expressions.hpp"
#include "language/check/expressions/macros.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Kind;
using syntax::Node;

Expr all_of(std::vector<Expr> conditions, bool is_and, base::Span span) {
  if (conditions.size() == 1) return std::move(conditions[0]);
  if (conditions.empty()) return constant(is_and ? 1 : 0, span);
  return {node::Logic{is_and}, std::move(conditions), {}, span};
}

void require_width(std::size_t width, std::span<const Expr> tuple, base::Span span) {
  if (width == tuple.size()) return;
  throw base::Fault(span, "{} holds tuples of {}, but is asked about one of {}", base::cite(span),
                    base::counted(width, "element", "elements"), tuple.size());
}

Expr simple_membership(Checker& checker, Expr element, const Node& node) {
  Expr set = check_set(checker, node);
  if (set.type.set == nullptr) {
    const Symbol* like =
        element.is(ValueKind::number) ? checker.program.integers : element.type.set;
    if (like == nullptr)
      throw base::Fault(node.text, "it is not known which set these elements belong to");
    set = coerce(std::move(set), {ValueKind::set, like});
  }
  element = coerce(std::move(element), {ValueKind::element, set.type.set});
  return {node::Member{}, operands_of(std::move(element), std::move(set)), {}, node.text};
}

/// The relation or indexed set that a reference names, or null.
const Symbol* named_relation(const Checker& checker, const Node& node) {
  const ReferenceSyntax syntax(node);
  const Symbol* symbol = syntax.name != nullptr ? checker.find(syntax.name->text) : nullptr;
  return symbol != nullptr && symbol->is(SymbolKind::relation) ? symbol : nullptr;
}

Expr relation_membership(Checker& checker, std::vector<Expr> tuple, const Node& node) {
  const ReferenceSyntax syntax(node);
  const Symbol& relation = resolve_table(checker, syntax);
  require_rank(relation, syntax.arguments.size(), node.text);
  require_width(relation.table().member_rank, tuple, node.text);
  std::vector<Expr> elements;
  for (const Node& argument : syntax.arguments) elements.push_back(check_any(checker, argument));
  std::ranges::move(tuple, std::back_inserter(elements));
  for (std::size_t k = 0; k < elements.size(); ++k) {
    elements[k] = coerce(std::move(elements[k]), {ValueKind::element, &relation.axis(k)});
  }
  return reference_to(relation, std::move(elements), node.text);
}

/// (a, b) in { (i, j) | c } is c, with a for i and b for j. On the left of an assignment the same
/// indices may be bound already; here they take their new meaning.
Expr builder_membership(Checker& checker, std::vector<Expr> tuple, const Node& builder) {
  const Node& head = builder.is_chain("|") ? builder[0].unwrapped() : builder;
  const Node& names = head.is_chain("in") ? head[0].unwrapped() : head;
  const std::span<const Node> items =
      names.is(Kind::brackets) ? std::span(names.children) : std::span(&names, 1);
  // Throws, since this use is not supported.
  if (checker.tuple_expansion(names) != nullptr) checker.resolve(names);
  require_width(items.size(), tuple, builder.text);

  const Checker::Scope scope(checker);
  std::vector<Expr> conditions;
  for (std::size_t k = 0; k < items.size(); ++k) {
    const Node& name = items[k].is_chain("in") ? items[k][0] : items[k];
    const Symbol& index = checker.resolve(name, SymbolKind::index, "an index");
    tuple[k] = coerce(std::move(tuple[k]), index.type);
    if (tuple[k].type.set != index.type.set) {
      Expr set = whole_view(*index.type.set, name.text).value;
      conditions.push_back({node::Member{}, operands_of(tuple[k], std::move(set)), {}, name.text});
    }
    tuple[k] = retyped(std::move(tuple[k]), index.type);
    checker.alias(index, tuple[k]);
    if (items[k].is_chain("in")) conditions.push_back(check_condition(checker, items[k]));
  }
  if (head.is_chain("in"))
    conditions.push_back(check_membership(checker, std::move(tuple), head[2]));
  for (std::size_t k = 2; builder.is_chain("|") && k < builder.size(); k += 2) {
    conditions.push_back(check_condition(checker, builder[k]));
  }
  return all_of(std::move(conditions), true, builder.text);
}

Expr listed_membership(Checker& checker, const std::vector<Expr>& tuple, const Node& list) {
  std::vector<Expr> matches;
  for (const Node& item : list.children) {
    if (!item.is(Kind::brackets) || item.size() == 1) {
      matches.push_back(check_membership(checker, tuple, item));
      continue;
    }
    require_width(item.size(), tuple, item.text);
    std::vector<Expr> equal;
    for (std::size_t k = 0; k < tuple.size(); ++k) {
      equal.push_back(compare(checker, Operator::equal, tuple[k], check_any(checker, item[k])));
    }
    matches.push_back(all_of(std::move(equal), true, item.text));
  }
  return all_of(std::move(matches), false, list.text);
}

Expr combined_membership(Checker& checker, const std::vector<Expr>& tuple, const Node& chain) {
  std::vector<Expr> parts;
  if (chain.is_chain("cross")) {
    require_width((chain.size() + 1) / 2, tuple, chain.text);
    for (std::size_t k = 0; k < tuple.size(); ++k)
      parts.push_back(check_membership(checker, {tuple[k]}, chain[2 * k]));
    return all_of(std::move(parts), true, chain.text);
  }
  // A run of unions is one `or`, and a run of differences or intersections one `and`.
  bool is_and = true;
  parts.push_back(check_membership(checker, tuple, chain[0]));
  for (std::size_t k = 1; k < chain.size(); k += 2) {
    if (!base::is_one_of(chain[k].text, "+ - *"))
      throw base::Fault(chain[k].text, "expected a set operator: +, -, * or cross");
    if (is_and == chain[k].is("+"))
      parts = operands_of(all_of(std::move(parts), is_and, chain.text));
    is_and = !chain[k].is("+");
    Expr next = check_membership(checker, tuple, chain[k + 1]);
    parts.push_back(chain[k].is("-")
                        ? apply(checker, "not", operands_of(std::move(next)), chain[k].text)
                        : std::move(next));
  }
  return all_of(std::move(parts), is_and, chain.text);
}

/// Whether any operand of a chain of set operators is a relation or an indexed set.
bool mentions_relation(const Checker& checker, const Node& node) {
  const Node& bare = node.unwrapped();
  if (!bare.is(Kind::chain)) return named_relation(checker, bare) != nullptr;
  return base::is_one_of(bare[1].text, "+ - *") &&
         std::ranges::any_of(bare.children,
                             [&](const Node& part) { return mentions_relation(checker, part); });
}

Expr label_of(const Node& node) {
  return {node::Text{base::unquote(node.text)}, {}, {ValueKind::element}, node.text};
}

}  // namespace

Expr check_braces(Checker& checker, const Node& braces) {
  if (braces.size() == 1 && is_domain(checker, braces[0])) {
    const Checker::Scope scope(checker);
    Domain domain = check_domain(checker, braces[0]);
    if (domain.bindings.size() > 1) {
      unsupported(braces.text, "a set of tuples, other than after 'in' or assigned to a relation,");
    }
    const Type type{ValueKind::set, domain.bindings[0].set};
    return {node::SetBuilder{std::move(domain)}, {}, type, braces.text};
  }
  Expr list{node::SetList{}, {}, {ValueKind::set}, braces.text};
  for (const Node& item : braces.children) {
    list.operands.push_back(check_any(checker, item));
    if (list.operands.back().is(ValueKind::string))
      list.operands.back() = coerce(std::move(list.operands.back()), {ValueKind::element});
    list.type = common_type(list, list.operands.back());
  }
  if (list.operands.size() == 1 && list.operands[0].is(ValueKind::set))
    return std::move(list.operands[0]);
  // Coercing a list that has no type yet gives each item the type.
  const Type type = std::exchange(list.type, {ValueKind::set});
  return coerce(std::move(list), type);
}

Expr check_range(Checker& checker, const Node& chain) {
  if (!chain[1].is("..") || chain.size() > 5 || (chain.size() == 5 && !chain[3].is("by"))) {
    throw base::Fault(chain.text, "a range reads 'first .. last' or 'first .. last by step'");
  }
  Expr first = as_count(checker, check_any(checker, chain[0]));
  Expr last = as_count(checker, check_any(checker, chain[2]));
  Type ends = common_type(first, last);
  if (is_integer_element(ends) || ends.kind != ValueKind::element) ends = {};
  const Type type{ValueKind::set,
                  ends.kind == ValueKind::number ? checker.program.integers : ends.set};
  Expr step = chain.size() == 5 ? check_number(checker, chain[4]) : constant(1, chain.text);
  return {
      node::SetRange{},
      operands_of(coerce(std::move(first), ends), coerce(std::move(last), ends), std::move(step)),
      type, chain.text};
}

Expr check_set(Checker& checker, const Node& node, const Symbol* like) {
  return check_as(checker, node, {ValueKind::set, like});
}

Expr indexed_set_members(Checker& checker, const Symbol& set, std::vector<Expr> elements,
                         base::Span span) {
  if (set.table().member_rank > 1) {
    unsupported(span,
                fmt::format("the set of tuples {}, other than after 'in',", base::cite(set.name)));
  }
  const Checker::Scope scope(checker);
  Domain domain = checker.new_domain();
  const Symbol& member_set = set.axis(set.rank() - 1);
  elements.push_back(checker.bind(domain, member_set, nullptr, span));
  restrict(domain, reference_to(set, std::move(elements), span));
  return {node::SetBuilder{std::move(domain)}, {}, {ValueKind::set, &member_set}, span};
}

Expr check_membership(Checker& checker, std::vector<Expr> tuple, const Node& set) {
  const Node& node = set.unwrapped();
  if (const Symbol* macro = macro_called(checker, node))
    return check_membership(checker, std::move(tuple),
                            MacroExpansion(checker, *macro, node).tree());
  if (named_relation(checker, node) != nullptr)
    return relation_membership(checker, std::move(tuple), node);
  const bool is_builder = node.is(Kind::braces) && node.size() == 1 && node[0].is_chain("|");
  if (is_builder) return builder_membership(checker, std::move(tuple), node[0]);
  if (node.is_chain("|")) return builder_membership(checker, std::move(tuple), node);
  if (node.is(Kind::braces) && node.size() == 1 &&
      (node[0].is(Kind::braces) || mentions_relation(checker, node[0]))) {
    return check_membership(checker, std::move(tuple), node[0]);
  }
  if (tuple.size() == 1 && !mentions_relation(checker, node))
    return simple_membership(checker, std::move(tuple[0]), node);
  if (node.is(Kind::braces) && node.size() == 1 && is_domain(checker, node[0])) {
    return builder_membership(checker, std::move(tuple), node[0]);
  }
  if (node.is(Kind::braces)) return listed_membership(checker, tuple, node);
  if (node.is(Kind::chain)) return combined_membership(checker, tuple, node);
  check_any(checker, node);
  throw base::Fault(node.text, "expected a set of tuples of {} elements", tuple.size());
}

std::size_t step_of(const Node& range) {
  constexpr double largest = 1e15;
  const double step = range.size() > 2 ? base::parse_number(range[2].text).value_or(0) : 1;
  if (!base::is_whole(step) || step < 1 || step > largest)
    throw base::Fault(range[2].text, "the step of a range is a whole number, 1 or more");
  return static_cast<std::size_t>(step);
}

Expr check_data_set(const Node& data) {
  Expr list{node::SetList{}, {}, {ValueKind::set}, data.text};
  for (const Node& entry : data.children) {
    const Node& key = entry[0];
    if (entry.size() > 1 || key.is(Kind::brackets)) {
      throw base::Fault(entry.text, "expected a label of a simple set, but found {}",
                        base::cite(entry.text));
    }
    if (!key.is(Kind::label_range)) {
      list.operands.push_back(label_of(key));
      continue;
    }
    list.operands.push_back({node::SetRange{},
                             operands_of(label_of(key[0]), label_of(key[1]),
                                         constant(static_cast<double>(step_of(key)), key.text)),
                             {ValueKind::set},
                             key.text});
  }
  return list;
}

}  // namespace forecastle::language::check
