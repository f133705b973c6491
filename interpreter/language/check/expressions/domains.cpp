// The places that bind indices: the domain of a sum or a loop, and the left side of an assignment.
#include <algorithm>

#include "language/check/expressions/expressions.hpp"
#include "language/check/expressions/time_blocks.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Kind;
using syntax::Node;

/// A domain split into its items and the restrictions on them.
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
    } else if (checker != nullptr && checker->tuple_expansion(node) != nullptr) {
      add(*checker->tuple_expansion(node));
    } else if (checker != nullptr && !tuple_parts(*checker, node).empty()) {
      for (const Node& part : tuple_parts(*checker, node)) add(part);
    } else if (node.is_chain("|") || (node.is_chain("in") && node.size() == 3)) {
      add(node[0]);
      for (std::size_t k = 2; k < node.size(); k += 2) {
        restrictions.push_back({first, items.size(), &node[k], node.is_chain("in")});
      }
    } else {
      items.push_back(&node);
    }
  }

  const Checker* checker;  ///< null if indices over sets of tuples are not to be expanded
  std::vector<const Node*> items;
  std::vector<Restriction> restrictions;
};

/// The subset that `i in Name` lets i run over directly, which saves testing each element. Null if
/// there is none.
const Symbol* narrower_set(Checker& checker, const Symbol& index, const DomainSyntax& syntax,
                           std::size_t item) {
  for (const auto& restriction : syntax.restrictions) {
    if (!restriction.is_set || restriction.first != item || restriction.end != item + 1) continue;
    if (const Symbol* block = time_block(checker, *restriction.node);
        block != nullptr && block->set().parent == index.type.set)
      return block;
    const Symbol* named =
        restriction.node->is(Kind::name) ? checker.find(restriction.node->text) : nullptr;
    for (const Symbol* above = named; above != nullptr; above = above->set().parent) {
      if (above == index.type.set) return &checker.resolve(*restriction.node);
    }
  }
  return nullptr;
}

/// Binds an index to the subset that `in` names, if any. Otherwise binds it to its own set or, for
/// a Horizon, to the planning interval. t - 1 and Ord(t) still count positions in the set that t
/// was declared in, unless a time block is named.
void bind_index(Checker& checker, Domain& domain, const Symbol& index, const Symbol* subset,
                base::Span span) {
  const Symbol& own = *index.type.set;
  const Symbol* planning = checker.binds_whole_horizons ? nullptr : own.set().planning();
  const Symbol& set = subset != nullptr ? *subset : planning != nullptr ? *planning : own;
  Expr element = checker.bind(domain, set, &index, span);
  if (&set == &own || std::ranges::count(own.set().time_blocks, subset) > 0) return;
  if (subset != nullptr) checker.narrowed.push_back(&index);
  element.type = index.type;
  checker.alias(index, std::move(element));
}

/// Binds the item's index, if the item is a free index or a lag of one. Returns whether it did.
bool bind_item(Checker& checker, Domain& domain, const DomainSyntax& syntax, std::size_t item) {
  const Node& node = *syntax.items[item];
  const bool is_lag = node.is(Kind::chain) && base::is_one_of(node[1].text, "+ - ++ --");
  const Symbol* index = checker.free_index(is_lag ? node[0] : node);
  if (index == nullptr) return false;
  const Symbol* subset = is_lag ? nullptr : narrower_set(checker, *index, syntax, item);

  bind_index(checker, domain, *index, subset, node.text);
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

Expr bind_dimension(Checker& checker, Domain& domain, const Binding& dimension, base::Span span) {
  const bool is_free = dimension.index != nullptr && checker.bound(*dimension.index) == nullptr;
  Expr element = checker.bind(domain, *dimension.set, is_free ? dimension.index : nullptr, span);
  domain.bindings.back().index = dimension.index;
  return element;
}

}  // namespace

bool is_domain(const Checker& checker, const Node& node) {
  DomainSyntax syntax{&checker};
  syntax.add(node);
  return std::ranges::any_of(
      syntax.items, [&](const Node* item) { return checker.free_index(*item) != nullptr; });
}

void restrict(Domain& domain, Expr condition) {
  if (const auto* logic = condition.as<node::Logic>(); logic != nullptr && logic->is_and) {
    for (Expr& part : condition.operands) restrict(domain, std::move(part));
    return;
  }
  // A condition is never tested before an earlier one, which may be there to guard it.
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
  DomainSyntax syntax{&checker};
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
    if (!item.is(Kind::name)) {
      throw base::Fault(item.text, "expected an index, but found {}", base::cite(item.text))
          .with_hint(item.is_chain("$") ? "a condition follows a bar, as in Sum(i | c(i), x(i))"
                                        : "");
    }
    checker.resolve(item, SymbolKind::index, "an index");
    throw base::Fault(item.text, "the index {} is already bound here", base::cite(item.text))
        .with_hint("give its set a second index, and use that");
  }
  if (domain.bindings.empty())
    throw base::Fault(node.text, "this domain has no index that is still free");

  for (Expr& condition : check_restrictions(checker, syntax))
    restrict(domain, std::move(condition));
  return domain;
}

