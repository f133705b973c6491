#include "optimise/solvers/solver.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace forecastle::optimise {
namespace {

constexpr double bound_tolerance = 1e-9;

/// Whether some row or column has no value at all that it could take.
bool has_empty_range(const LinearProgram& program) {
  for (std::size_t k = 0; k < program.costs.size(); ++k) {
    const double lower = program.column_lower[k] - bound_tolerance;
    if ((program.is_integer[k] != 0 ? std::ceil(lower) : lower) >
        program.column_upper[k] + bound_tolerance)
      return true;
  }
  for (std::size_t k = 0; k < program.row_lower.size(); ++k) {
    const bool excludes_zero =
        program.row_lower[k] > bound_tolerance || program.row_upper[k] < -bound_tolerance;
    if (program.row_lower[k] > program.row_upper[k] + bound_tolerance ||
        (excludes_zero && program.entries_of(k).empty()))
      return true;
  }
  return false;
}

}  // namespace

Solution Solver::run_checked(const LinearProgram& program, const SolveOptions& options) const {
  if (has_empty_range(program)) return {.outcome = Outcome::infeasible};
  if (program.costs.empty())
    return {.outcome = Outcome::optimal, .objective = program.objective_constant};
  Solution solution = run(program, options);
  if (solution.stop != Stop::finished && options.is_interrupted()) solution.stop = Stop::interrupt;
  return solution;
}

// A presolver often knows only that there is no optimum. Without an objective, the question has
// just one answer.
void Solver::settle_failure(LinearProgram program, const SolveOptions& options,
                            Solution& solution) const {
  std::ranges::fill(program.costs, 0);
  const Solution any = run_checked(program, options);
  if (any.has_levels()) solution.outcome = Outcome::unbounded;
  if (!any.is_infeasible()) return;
  solution.outcome = Outcome::infeasible;
  if (!program.has_integers()) return;
  std::ranges::fill(program.is_integer, 0);
  if (run_checked(program, options).has_levels()) solution.outcome = Outcome::integer_infeasible;
}

void Solver::fix_integers(LinearProgram program, const SolveOptions& options,
                          Solution& solution) const {
  for (std::size_t k = 0; k < program.costs.size(); ++k) {
    if (std::exchange(program.is_integer[k], 0) == 0) continue;
    program.column_lower[k] = program.column_upper[k] = solution.levels[k] =
        std::round(solution.levels[k]);
  }
  Solution rest = run_checked(program, options);
  if (rest.outcome == Outcome::optimal) {
    for (std::size_t k = 0; k < program.costs.size(); ++k)
      solution.levels[k] =
          std::clamp(rest.levels[k], std::min(program.column_lower[k], program.column_upper[k]),
                     program.column_upper[k]);
    solution.reduced_costs = std::move(rest.reduced_costs);
    solution.shadow_prices = std::move(rest.shadow_prices);
  }
  solution.objective = std::inner_product(program.costs.begin(), program.costs.end(),
                                          solution.levels.begin(), program.objective_constant);
}

Solution Solver::solve(const LinearProgram& program, const SolveOptions& options) const {
  Solution solution = run_checked(program, options);
  if (solution.outcome == Outcome::unbounded || solution.outcome == Outcome::infeasible)
    settle_failure(program, options, solution);
  if (solution.has_levels() && program.has_integers()) fix_integers(program, options, solution);
  if (solution.outcome == Outcome::optimal &&
      (!program.has_integers() || options.relative_gap == 0))
    solution.best_bound = solution.objective;

  return solution;
}

}  // namespace forecastle::optimise
