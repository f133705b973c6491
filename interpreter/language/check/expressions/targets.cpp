#include "language/check/expressions/targets.hpp"

#include <algorithm>

namespace forecastle::language::check {
namespace {

/// Whether the target's elements are the domain's indices, each over the whole of its dimension.
bool covers_symbol(const Domain& domain, const Expr& target) {
  if (domain.bindings.size() != target.operands.size()) return false;
  std::vector<bool> used(domain.bindings.size());
  for (std::size_t k = 0; k < target.operands.size(); ++k) {
    const auto* index = target.operands[k].as<node::Index>();
    if (index == nullptr || index->slot < domain.first_slot) return false;
    const Binding& binding = domain.bindings[index->slot - domain.first_slot];
    if (binding.set != &target.symbol()->axis(k) || !binding.conditions.empty()) return false;
    used[index->slot - domain.first_slot] = true;
  }
  return std::ranges::count(used, false) == 0;
}

/// Whether different tuples of the domain always name different cells.
bool is_one_to_one(const Domain& domain, const Expr& target) {
  return std::ranges::all_of(indices_of(domain, {}), [&](const Expr& index) {
    return std::ranges::any_of(target.operands,
                               [&](const Expr& element) { return same_value(element, index); });
  });
}

}  // namespace

bool is_writable(const Checker& checker, const Symbol& symbol) {
  return !checker.defined.contains(&symbol) && !symbol.set().calendar && !symbol.set().is_fixed &&
         !checker.in_declaration && (!checker.in_function() || symbol.owner == checker.procedure);
}

void require_writable(const Checker& checker, const Symbol& symbol, base::Span span) {
  if (is_writable(checker, symbol)) return;
  const char* reason = "a function may change only its own identifiers";
  if (symbol.set().is_fixed) reason = "its elements are fixed";
  if (symbol.set().calendar) reason = "a calendar's periods follow from its dates";
  if (checker.defined.contains(&symbol)) reason = "it has a Definition";
  throw base::Fault(span, "{} cannot be changed: {}", base::cite(symbol.name), reason);
}

Assignment make_assignment(Checker& checker, Domain domain, Expr target, Expr value) {
  const Symbol& symbol = *target.symbol();
  checker.qualify(target);
  checker.qualify(value);
  const bool one_to_one = is_one_to_one(domain, target);
  bool reads_target = false;
  bool sequential = false;
  const auto inspect = [&](const Expr& part) {
    const Symbol* read = part.symbol();
    if (read == &symbol) {
      reads_target = true;
      sequential = sequential || !one_to_one || !same_value(part, target);
    } else if (part.as<node::Invoke>() != nullptr) {
      sequential = sequential || !checker.in_declaration;
    } else if (read != nullptr && !checker.in_declaration) {
      sequential = sequential || checker.depends_on(*read, symbol);
    }
  };
  walk(value, inspect);
  walk(domain, inspect);
  for (const Expr& element : target.operands) walk(element, inspect);
  const bool replaces = !reads_target && !sequential && covers_symbol(domain, target);
  return {.domain = std::move(domain),
          .target = std::move(target),
          .value = std::move(value),
          .sequential = sequential,
          .replaces = replaces};
}

Assignment make_clearing(Checker& checker, const Slice& slice) {
  Assignment clearing =
      make_assignment(checker, slice.domain, slice.reference,
                      default_of(*slice.reference.symbol(), slice.reference.span));
  clearing.clears = true;
  return clearing;
}

syntax::Node plain_target(const syntax::Node& target) {
  syntax::Node plain = target.is(syntax::Kind::in_unit) ? target[0].unwrapped() : target;
  if (!plain.is_chain("$") && !plain.is_chain("onlyif")) return plain;
  for (std::size_t k = 1; k < plain.size(); k += 2) plain.children[k].text = "|";
  return plain;
}

const Symbol& assigned_symbol(Checker& checker, const syntax::Node& target) {
  const Symbol* named = target.is(syntax::Kind::name) ? checker.find(target.text) : nullptr;
  if (named != nullptr && named->is(SymbolKind::set)) return checker.resolve(target);
  if (target.is(syntax::Kind::call) && target[0].is(syntax::Kind::name) &&
      checker.resolve(target[0]).is(SymbolKind::set))
    unsupported(target.text, "assigning to a set element by element");
  const syntax::Node plain = plain_target(target);
  return resolve_table(checker, ReferenceSyntax(plain.is_chain("|") ? plain[0] : plain));
}

}  // namespace forecastle::language::check