namespace {

void bind_nested_indices(Checker& checker, Domain& domain, const Node& item) {
  for (bool is_bound = false; !is_bound;) {
    try {
      check_any(checker, item);
      is_bound = true;
    } catch (const UnboundIndex& unbound) {
      bind_index(checker, domain, *unbound.index, nullptr, item.text);
    }
  }
}

Slice slice_of(Checker& checker, const Node& node, bool binds_nested) {
  const bool is_conditioned = node.is_chain("|");
  const ReferenceSyntax reference(is_conditioned ? node[0] : node);
  const Symbol& symbol = resolve_table(checker, reference);
  DomainSyntax syntax{&checker};
  for (const Node& argument : reference.arguments) syntax.add(argument);
  for (std::size_t k = 2; is_conditioned && k < node.size(); k += 2) {
    syntax.restrictions.push_back({.node = &node[k]});
  }
  for (const Node* item : syntax.items) {
    // An element of a set of tuples is not supported. Resolving it here reports that, instead of a
    // missing index.
    const Node& name = item->is(Kind::call) ? (*item)[0] : *item;
    if (syntax.items.size() < symbol.rank() && name.is(Kind::name) &&
        checker.find(name.text) != nullptr)
      checker.resolve(name);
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
  for (const Node* item : syntax.items) {
    if (binds_nested && item->is(Kind::call)) bind_nested_indices(checker, domain, *item);
  }

  for (std::size_t k = 0; k < syntax.items.size(); ++k) {
    if (syntax.items[k]->is(Kind::dot)) continue;
    elements[k] = as_argument(symbol, k, check_any(checker, *syntax.items[k]));
  }
  std::vector<Expr> conditions = check_restrictions(checker, syntax);
  if (!domain.bindings.empty()) {
    for (Expr& condition : std::exchange(conditions, {})) restrict(domain, std::move(condition));
  }
  return {std::move(domain), reference_to(symbol, std::move(elements), reference.span),
          std::move(conditions)};
}

}  // namespace

Slice check_slice(Checker& checker, const Node& node) { return slice_of(checker, node, false); }
Slice check_target(Checker& checker, const Node& node) { return slice_of(checker, node, true); }

bool is_slice(const Checker& checker, const Node& node) {
  const ReferenceSyntax reference(node.is_chain("|") ? node[0] : node);
  const Symbol* symbol = reference.name != nullptr ? checker.find(reference.name->text) : nullptr;
  if (symbol == nullptr || (symbol->rank() == 0 && reference.has_brackets)) return false;
  return symbol->has_table() || (reference.suffix != nullptr && !symbol->is(SymbolKind::set));
}

View check_open(Checker& checker, const Node& node, Expr (*check)(Checker&, const Node&)) {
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
      for (const Symbol* index : free) bind_index(checker, domain, *index, nullptr, node.text);

      return {std::move(domain), check(checker, node), {}};
    } catch (const UnboundIndex& unbound) {
      free.push_back(unbound.index);
    }
  }
}

std::vector<const Node*> domain_items(const Node& node) {
  DomainSyntax syntax{nullptr};
  syntax.add(node);
  return syntax.items;
}

std::vector<const Node*> dimension_items(const Checker& checker, const Node& node) {
  DomainSyntax syntax{&checker};
  syntax.add(node);
  return syntax.items;
}

void warn_if_narrowed(Checker& checker, const Node& index) {
  if (!checker.program.has_model_block || !index.is(Kind::name) ||
      std::ranges::count(checker.narrowed, checker.find(index.text)) == 0)
    return;
  checker.findings.warnings.push_back(
      base::Fault(
          index.text,
          "this counts positions in all of {}, where AIMMS would count in the subset after 'in'",
          checker.find(index.text)->type.set->name)
          .with_hint(fmt::format("to mean the whole set, write {0} | {0} in Subset; to mean the "
                                 "subset, use an index of its own",
                                 index.text)));
}

std::optional<Expr> check_domain_condition(Checker& checker, const Node& node) {
  DomainSyntax syntax{&checker};
  syntax.add(node);
  std::vector<Expr> conditions = check_restrictions(checker, syntax);
  if (conditions.empty()) return std::nullopt;
  if (conditions.size() == 1) return std::move(conditions[0]);
  return Expr{node::Logic{}, std::move(conditions), {}, node.text};
}

}  // namespace forecastle::language::check
