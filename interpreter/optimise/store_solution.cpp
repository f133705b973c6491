// From a solution's columns and rows back to the model's identifiers.
#include <algorithm>

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "optimise/bounds.hpp"
#include "optimise/solvers/magnitudes.hpp"
#include "optimise/solvers/verification.hpp"

namespace forecastle::optimise {
namespace {

using language::Symbol;

/// Values below this are stored as 0. A solver returns round-off such as 1e-13 where it means 0,
/// and that would count as stored and true.
constexpr double round_off = 1e-11;

class SolutionStore {
 public:
  SolutionStore(engine::Engine& engine, const Instance& instance, const Solution& solution)
      : engine_(engine), instance_(instance), solution_(solution), journal_(engine) {}

  void run() && {
    const LinearProgram& matrix = instance_.matrix;
    std::vector<double> row_levels(matrix.row_lower.size());
    for (std::size_t row = 0; row < row_levels.size(); ++row)
      row_levels[row] = row_level(matrix, row, solution_.levels);
    std::vector<double> row_violations(instance_.excesses.empty() ? 0 : row_levels.size());
    std::vector<double> column_violations(instance_.excesses.empty() ? 0 : matrix.costs.size());
    for (const auto& [column, sign, serves] : instance_.excesses) {
      const double excess = sign * solution_.levels[column];
      (serves.is_of_row ? row_violations : column_violations)[serves.origin] += excess;
      if (serves.is_of_row) row_levels[serves.origin] += excess;
    }
    // Prices scale with the costs, so their threshold does too.
    const double price_round_off = round_off * std::min(cost_magnitudes(matrix).largest, 1.0);
    for (const ColumnBlock& block : instance_.columns) {
      const Symbol& variable = *block.variable;
      store(block, variable, solution_.levels);
      store(block, suffix(variable, language::Suffix::reduced_cost),
            or_na(solution_.reduced_costs, matrix.costs.size()), price_round_off);
      store(block, suffix(variable, language::Suffix::violation), column_violations);
    }
    const std::vector<double>& prices = or_na(solution_.shadow_prices, row_levels.size());
    for (const RowBlock& block : instance_.rows) {
      const Symbol& owner = *block.constraint;
      const bool is_definition = owner.is(language::SymbolKind::variable);
      store(block, suffix(owner, language::Suffix::shadow_price), prices, price_round_off);
      store(block,
            suffix(owner, is_definition ? language::Suffix::definition_violation
                                        : language::Suffix::violation),
            row_violations);
      if (!is_definition) store(block, suffix(owner, language::Suffix::level), row_levels);
    }
    evaluate_inline_variables();
    if (instance_.inlined_objective != nullptr) store_objective(*instance_.inlined_objective);
    journal_.commit();
  }

 private:
  static const Symbol& suffix(const Symbol& symbol, language::Suffix which) {
    return *symbol.suffixes().at(which);
  }

  /// Returns the prices, or a vector of NA if they are unknown. The reference is valid until the
  /// next call.
  const std::vector<double>& or_na(const std::vector<double>& prices, std::size_t count) {
    if (!prices.empty()) return prices;
    unknown_.assign(count, base::not_available);
    return unknown_;
  }

  /// A variable over a Horizon keeps its levels outside the planning interval.
  engine::Table kept_levels(const Symbol& symbol) {
    engine::Table table = engine::fresh_table(engine_, symbol);
    const std::optional<language::Expr>& is_kept = symbol.variable().outside_planning;
    if (!is_kept) return table;
    const language::Expr level = language::whole_view(symbol, symbol.span).value;
    engine::for_each_batch(
        engine_, symbol.shape, {},
        [&](const engine::Selection& batch) {
          const engine::Scratch::Mark mark(engine_.scratch);
          const engine::Frame kept = engine::rows_where(engine_, *is_kept, {batch.frame}).frame;
          table.write(kept, engine::evaluate_column(engine_, level, kept));
        },
        {.support = [&](engine::SupportPlanner& planner) { return planner.entries(level); }});
    return table;
  }

