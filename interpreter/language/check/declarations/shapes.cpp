// What must be known of every symbol before any expression can be checked: its sets and its type.
#include <algorithm>

#include "base/limits.hpp"
#include "language/check/context/unsupported.hpp"
#include "language/check/declarations/declarations.hpp"
#include "language/check/expressions/expressions.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using base::Fault;
using syntax::Kind;
using syntax::Node;

/// Whether a root set is defined as { 1 .. n }. It then holds integers, even without SubsetOf:
/// Integers.
bool is_given_as_integers(const Checker& checker, const Declaration& declaration) {
  const Node* value = declaration.find_bare("Definition");
  if (value == nullptr) value = declaration.find_bare("InitialData");
  if (value != nullptr && value->is(Kind::braces) && value->size() == 1)
    value = value->children.data();
  if (value == nullptr || !value->is_chain("..")) return false;
  return std::ranges::none_of(value->children, [&](const Node& end) {
    const Symbol* named = end.is(Kind::name) ? checker.find(end.text) : nullptr;
    return end.is(Kind::element) || (named != nullptr && named->type.kind == ValueKind::element);
  });
}

void add_dimension(Checker& checker, Symbol& symbol, const Symbol& set, const Symbol* index,
                   base::Span span) {
  if (&set == checker.program.integers)
    throw Fault(span, "a dimension cannot be all of Integers").with_hint("declare a subset of it");
  if (symbol.rank() == limits::rank)
    throw Fault(span, "{} has more than {} indices", base::cite(symbol.name), limits::rank);
  symbol.shape.bindings.push_back({.set = &set, .index = index});
  checker.depend(symbol, set);
}

/// The first of the set's indices that the symbol does not have yet, or null.
const Symbol* spare_index(const Symbol& symbol, const Symbol& set) {
  for (const Symbol* index : set.set().indices) {
    if (std::ranges::count(symbol.shape.bindings, index, &Binding::index) == 0) return index;
  }
  return nullptr;
}

void check_index_domain(Checker& checker, Symbol& symbol, const Node& domain) {
  for (const Node* item : dimension_items(checker, domain)) {
    const Symbol& named = checker.resolve(*item);
    if (named.is(SymbolKind::set)) {
      add_dimension(checker, symbol, named, spare_index(symbol, named), item->text);
      continue;
    }
    const Symbol& index = checker.resolve(*item, SymbolKind::index, "an index");
    if (std::ranges::count(symbol.shape.bindings, &index, &Binding::index) > 0) {
      throw Fault(item->text, "the index {} occurs twice in this domain", base::cite(item->text))
          .with_hint("give its set a second index, and use that");
    }
    add_dimension(checker, symbol, *index.type.set, &index, item->text);
  }
}

void check_member_sets(Checker& checker, Symbol& relation, const Node& sets) {
  for (const Node* item : domain_items(sets)) {
    const Symbol& named = checker.resolve(item->is(Kind::call) ? (*item)[0] : *item);
    if (named.is(SymbolKind::relation)) {
      const std::size_t width = named.table().member_rank;
      if (width == 0) unsupported(item->text, "a subset of a relation that is declared later");
      for (const Binding& binding : std::span(named.shape.bindings).last(width))
        add_dimension(checker, relation, *binding.set, spare_index(relation, *binding.set),
                      item->text);
      relation.edit<TableTraits>().member_rank += width;
      continue;
    }
    const Symbol& set = checker.resolve(*item, SymbolKind::set, "a set");
    add_dimension(checker, relation, set, spare_index(relation, set), item->text);
    ++relation.edit<TableTraits>().member_rank;
  }
}

void add_suffix(Checker& checker, Symbol& symbol, Suffix suffix, std::string_view name,
                std::optional<Expr> usual = std::nullopt) {
  Symbol& table = checker.hidden(fmt::format("{}.{}", symbol.name, name),
                                 usual ? usual->type : Type{}, symbol.span, symbol.shape);
  table.edit<TableTraits>().default_value = std::move(usual);
  // As in AIMMS, reduced costs and shadow prices have no Unit. They are in the objective's unit per
  // unit of the symbol.
  if (!base::is_one_of(name, "NonVar ReducedCost ShadowPrice")) table.unit = symbol.unit;
  for (const Binding& binding : table.shape.bindings) checker.depend(table, *binding.set);
  symbol.edit<SuffixTraits>().suffixes[suffix] = &table;
}

