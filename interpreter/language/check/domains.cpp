// The places that bind indices: the domain of a sum or a loop, and the left side of an assignment.
#include <algorithm>

#include "language/check/expressions.hpp"

namespace forecastle::language::check {
namespace {

/// A domain taken apart: its items, and what restricts them.
struct DomainSyntax {
  struct Restriction {
    std::size_t first = 0;  ///< the items that an `in` applies to
    std::size_t end = 0;
    const Node* node = nullptr;
    bool is_set = false;
  };

  void add(const Node& node) {
    const std::size_t first = items.size();
    if (node.is(Kind::brackets) || node.is(Kind::list)) {
      for (const Node& child : node.children) add(child);
    } else if (node.is_chain("|") || (node.is_chain("in") && node.size() == 3)) {
      add(node[0]);
      for (std::size_t k = 2; k < node.size(); k += 2) {
        restrictions.push_back({first, items.size(), &node[k], node.is_chain("in")});
      }
    } else {
      items.push_back(&node);
    }
  }

  std::vector<const Node*> items;
  std::vector<Restriction> restrictions;
};

/// The set that `i in Name` lets i run over directly, which spares a test of each element.
const Symbol* narrower_set(Checker& checker, const Symbol& index, const DomainSyntax& syntax,
                           std::size_t item) {
  for (const auto& restriction : syntax.restrictions) {
    if (!restriction.is_set || restriction.first != item || restriction.end != item + 1) continue;
    const Symbol* named =
        restriction.node->is(Kind::name) ? checker.find(restriction.node->text) : nullptr;
    for (const Symbol* above = named; above != nullptr; above = above->set().parent) {
      if (above == index.type.set) return &checker.resolve(*restriction.node);
    }
  }
  return nullptr;
}

/// Binds the free index that an item is, or that it moves by a lag.
bool bind_item(Checker& checker, Domain& domain, const DomainSyntax& syntax, std::size_t item) {
  const Node& node = *syntax.items[item];
  const bool is_lag = node.is(Kind::chain) && is_one_of(node[1].text, "+ - ++ --");
  const Symbol* index = checker.free_index(is_lag ? node[0] : node);
  if (index == nullptr) return false;
  const Symbol* subset = is_lag ? nullptr : narrower_set(checker, *index, syntax, item);
  checker.bind(domain, subset != nullptr ? *subset : *index->type.set, index, node.text);
  return true;
}

std::vector<Expr> check_restrictions(Checker& checker, const DomainSyntax& syntax) {
  std::vector<Expr> conditions;
  for (const auto& restriction : syntax.restrictions) {
    if (!restriction.is_set) {
      conditions.push_back(check_condition(checker, *restriction.node));
      continue;
    }
    std::vector<Expr> tuple;
    for (std::size_t k = restriction.first; k < restriction.end; ++k) {
      tuple.push_back(check_any(checker, *syntax.items[k]));
    }
    conditions.push_back(check_membership(checker, std::move(tuple), *restriction.node));
  }
  return conditions;
}

/// `i in S` makes i run over S, but t - 1 still moves in the set that t was declared in.
void keep_declared_sets(Checker& checker, const Domain& domain) {
  for (const Binding& binding : domain.bindings) {
    if (binding.index == nullptr || binding.set == binding.index->type.set) continue;
    Expr element = *checker.bound(*binding.index);
    element.type = binding.index->type;
    checker.alias(*binding.index, std::move(element));
  }
}

Expr bind_dimension(Checker& checker, Domain& domain, const Binding& dimension, Span span) {
  const bool is_free = dimension.index != nullptr && checker.bound(*dimension.index) == nullptr;
  Expr element = checker.bind(domain, *dimension.set, is_free ? dimension.index : nullptr, span);
  domain.bindings.back().index = dimension.index;
  return element;
}

}  // namespace

bool is_domain(const Checker& checker, const Node& node) {
  DomainSyntax syntax;
  syntax.add(node);
  return std::ranges::any_of(
      syntax.items, [&](const Node* item) { return checker.free_index(*item) != nullptr; });
}

void restrict(Domain& domain, Expr condition) {
  if (const auto* logic = condition.as<node::Logic>(); logic != nullptr && logic->is_and) {
    for (Expr& part : condition.operands) restrict(domain, std::move(part));
    return;
  }
  // A condition never goes before an earlier one, which may be there to guard it.
  std::size_t needed = std::max(slots_needed(condition, domain.end_slot()), domain.first_slot + 1);
  walk(condition, [&](const Expr& part) {
    const auto* call = part.as<node::Apply>();
    if (call != nullptr && call->function->has_effect) needed = domain.end_slot();
  });
  std::size_t level = domain.bindings.size() - 1;
  while (domain.first_slot + level >= needed && domain.bindings[level].conditions.empty()) --level;
  domain.bindings[level].conditions.push_back(std::move(condition));
}

Domain check_domain(Checker& checker, const Node& node) {
  DomainSyntax syntax;
  syntax.add(node);
  Domain domain = checker.new_domain();
  for (std::size_t k = 0; k < syntax.items.size(); ++k) {
    const Node& item = *syntax.items[k];
    if (item.is(Kind::name) && bind_item(checker, domain, syntax, k)) continue;
    // In sum((i,j) in Arcs, ...) one of the two may be bound already.
    const auto in_relation = [k](const DomainSyntax::Restriction& restriction) {
      return restriction.is_set && restriction.first <= k && k < restriction.end &&
             restriction.end > restriction.first + 1;
    };
    if (std::ranges::any_of(syntax.restrictions, in_relation)) continue;
    if (!item.is(Kind::name))
      throw Fault(item.text, "expected an index, but found {}", cite(item.text));
    checker.resolve(item, SymbolKind::index, "an index");
    throw Fault(item.text, "the index {} is already bound here", cite(item.text))
        .with_hint("give its set a second index, and use that");
  }
  if (domain.bindings.empty())
    throw Fault(node.text, "this domain has no index that is still free");
  keep_declared_sets(checker, domain);
  for (Expr& condition : check_restrictions(checker, syntax))
    restrict(domain, std::move(condition));
  return domain;
}

Slice check_slice(Checker& checker, const Node& node) {
  const bool is_conditioned = node.is_chain("|");
  const ReferenceSyntax reference(is_conditioned ? node[0] : node);
  const Symbol& symbol = resolve_table(checker, reference);
  DomainSyntax syntax;
  for (const Node& argument : reference.arguments) syntax.add(argument);
  for (std::size_t k = 2; is_conditioned && k < node.size(); k += 2) {
    syntax.restrictions.push_back({.node = &node[k]});
  }
  if (reference.has_brackets) require_rank(symbol, syntax.items.size(), reference.span);

  Domain domain = checker.new_domain();
  std::vector<Expr> elements(symbol.rank());
  for (std::size_t k = 0; k < symbol.rank(); ++k) {
    if (k >= syntax.items.size() || syntax.items[k]->is(Kind::dot)) {
      elements[k] = bind_dimension(checker, domain, symbol.shape.bindings[k], reference.span);
    } else {
      bind_item(checker, domain, syntax, k);
    }
  }
  keep_declared_sets(checker, domain);
  for (std::size_t k = 0; k < syntax.items.size(); ++k) {
    if (syntax.items[k]->is(Kind::dot)) continue;
    elements[k] = check_as(checker, *syntax.items[k], {ValueKind::element, &symbol.axis(k)});
  }
  std::vector<Expr> conditions = check_restrictions(checker, syntax);
  if (!domain.bindings.empty()) {
    for (Expr& condition : std::exchange(conditions, {})) restrict(domain, std::move(condition));
  }
  return {std::move(domain), reference_to(symbol, std::move(elements), reference.span),
          std::move(conditions)};
}

bool is_slice(const Checker& checker, const Node& node) {
  const ReferenceSyntax reference(node.is_chain("|") ? node[0] : node);
  const Symbol* symbol = reference.name != nullptr ? checker.find(reference.name->text) : nullptr;
  if (symbol == nullptr || (symbol->rank() == 0 && reference.has_brackets)) return false;
  return symbol->has_table() || reference.suffix != nullptr;
}

View check_open(Checker& checker, const Node& node) {
  std::vector<const Symbol*> free;
  while (true) {
    const Checker::Scope scope(checker);
    try {
      if (free.empty() && is_slice(checker, node)) {
        Slice slice = check_slice(checker, node);
        if (slice.conditions.empty()) {
          const ReferenceSyntax syntax(node.is_chain("|") ? node[0] : node);
          return {
              std::move(slice.domain), value_of(checker, syntax, std::move(slice.reference)), {}};
        }
      }
      Domain domain = checker.new_domain();
      for (const Symbol* index : free) checker.bind(domain, *index->type.set, index, node.text);
      return {std::move(domain), check_any(checker, node), {}};
    } catch (const UnboundIndex& unbound) {
      free.push_back(unbound.index);
    }
  }
}

std::vector<const Node*> domain_items(const Node& node) {
  DomainSyntax syntax;
  syntax.add(node);
  return syntax.items;
}

std::optional<Expr> check_domain_condition(Checker& checker, const Node& node) {
  DomainSyntax syntax;
  syntax.add(node);
  std::vector<Expr> conditions = check_restrictions(checker, syntax);
  if (conditions.empty()) return std::nullopt;
  if (conditions.size() == 1) return std::move(conditions[0]);
  return Expr{node::Logic{}, std::move(conditions), {}, node.text};
}

}  // namespace forecastle::language::check
