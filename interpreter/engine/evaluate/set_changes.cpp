#include "engine/evaluate/set_changes.hpp"

#include <algorithm>
#include <cassert>

#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"

namespace forecastle::engine {
namespace {

using language::Symbol;

/// The set that a subset takes its elements and their order from, unless that is Integers.
const Symbol* superset(const Engine& engine, const Symbol& set) {
  return set.set().parent == engine.program.integers ? nullptr : set.set().parent;
}

/// The key that orders an element in a set that does not keep the order of entry.
double sort_key(Engine& engine, const Symbol& set, double element) {
  const Symbol* above = superset(engine, set);
  return above != nullptr ? members_of(engine, *above).position(element) : element;
}

bool is_sorted_set(const Symbol& set) {
  return set.set().parent != nullptr && !set.set().keeps_entry_order;
}

Members in_order(Engine& engine, const Symbol& set, Members members) {
  const bool is_rising = members.is_progression() && members.element(0) < members.element(1);
  if (!is_sorted_set(set) || (is_rising && superset(engine, set) == nullptr)) return members;
  std::vector<double> elements = members.list();
  std::ranges::sort(elements, {}, [&](double element) { return sort_key(engine, set, element); });
  return Members(elements);
}

/// Lays a table out again after `set` has changed. `moves` gives the new position of each old
/// element, and is empty if elements were only appended.
void follow_change(Entry& entry, const Symbol& symbol, const Symbol& set, std::size_t size,
                   const std::vector<Position>& moves) {
  if (!entry.table) return;
  std::vector<std::size_t> extents = entry.table->extents();
  std::vector<std::vector<Position>> all_moves(symbol.rank());
  bool is_over_set = false;
  for (std::size_t d = 0; d < symbol.rank(); ++d) {
    if (&symbol.axis(d) != &set) continue;
    is_over_set = true;
    extents[d] = size;
    if (!entry.table->is_untouched()) all_moves[d] = moves;
  }
  if (!is_over_set) return;
  allocating_for(symbol, [&] {
    if (moves.empty()) {
      unshared(entry.table).grow(extents);
    } else {
      entry.table = std::make_shared<Table>(entry.table->moved(extents, all_moves));
    }
  });
}

void propagate(Engine& engine, const Symbol& set, const std::vector<Position>& moves) {
  Entry& own = engine.store[set];
  std::vector<const Symbol*> dependents = set.dependents;
  std::ranges::sort(dependents, {}, &Symbol::id);
  dependents.erase(std::unique(dependents.begin(), dependents.end()), dependents.end());
  for (const Symbol* dependent : dependents) {
    follow_change(engine.store[*dependent], *dependent, set, own.members->size(), moves);
    if (set.owner != nullptr) continue;
    for (Entry& waiting : engine.store.suspended(*dependent))
      follow_change(waiting, *dependent, set, own.members->size(), moves);
  }
  for (const Symbol* dependent : dependents) {
    const std::shared_ptr<Members> subset = engine.store[*dependent].members;
    if (dependent->set().parent != &set || !subset || moves.empty()) continue;
    std::vector<double> left = subset->list();
    std::erase_if(left, [&](double element) { return !own.members->contains(element); });
    if (is_sorted_set(*dependent))
      std::ranges::sort(left, {}, [&](double element) { return own.members->position(element); });
    install_members(engine, *dependent, Members(left));
  }
  engine.store.touch(set);
  if (!set.set().order.empty()) own.is_stale = true;
}

std::vector<double> missing_from(Engine& engine, const Symbol& set,
                                 std::span<const double> elements) {
  const Members& members = members_of(engine, set);
  std::vector<double> absent;
  std::ranges::copy_if(elements, std::back_inserter(absent), [&](double element) {
    return element != language::no_element && !members.contains(element);
  });
  return absent;
}

/// Adds elements to a set. They must already be in all its supersets.
void extend(Engine& engine, const Symbol& set, const std::vector<double>& elements) {
  const Members added = in_order(engine, set, Members(elements));
  const Members& old = members_of(engine, set);
  const bool goes_last = !is_sorted_set(set) || old.size() == 0 ||
                         sort_key(engine, set, old.element(static_cast<Position>(old.size() - 1))) <
                             sort_key(engine, set, added.element(0));
  if (goes_last) {
    Members& members = unshared(engine.store[set].members);
    for (const double element : added.list()) members.append(element);
    propagate(engine, set, {});
    return;
  }
  Members all = old;
  for (const double element : elements) all.append(element);
  install_members(engine, set, in_order(engine, set, std::move(all)));
}

/// Adds to the superset the labels that `set` is about to get.
void admit_above(Engine& engine, const Symbol& set, std::span<const double> elements,
                 base::Span span, NewLabels labels) {
  const Symbol* above = superset(engine, set);
  if (above == nullptr) return;
  if (!set.set().feeds_parent) return admit_labels(engine, *above, elements, span, labels);
  const std::vector<double> absent = missing_from(engine, *above, elements);
  if (absent.empty()) return;
  admit_above(engine, *above, absent, span, labels);
  extend(engine, *above, absent);
}

}  // namespace

bool can_grow(const Symbol& set) {
  return !set.definition && !set.set().calendar && !set.set().is_fixed;
}

void install_members(Engine& engine, const Symbol& set, Members members) {
  std::shared_ptr<Members>& held = engine.store[set].members;
  assert(set.is(language::SymbolKind::set) && held != nullptr);
  std::vector<Position> moves;
  if (held->is_start_of(members)) {
    if (held->size() == members.size()) return;
  } else {
    moves.resize(held->size());
    for (std::size_t k = 0; k < moves.size(); ++k)
      moves[k] = members.position(held->element(static_cast<Position>(k)));
  }
  held = std::make_shared<Members>(std::move(members));
  propagate(engine, set, moves);
}

void extend_numbered(Engine& engine, const Symbol& set, double count) {
  constexpr double most_labels = 1e6;
  const fc_set* numbered = set.set().numbered;
  if (numbered == nullptr || !base::is_whole(count) || count < 1 || count > most_labels) return;
  std::vector<double> added;
  for (std::size_t k = members_of(engine, set).size() - numbered->label_count;
       k < static_cast<std::size_t>(count); ++k) {
    added.push_back(
        require_element(engine, set, fmt::format("{}{}", numbered->numbered, k + 1), {}));
  }
  if (!added.empty()) extend(engine, set, added);
}

void extend_numbered(Engine& engine, const Symbol& set, std::string_view label) {
  const std::string_view prefix = set.set().numbered != nullptr ? set.set().numbered->numbered : "";
  if (prefix.empty() || !base::same_word(label.substr(0, prefix.size()), prefix)) return;
  extend_numbered(engine, set, base::parse_number(label.substr(prefix.size())).value_or(0));
}

void add_members(Engine& engine, const Symbol& set, std::span<const double> elements,
                 base::Span span) {
  const std::vector<double> absent = missing_from(engine, set, elements);
  if (absent.empty()) return;
  if (!can_grow(set)) throw not_a_member(engine, set, label_of(engine, set, absent.front()), span);
  admit_above(engine, set, absent, span, NewLabels::expected);
  extend(engine, set, absent);
}

void admit_labels(Engine& engine, const Symbol& set, std::span<const double> elements,
                  base::Span span, NewLabels labels) {
  const std::vector<double> absent = missing_from(engine, set, elements);
  if (absent.empty()) return;
  std::optional<base::Fault> warning;
  if (labels == NewLabels::suspect && members_of(engine, set).size() > 0) {
    const std::string label = label_of(engine, set, absent.front());
    warning =
        base::Fault(span, "{} was not an element of {}, and joins it", base::cite(label), set.name)
            .with_hint(not_a_member(engine, set, label, span).hint);
  }
  add_members(engine, set, absent, span);
  if (warning) engine.warn_once(*warning);
}

void replace_members(Engine& engine, const Symbol& set, const Members& members, base::Span span,
                     NewLabels labels) {
  current(engine, set);
  if (const Symbol* above = superset(engine, set)) {
    // A definition may be recomputed at any time, so it must not change other sets.
    const std::vector<double> absent = missing_from(engine, *above, members.list());
    if (set.definition && !set.set().feeds_parent && !absent.empty())
      throw not_a_member(engine, *above, label_of(engine, set, absent.front()), span);
    admit_above(engine, set, absent, span, labels);
  }
  install_members(engine, set, in_order(engine, set, members));
}

void run_set_assignment(Engine& engine, const language::SetAssignment& assignment,
                        NewLabels labels) {
  using Mode = language::SetAssignment::Mode;
  const Symbol& set = *assignment.set;
  const base::Span span = assignment.value.span;
  const std::shared_ptr<const Members> value = evaluate_set(engine, assignment.value, {});
  if (assignment.mode == Mode::replace) {
    replace_members(engine, set, *value, span, labels);
  } else if (assignment.mode == Mode::add) {
    const std::vector<double> elements = value->list();
    admit_above(engine, set, elements, span, labels);
    add_members(engine, set, elements, span);
  } else {
    std::vector<double> left = members_of(engine, set).list();
    std::erase_if(left, [&](double element) {
      return value->contains(element) == (assignment.mode == Mode::remove);
    });
    install_members(engine, set, Members(left));
  }
}

}  // namespace forecastle::engine