void add_suffixes(Checker& checker, Symbol& symbol) {
  if (symbol.is(SymbolKind::variable)) {
    add_suffix(checker, symbol, Suffix::lower, "Lower", constant(base::not_available, symbol.span));
    add_suffix(checker, symbol, Suffix::upper, "Upper", constant(base::not_available, symbol.span));
    add_suffix(checker, symbol, Suffix::nonvar, "NonVar");
    add_suffix(checker, symbol, Suffix::reduced_cost, "ReducedCost");
    add_suffix(checker, symbol, Suffix::definition_violation, "DefinitionViolation");
  }
  if (symbol.is(SymbolKind::constraint)) add_suffix(checker, symbol, Suffix::level, "Level");
  if (symbol.is(SymbolKind::variable) || symbol.is(SymbolKind::constraint)) {
    add_suffix(checker, symbol, Suffix::shadow_price, "ShadowPrice");
    add_suffix(checker, symbol, Suffix::violation, "Violation");
  }
  if (!symbol.is(SymbolKind::program)) return;
  const Type state{ValueKind::element, checker.program.find("AllSolutionStates")};
  add_suffix(checker, symbol, Suffix::program_status, "ProgramStatus",
             Expr{node::Text{"ProgramNotSolved"}, {}, state, symbol.span});
  add_suffix(checker, symbol, Suffix::solver_status, "SolverStatus",
             Expr{node::Text{"SolverNotCalled"}, {}, state, symbol.span});
  add_suffix(checker, symbol, Suffix::objective, "Objective");
  add_suffix(checker, symbol, Suffix::best_bound, "BestBound");
}

Type result_type(Checker& checker, const Declaration& declaration) {
  const Node* range = declaration.find_bare("Range");
  if (range != nullptr && range->is("string")) return {ValueKind::string};
  if (range != nullptr && range->is(Kind::name) &&
      is_unsupported_name(checker.program, range->text))
    checker.resolve(*range);
  const Symbol* set =
      range != nullptr && range->is(Kind::name) ? checker.find(range->text) : nullptr;
  return set != nullptr && set->is(SymbolKind::set) ? set->type : Type{};
}

void check_formals(Checker& checker, const Declaration& declaration) {
  Symbol& procedure = *declaration.symbol;
  if (const Node* domain = declaration.find("IndexDomain"))
    unsupported(domain->text, "a function with an IndexDomain");
  checker.procedure = &procedure;
  procedure.edit<ProcedureTraits>().result =
      &checker.hidden(procedure.name, result_type(checker, declaration), procedure.span);
  checker.edit(*procedure.procedure().result).unit = procedure.unit;
  const Node* list = declaration.find_bare("Arguments");
  for (const Node* item : list != nullptr ? domain_items(*list) : std::vector<const Node*>()) {
    const Symbol& local = checker.resolve(*item);
    if (local.owner != &procedure || !(local.has_table() || local.is(SymbolKind::set))) {
      throw Fault(item->text, "the argument {} must be declared inside {}, as a parameter or a set",
                  base::cite(item->text), procedure.name);
    }
    procedure.edit<ProcedureTraits>().formals.push_back({.name = local.name, .local = &local});
  }
}

/// Sets a formal argument's direction from the Property of its local. The procedure's Arguments
/// must have been checked.
void check_direction(Checker& checker, const Declaration& declaration) {
  const Symbol& owner = *declaration.symbol->owner;
  for (Formal& formal : checker.edit(owner).edit<ProcedureTraits>().formals) {
    if (formal.local != declaration.symbol) continue;
    formal.optional = declaration.has_property("Optional");
    if (declaration.has_property("Output")) formal.direction = FC_OUTPUT;
    if (declaration.has_property("Input") || formal.optional || owner.is(SymbolKind::function))
      formal.direction = FC_INPUT;
  }
}

/// Removes a local from those that each call resets.
void retain_value(Checker& checker, Symbol& local) {
  ProcedureTraits& owner = checker.edit(*local.owner).edit<ProcedureTraits>();
  if (std::ranges::count(owner.formals, &local, &Formal::local) > 0 || local.is(SymbolKind::index))
    return;
  std::vector<const Symbol*> sets{local.set().parent, local.type.set};
  for (const Binding& binding : local.shape.bindings) sets.push_back(binding.set);
  for (const Symbol* set : sets) {
    if (set != nullptr && set != &local && set->owner != nullptr && !set->retains_value)
      unsupported(
          local.span,
          fmt::format("RetainsValue, unless {} is declared before it and has it too,", set->name));
  }
  local.retains_value = true;
  std::erase(owner.locals, &local);
}

/// Lets an index over a relation stand for one hidden index for each of its sets.
void declare_tuple_index(Checker& checker, const Symbol& index, const Symbol& relation) {
  Node tuple{Kind::brackets, index.span};
  const std::string prefix = std::exchange(checker.prefix, "");
  for (const Binding& binding : relation.shape.bindings) {
    Symbol& part = checker.declare(SymbolKind::index,
                                   fmt::format("{}.{}", index.name, tuple.size() + 1), index.span);
    part.is_hidden = true;
    part.type = binding.set->type;
    tuple.children.push_back({Kind::name, part.name});
  }
  checker.prefix = prefix;
  checker.tuple_indices[&index] = {
      Kind::chain, index.span, {tuple, {Kind::token, "in"}, {Kind::name, relation.name}}};
}

