// The Definition of a set or a parameter, and the cycles that definitions must not form.
#include <algorithm>
#include <unordered_map>

#include "language/check/declarations/declarations.hpp"
#include "language/check/expressions/time_blocks.hpp"
#include "language/check/statements/assignments.hpp"

namespace forecastle::language::check {
namespace {

/// Returns -1 if the element is a lag of the index in `slot`, 1 if it is a lead, and otherwise 0.
int lag_direction(const Expr& element, std::size_t slot) {
  const auto* lag = element.as<node::Lag>();
  const auto* index = lag != nullptr ? element.operands[0].as<node::Index>() : nullptr;
  if (index == nullptr || index->slot != slot || lag->circular) return 0;
  const Expr& offset = element.operands[1];
  if (const auto* fixed = offset.as<node::Constant>())
    return static_cast<int>(fixed->value > 0) - static_cast<int>(fixed->value < 0);
  return offset.as<node::Chain>()->operators[0] == Operator::add ? 1 : -1;
}

/// Orders the tuples of a recurrence so that each value is computed before it is read. acc(t) may
/// be defined in terms of acc(t-1) or of acc(t+1), but not of both.
void order_recurrence(Assignment& assignment) {
  const Symbol& symbol = *assignment.target.symbol();
  std::vector<int> directions(symbol.rank());
  walk(assignment.value, [&](const Expr& part) {
    if (part.symbol() != &symbol) return;
    const auto moved =
        std::ranges::mismatch(part.operands, assignment.target.operands, same_value).in1;
    const auto k = static_cast<std::size_t>(moved - part.operands.begin());
    const int direction = k < symbol.rank() ? lag_direction(*moved, k) : 0;
    if (direction == 0 || directions[k] == -direction) {
      throw base::Fault(part.span, "{} is defined in terms of itself", base::cite(symbol.name))
          .with_hint(symbol.rank() == 0 ? ""
                                        : "a definition may read its own earlier values, as in "
                                          "x(t-1), or its later ones");
    }
    directions[k] = direction;
    assignment.domain.bindings[k].descending = direction > 0;
  });
}

/// A depth-first search that keeps its own stack, since a chain of definitions has no limit.
class CycleSearch {
 public:
  CycleSearch(Checker& checker, const Declarations& declarations) : checker_(checker) {
    for (const Declaration& declaration : declarations)
      inputs_[declaration.symbol] = declaration.definition_inputs;
  }

  void visit(const Symbol& start) {
    enter(start);
    while (!path_.empty()) {
      std::vector<const Symbol*>& inputs = inputs_[path_.back()];
      if (inputs.empty()) {
        on_path_[path_.back()] = false;
        path_.pop_back();
        continue;
      }
      const Symbol* next = inputs.back();
      inputs.pop_back();
      if (next != path_.back() || next->is(SymbolKind::set)) enter(*next);
    }
  }

 private:
  void enter(const Symbol& symbol) {
    const auto [entry, is_new] = on_path_.try_emplace(&symbol, true);
    if (is_new) path_.push_back(&symbol);
    if (is_new || !entry->second) return;
    const std::span cycle(std::ranges::find(path_, &symbol), path_.end());
    const auto defined = std::ranges::find_if(
        cycle, [](const Symbol* s) { return s->owner == nullptr && !s->is(SymbolKind::function); });
    if (defined == cycle.end() || !reported_.insert(*defined).second) return;
    std::vector<std::string> names;
    for (const Symbol* step : cycle) names.push_back(step->name);
    base::Fault fault((*defined)->span, "these definitions form a cycle: {} needs {}",
                      base::join(names, " needs "), symbol.name);
    checker_.findings.errors.push_back(std::move(fault));
  }

  Checker& checker_;
  std::unordered_map<const Symbol*, std::vector<const Symbol*>> inputs_;
  std::unordered_map<const Symbol*, bool> on_path_;
  std::vector<const Symbol*> path_;
  std::set<const Symbol*> reported_;
};

}  // namespace

void check_definition(Checker& checker, Declaration& declaration) {
  Symbol& symbol = *declaration.symbol;
  if (!checker.defined.contains(&symbol)) return;
  const syntax::Node& name = (*declaration.node)[1];
  const ReferenceSyntax value(*declaration.find_bare("Definition"));
  const Symbol* called = value.name != nullptr ? checker.find(value.name->text) : nullptr;
  if (called != nullptr && called->is(SymbolKind::procedure) &&
      called->procedure().external == nullptr)
    unsupported(value.span, "a Definition by a procedure");
  checker.reader = &symbol;
  checker.reads = &declaration.definition_inputs;
  Statement definition =
      check_assignment(checker, name, ":=", *declaration.find_bare("Definition"));
  if (auto* assignment = std::get_if<Assignment>(&definition.node)) {
    order_recurrence(*assignment);
    if (std::optional<Expr> planned = within_planning(checker, symbol))
      restrict(assignment->domain, std::move(*planned));
  }
  // The left side was resolved first, and is not an input.
  declaration.definition_inputs.erase(declaration.definition_inputs.begin());
  for (const Symbol* input : declaration.definition_inputs) {
    if (input->set().parent == &symbol) checker.edit(*input).edit<SetTraits>().feeds_parent = true;
  }
  symbol.definition = std::move(definition);
}

void report_cycles(Checker& checker, const Declarations& declarations) {
  CycleSearch search(checker, declarations);
  for (const Declaration& declaration : declarations) {
    if (!checker.broken.contains(declaration.symbol)) search.visit(*declaration.symbol);
  }
}

}  // namespace forecastle::language::check
