#include "optimise/suspect_programs.hpp"

#include <algorithm>

namespace forecastle::optimise {
namespace {

using language::Expr;
using language::Symbol;

/// A variable of the program that the parameter's definition reads, directly or through other
/// parameters. Null if there is none.
const Symbol* variable_behind(const LinearTerms& terms, const Symbol& parameter) {
  std::vector<const Symbol*> open{&parameter};
  std::set<const Symbol*> seen{&parameter};
  const Symbol* found = nullptr;
  while (!open.empty() && found == nullptr) {
    const std::optional<language::Statement>& definition = open.back()->definition;
    open.pop_back();
    const auto* assignment =
        definition ? std::get_if<language::Assignment>(&definition->node) : nullptr;
    if (assignment == nullptr) continue;
    language::walk(assignment->value, [&](const Expr& part) {
      const auto* reference = part.as<language::node::Reference>();
      if (reference == nullptr || reference->is_level) return;
      if (terms.block_of(*reference->symbol) != nullptr) found = reference->symbol;
      if (seen.insert(reference->symbol).second) open.push_back(reference->symbol);
    });
  }
  return found;
}

const Expr* frozen_parameter(const LinearTerms& terms, const Expr& expr) {
  const Expr* found = nullptr;
  language::walk(expr, [&](const Expr& part) {
    const Symbol* symbol = part.symbol();
    if (found == nullptr && symbol != nullptr && symbol->definition &&
        variable_behind(terms, *symbol) != nullptr)
      found = &part;
  });
  return found;
}

const Symbol* empty_axis(engine::Engine& engine, const Symbol& symbol) {
  for (const language::Binding& binding : symbol.shape.bindings) {
    if (engine::members_of(engine, *binding.set).size() == 0) return binding.set;
  }
  return nullptr;
}

}  // namespace

void warn_of_frozen_parameters(engine::Engine& engine, const LinearTerms& terms, const Expr& expr) {
  const Expr* reference = frozen_parameter(terms, expr);
  if (reference == nullptr) return;
  const Symbol& parameter = *reference->symbol();
  const std::string& variable = variable_behind(terms, parameter)->name;
  engine.warn_once(
      base::Fault(reference->span,
                  "{} is a parameter, so the solve takes it as a constant, though it is "
                  "defined by the variable {}",
                  base::cite(parameter.name), variable)
          .with_hint(fmt::format("make {} a Variable; or write {}.Level in its "
                                 "Definition, if the last solution is meant",
                                 parameter.name, variable)));
}

void warn_of_constant_rows(engine::Engine& engine, LinearTerms& terms, const Symbol& symbol) {
  const std::optional<language::ConstraintRow>& row = symbol.constraint().row;
  if (!row) {
    if (symbol.is(language::SymbolKind::constraint))
      engine.warn_once(base::Fault(symbol.span,
                                   "the constraint {} has no Definition, so it is left out",
                                   base::cite(symbol.name)));
    return;
  }
  for (const Expr* part :
       {&row->body, row->lower ? &*row->lower : nullptr, row->upper ? &*row->upper : nullptr}) {
    if (part != nullptr && frozen_parameter(terms, *part) != nullptr)
      return warn_of_frozen_parameters(engine, terms, *part);
  }
  if (terms.has_unknowns(row->body) || row->lower) return;
  engine.warn_once(base::Fault(symbol.span,
                               "{} has no variable of this program, so it only tests the data",
                               base::cite(symbol.name)));
}

void warn_of_empty_data(engine::Engine& engine, const Symbol& program, const Instance& instance) {
  const Symbol* empty_set = nullptr;
  bool has_indexed_columns = false;
  for (const ColumnBlock& block : instance.columns) {
    const Symbol* axis = empty_axis(engine, *block.variable);
    if (empty_set == nullptr) empty_set = axis;
    has_indexed_columns = has_indexed_columns || (axis == nullptr && block.variable->rank() > 0);
  }
  // A program of scalars may have a set that is meant to stay empty.
  const std::vector<int>& starts = instance.matrix.row_starts;
  const bool links_columns =
      std::ranges::adjacent_find(starts, [](int a, int b) { return b > a + 1; }) != starts.end();
  if (empty_set != nullptr && !has_indexed_columns && !links_columns) {
    engine.warn_once(base::Fault(program.span, "{} is solved on empty data: {} has no elements",
                                 base::cite(program.name), empty_set->name)
                         .with_hint("read or assign the data before the solve"));
    return;
  }
  const LinearProgram& matrix = instance.matrix;
  const std::optional<Expr>& objective = program.program().objective;
  if (!objective || objective->as<language::node::Constant>() != nullptr ||
      !matrix.quadratic.empty())
    return;
  if (std::ranges::any_of(matrix.costs, [](double cost) { return cost != 0; })) return;
  engine.warn_once(base::Fault(objective->span,
                               "every coefficient of this objective is 0, so any solution will do")
                       .with_hint("read or assign its data before the solve"));
}

}  // namespace forecastle::optimise
