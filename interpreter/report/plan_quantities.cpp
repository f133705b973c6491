#include "report/plan_quantities.hpp"

#include <algorithm>
#include <set>

namespace forecastle::report {
namespace {

std::vector<const language::Symbol*> variables_of_columns(engine::Engine& engine,
                                                          const optimise::Instance& instance) {
  std::vector<const language::Symbol*> variables(instance.matrix.column_count());
  for (const optimise::ColumnBlock& block : instance.columns) {
    optimise::for_each_column(engine, block, [&](const engine::Frame& tuples, const int* columns) {
      for (const int column : std::span(columns, tuples.size))
        variables[static_cast<std::size_t>(column)] = block.variable;
    });
  }
  return variables;
}

}  // namespace

// Only coefficients of 1 and -1 show that two variables have the same unit; equal costs do not. A
// stock has both signs in its balance equation, so it is stacked with nothing.
void PlanQuantities::learn(engine::Engine& engine, const optimise::Instance& instance) {
  const std::vector<const language::Symbol*> variables = variables_of_columns(engine, instance);
  for (const optimise::ColumnBlock& block : instance.columns)
    stacks_.try_emplace(block.variable, block.variable->id + 1);
  for (const optimise::RowBlock& block : instance.rows) {
    std::map<const language::Symbol*, std::set<double>> coefficients;
    for (int row = block.first; row < block.first + block.count; ++row) {
      for (const std::size_t entry : instance.matrix.entries_of(static_cast<std::size_t>(row))) {
        if (const language::Symbol* variable = variables[instance.matrix.column_at(entry)])
          coefficients[variable].insert(instance.matrix.coefficients[entry]);
      }
    }
    for (const double sign : {1.0, -1.0}) {
      std::set<std::size_t> added;
      for (const auto& [variable, own] : coefficients) {
        if (own == std::set{sign}) added.insert(stacks_[variable]);
      }
      for (auto& [variable, stack] : stacks_)
        stack = added.contains(stack) ? *added.begin() : stack;
    }
  }
}

std::size_t PlanQuantities::stack_of(const language::Expr& value) const {
  std::set<const language::Symbol*> seen;  // definitions with lags may be circular
  for (const language::Expr* part = &value; part != nullptr;) {
    if (const auto* sum = part->as<language::node::Aggregate>()) {
      part = sum->reduction == language::Reduction::sum ? part->operands.data() : nullptr;
      continue;
    }
    const language::Symbol* symbol = part->symbol();
    if (const auto found = stacks_.find(symbol); found != stacks_.end()) return found->second;
    if (symbol == nullptr || !symbol->definition || !seen.insert(symbol).second) break;
    const auto* assignment = std::get_if<language::Assignment>(&symbol->definition->node);
    part = assignment != nullptr ? &assignment->value : nullptr;
  }
  return 0;
}

}  // namespace forecastle::report