  /// Stores one value for each column or row of the block. An empty `values` means that all are 0.
  template <class Block>
  void store(const Block& block, const Symbol& symbol, const std::vector<double>& values,
             double smallest = round_off) {
    engine::Table table = kept_levels(symbol);
    std::vector<double> batch(engine::batch_rows);
    const NumberedVisitor write = [&](const engine::Frame& tuples, const int* numbers) {
      for (std::size_t k = 0; k < tuples.size; ++k) {
        const double value = values[static_cast<std::size_t>(numbers[k])];
        batch[k] = std::abs(value) < smallest ? 0 : value;
      }
      table.write(tuples, batch.data());
    };
    if constexpr (std::is_same_v<Block, RowBlock>) {
      if (!values.empty()) for_each_row(engine_, block, write);
    } else {
      if (!values.empty()) for_each_column(engine_, block, write);
    }
    journal_.replace(symbol, std::move(table));
  }

  /// Computes the levels of the Inline variables. One may be defined by another, or by its own
  /// earlier periods, so the passes repeat until nothing changes.
  void evaluate_inline_variables() {
    constexpr int most_passes = 100'000;
    const Symbol* changed = nullptr;
    for (int pass = 0; pass == 0 || changed != nullptr; ++pass) {
      if (pass == most_passes)
        throw base::Fault(changed->span, "{} is Inline, and defined by itself",
                          base::cite(changed->name));
      changed = nullptr;
      for (const ColumnBlock& block : instance_.columns) {
        if (block.variable->variable().is_inline && evaluate_inline_variable(*block.variable))
          changed = block.variable;
      }
    }
  }

  /// Evaluates one Inline variable's definition, and returns whether its levels changed.
  bool evaluate_inline_variable(const Symbol& variable) {
    const language::Expr& definition = variable.variable().definition();
    const language::Expr own = language::whole_view(variable, variable.span).value;
    bool has_changed = false;
    const auto support = [&](engine::SupportPlanner& planner) {
      return engine::either(planner.of(definition, variable.rank()).resting_at(0),
                            planner.of(own, variable.rank()).resting_at(0));
    };
    engine::Table table = engine::table_of(engine_, variable);
    engine::for_each_batch(engine_, variable.domain, {},
                           [&](const engine::Selection& batch) {
                             const engine::Scratch::Mark mark(engine_.scratch);
                             const double* old = engine::evaluate_column(engine_, own, batch.frame);
                             const double* values =
                                 engine::evaluate_column(engine_, definition, batch.frame);
                             if (std::equal(old, old + batch.frame.size, values, base::identical))
                               return;
                             has_changed = true;
                             table.write(batch.frame, values);
                           },
                           {.support = support});
    // The outer journal already holds the table from before the solve, so it need not record each
    // pass.
    engine::Journal step(engine_);
    if (has_changed) step.replace(variable, std::move(table));
    step.commit();
    return has_changed;
  }

  void store_objective(const Symbol& objective) {
    // With penalties, the program's objective is no longer the variable.
    const double value = instance_.has_penalties
                             ? engine::evaluate_scalar(engine_, objective.variable().definition())
                             : solution_.objective;
    const auto [lower, upper] = scalar_bounds(engine_, objective);
    const double tolerance = 1e-9 * (1 + objective_size(instance_.matrix, solution_.levels) +
                                     std::abs(instance_.matrix.objective_constant));
    if (value < lower - tolerance || value > upper + tolerance) {
      throw base::Fault(objective.span, "{} is {} at the optimum, which is outside its range",
                        base::cite(objective.name), base::exact_text(value))
          .with_hint("a bound on a quadratic expression is not supported");
    }
    engine::set_scalar(engine_, objective, std::min(std::max(value, lower), upper));
  }

  engine::Engine& engine_;
  const Instance& instance_;
  const Solution& solution_;
  engine::Journal journal_;
  std::vector<double> unknown_;
};

}  // namespace

void store_solution(engine::Engine& engine, const Instance& instance, const Solution& solution) {
  SolutionStore(engine, instance, solution).run();
}

}  // namespace forecastle::optimise
