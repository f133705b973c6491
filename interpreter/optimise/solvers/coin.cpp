// COIN-OR's CLP for linear programs, and CBC for integer ones.
#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <ClpEventHandler.hpp>
#include <ClpSolve.hpp>
#include <CoinError.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>
#include <chrono>
#include <mutex>

#include "base/diagnostic.hpp"
#include "optimise/solvers/solver.hpp"

namespace forecastle::optimise {
namespace {

/// CLP's own limit counts processor time.
class SimplexWatch : public ClpEventHandler {
 public:
  explicit SimplexWatch(const SolveOptions& options) : options_(options) {}
  [[nodiscard]] ClpEventHandler* clone() const override { return new SimplexWatch(*this); }

  int event(Event which) override {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    return which == endOfIteration &&
                   (options_.is_interrupted() || elapsed.count() > options_.time_limit)
               ? 0
               : -1;
  }

 private:
  SolveOptions options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

class SearchWatch : public CbcEventHandler {
 public:
  explicit SearchWatch(const SolveOptions& options) : options_(options) {}
  [[nodiscard]] CbcEventHandler* clone() const override { return new SearchWatch(*this); }

  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override {
    if (!options_.is_interrupted() || model_ == nullptr) return noAction;
    model_->setMaximumSeconds(0);  // the heuristics and the cuts look at this, and not at `stop`
    return which == node ? stop : noAction;
  }

 private:
  SolveOptions options_;
};

/// `Model` is either solver's class for a linear program.
template <class Model>
void load(const LinearProgram& program, const std::vector<double>& costs, Model& model) {
  const CoinPackedMatrix matrix(false, program.column_count(), program.row_count(),
                                program.row_starts.back(), program.coefficients.data(),
                                program.columns.data(), program.row_starts.data(), nullptr);
  model.loadProblem(matrix, program.column_lower.data(), program.column_upper.data(), costs.data(),
                    program.row_lower.data(), program.row_upper.data());
}

Solution solve_linear(const LinearProgram& program, const SolveOptions& options) {
  constexpr int stopped_by_event = 5;
  ClpSimplex model;
  model.setLogLevel(0);
  load(program, program.costs, model);
  model.setOptimizationDirection(program.maximises ? -1 : 1);
  const SimplexWatch watch(options);
  model.passInEventHandler(&watch);
  ClpSolve method;
  method.setSpecialOption(2, 1);  // leaves the process's signal handlers alone
  model.initialSolve(method);
  // After a presolve, the status and the prices can be trusted only once the whole program agrees.
  if (model.status() != stopped_by_event) model.primal();

  if (model.isProvenPrimalInfeasible()) return {.outcome = Outcome::infeasible};
  if (model.isProvenDualInfeasible()) return {.outcome = Outcome::unbounded};
  if (!model.isProvenOptimal())
    return {.stop = model.status() == stopped_by_event ? Stop::time_limit : Stop::failure};
  return {
      .outcome = Outcome::optimal,
      .objective = model.objectiveValue() + program.objective_constant,
      .levels = {model.getColSolution(), model.getColSolution() + program.column_count()},
      .reduced_costs = {model.getReducedCost(), model.getReducedCost() + program.column_count()},
      .shadow_prices = {model.getRowPrice(), model.getRowPrice() + program.row_count()}};
}

/// Runs CBC as its own command would, with its usual cuts and heuristics.
void branch_and_cut(CbcModel& model, const SolveOptions& options) {
  static std::mutex reads_globals;  // CBC parses its arguments through global variables
  const std::scoped_lock lock(reads_globals);
  CbcSolverUsefulData settings;
  CbcMain0(model, settings);
  settings.noPrinting_ = true;
  settings.useSignalHandler_ = false;
  const SearchWatch watch(options);
  model.passInEventHandler(&watch);
  const std::string seconds = fmt::format("{}", std::min(options.time_limit, 1e8));
  const std::string gap = fmt::format("{}", options.relative_gap);
  std::array arguments{"forecastle", "-log",          "0",         "-timeMode", "elapsed",
                       "-seconds",   seconds.c_str(), "-ratioGap", gap.c_str(), "-increment",
                       "1e-9",       "-solve",        "-quit"};
  CbcMain1(
      arguments.size(), arguments.data(), model,
      [](CbcModel* /*model*/, int /*stage*/) { return 0; }, settings);
}

Solution solve_integer(const LinearProgram& program, const SolveOptions& options) {
  const double sign = program.maximises ? -1 : 1;
  std::vector<double> costs = program.costs;
  for (double& cost : costs) cost *= sign;
  OsiClpSolverInterface relaxation;
  relaxation.messageHandler()->setLogLevel(0);
  load(program, costs, relaxation);
  relaxation.setDblParam(OsiObjOffset, -sign * program.objective_constant);  // counts in the gap
  for (int k = 0; k < program.column_count(); ++k) {
    if (program.is_integer[static_cast<std::size_t>(k)] != 0) relaxation.setInteger(k);
  }
  CbcModel model(relaxation);
  const auto start = std::chrono::steady_clock::now();
  branch_and_cut(model, options);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  // When it is stopped in its preprocessing, CBC calls the program infeasible.
  const bool was_stopped =
      model.status() != 0 || (model.bestSolution() == nullptr &&
                              (elapsed.count() > options.time_limit || options.is_interrupted()));
  if (!was_stopped && model.isContinuousUnbounded()) return {.outcome = Outcome::unbounded};
  if (!was_stopped && model.bestSolution() == nullptr) return {.outcome = Outcome::infeasible};
  Solution solution{.stop = !was_stopped          ? Stop::finished
                            : model.isAbandoned() ? Stop::failure
                                                  : Stop::time_limit};
  if (model.bestSolution() == nullptr) return solution;
  solution.outcome = was_stopped ? Outcome::integer_solution : Outcome::optimal;
  solution.best_bound = sign * model.getBestPossibleObjValue();
  solution.levels.assign(model.bestSolution(), model.bestSolution() + program.column_count());
  return solution;
}

class CoinSolver : public Solver {
  [[nodiscard]] Solution run(const LinearProgram& program,
                             const SolveOptions& options) const override {
    try {
      return program.has_integers() ? solve_integer(program, options)
                                    : solve_linear(program, options);
    } catch (const CoinError& error) {
      throw Fault({}, "the solver failed: {}", error.message());
    }
  }
};

}  // namespace

std::unique_ptr<Solver> make_coin_solver() { return std::make_unique<CoinSolver>(); }

}  // namespace forecastle::optimise