void check_relation(Checker& checker, const Declaration& declaration) {
  Symbol& relation = *declaration.symbol;
  check_member_sets(checker, relation, *declaration.find_bare("SubsetOf"));
  const Node* indices = declaration.find_bare("Index");
  if (indices == nullptr || relation.table().member_rank != relation.rank()) return;
  for (const Node* index : domain_items(*indices))
    declare_tuple_index(checker, *checker.find(index->text), relation);
}

}  // namespace

void check_parent(Checker& checker, const Declaration& declaration) {
  Symbol& symbol = *declaration.symbol;
  if (symbol.is(SymbolKind::index)) {
    const Node* range = declaration.find_bare("Range");
    if (range == nullptr) unsupported(symbol.span, "an index without a Range");
    symbol.type = checker.resolve(*range, SymbolKind::set, "a simple set").type;
    checker.edit(*symbol.type.set).edit<SetTraits>().indices.push_back(&symbol);
  }
  if (!symbol.is(SymbolKind::set)) return;
  symbol.edit<SetTraits>().is_numerical = declaration.has_property("ElementsAreNumerical");
  const Node* parents = declaration.find_bare("SubsetOf");
  const bool is_indexed = declaration.find("IndexDomain") != nullptr;
  if (parents == nullptr) {
    if (is_indexed)
      throw Fault(symbol.span, "the indexed set {} needs SubsetOf", base::cite(symbol.name));
    if (is_given_as_integers(checker, declaration))
      symbol.edit<SetTraits>().parent = checker.program.integers;
    return;
  }
  if (is_indexed || !parents->is(Kind::name) ||
      checker.resolve(*parents).is(SymbolKind::relation)) {
    for (const Symbol* index : symbol.set().indices)
      checker.edit(*index).refusal =
          Fault(index->span, "this use of an index over a set of tuples is not supported");
    const Node* elements = declaration.find_bare("Parameter");
    for (const Node* name :
         elements != nullptr ? domain_items(*elements) : std::vector<const Node*>())
      checker.edit(*checker.find(name->text)).refusal =
          Fault(name->text, "an element of a set of tuples is not supported");
    symbol.set_kind(SymbolKind::relation);
    symbol.type = {};
    return;
  }
  const Symbol& parent = checker.resolve(*parents, SymbolKind::set, "a set");
  std::size_t depth = 0;
  for (const Symbol* above = &parent; above != nullptr; above = above->set().parent) {
    if (above == &symbol)
      throw Fault(parents->text, "{} would be a subset of itself", base::cite(symbol.name));
    if (++depth > limits::nesting)
      throw Fault(parents->text, "subsets are nested more than {} deep", limits::nesting);
  }
  symbol.edit<SetTraits>().parent = &parent;
  checker.depend(symbol, parent);
}

void check_shape(Checker& checker, const Declaration& declaration) {
  Symbol& symbol = *declaration.symbol;
  if (const Node* unit = declaration.find("Unit");
      unit != nullptr && !symbol.is(SymbolKind::set) && symbol.type.kind == ValueKind::number)
    symbol.unit = check_unit_attribute(checker, unit->text);
  if (symbol.is(SymbolKind::procedure) || symbol.is(SymbolKind::function)) {
    symbol.retains_value = declaration.has_property("RetainsValue");  // applies to all its locals
    check_formals(checker, declaration);
    return;
  }
  if (symbol.set().parent != nullptr && symbol.set().parent->is(SymbolKind::relation)) {
    unsupported(symbol.span, "a subset of a relation that is declared later");
  }
  if (const Node* domain = declaration.find_bare("IndexDomain"))
    check_index_domain(checker, symbol, *domain);
  if (symbol.is(SymbolKind::relation)) check_relation(checker, declaration);
  if (declaration.is("ElementParameter")) {
    const Node* range = declaration.find_bare("Range");
    if (range == nullptr)
      throw Fault(symbol.span, "{} needs a Range: the set that its elements come from",
                  base::cite(symbol.name));
    if (checker.resolve(*range).is(SymbolKind::relation))
      unsupported(range->text, "an element of a set of tuples");
    symbol.type = checker.resolve(*range, SymbolKind::set, "a set").type;
  }
  if (symbol.owner != nullptr) check_direction(checker, declaration);
  if (symbol.owner != nullptr &&
      (symbol.owner->retains_value || declaration.has_property("RetainsValue")))
    retain_value(checker, symbol);
  add_suffixes(checker, symbol);
  if (symbol.is(SymbolKind::constraint))
    symbol.edit<ConstraintTraits>().is_named_for_level = declaration.has_property("Level");
}

}  // namespace forecastle::language::check
