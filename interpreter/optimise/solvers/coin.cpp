#include "optimise/solvers/coin.hpp"

#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>
#include <CoinError.hpp>
#include <CoinPackedMatrix.hpp>

#include "base/diagnostic.hpp"

namespace forecastle {
namespace {

Solution solve_linear(const LinearProgram& program, const SolveOptions& options) {
  ClpSimplex model;
  model.setLogLevel(0);
  const CoinPackedMatrix matrix(false, program.column_count(), program.row_count(),
                                program.row_starts.back(), program.coefficients.data(),
                                program.columns.data(), program.row_starts.data(), nullptr);
  model.loadProblem(matrix, program.column_lower.data(), program.column_upper.data(),
                    program.costs.data(), program.row_lower.data(), program.row_upper.data());
  model.setOptimizationDirection(program.maximises ? -1 : 1);
  if (options.time_limit < infinity) model.setMaximumSeconds(options.time_limit);
  ClpSolve method;
  method.setSpecialOption(2, 1);  // leaves the process's signal handlers alone
  model.initialSolve(method);

  if (model.isProvenPrimalInfeasible()) return {.outcome = Outcome::infeasible};
  if (model.isProvenDualInfeasible()) return {.outcome = Outcome::unbounded};
  if (!model.isProvenOptimal())
    return {.stop = model.isIterationLimitReached() ? Stop::time_limit : Stop::failure};
  const double objective = model.objectiveValue() + program.objective_constant;
  return {
      .outcome = Outcome::optimal,
      .objective = objective,
      .best_bound = objective,
      .levels = {model.getColSolution(), model.getColSolution() + program.column_count()},
      .reduced_costs = {model.getReducedCost(), model.getReducedCost() + program.column_count()},
      .shadow_prices = {model.getRowPrice(), model.getRowPrice() + program.row_count()}};
}

}  // namespace

Solution solve_with_coin(const LinearProgram& program, const SolveOptions& options) {
  try {
    return solve_linear(program, options);
  } catch (const CoinError& error) {
    throw Fault({}, "the solver failed: {}", error.message());
  }
}

}  // namespace forecastle
