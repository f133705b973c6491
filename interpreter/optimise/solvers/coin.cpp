// COIN-OR's CLP for linear and quadratic programs, and CBC for integer ones.
#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <ClpEventHandler.hpp>
#include <ClpSolve.hpp>
#include <CoinError.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>
#include <array>
#include <mutex>

#include "base/diagnostic.hpp"
#include "base/text.hpp"
#include "optimise/solvers/back_end.hpp"

namespace forecastle::optimise {
namespace {

/// Stops CLP at the deadline. CLP's own time limit counts processor time instead of elapsed time.
class SimplexWatch : public ClpEventHandler {
 public:
  explicit SimplexWatch(const Deadline& deadline) : deadline_(deadline) {}
  [[nodiscard]] ClpEventHandler* clone() const override { return new SimplexWatch(*this); }

  int event(Event which) override {
    return which == endOfIteration && deadline_.is_reached() ? 0 : -1;
  }

 private:
  Deadline deadline_;
};

/// CBC reports an unknown objective or bound as 1e50 or more.
double known_or(double value, double unknown) { return std::abs(value) < 1e49 ? value : unknown; }

class SearchWatch : public CbcEventHandler {
 public:
  explicit SearchWatch(const Attempt& settings) : settings_(&settings) {}
  [[nodiscard]] CbcEventHandler* clone() const override { return new SearchWatch(*this); }

  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override {
    if (model_ == nullptr) return noAction;
    if (settings_->on_progress && model_->parentModel() == nullptr) {
      settings_->on_progress(known_or(model_->getObjValue(), base::infinity),
                             which == node
                                 ? known_or(model_->getBestPossibleObjValue(), -base::infinity)
                                 : -base::infinity);
    }
    if (!settings_->deadline.is_interrupted()) return noAction;
    model_->setMaximumSeconds(0);  // the heuristics and the cuts look at this, and not at `stop`
    return which == node ? stop : noAction;
  }

 private:
  const Attempt* settings_;
};

/// `Model` is either solver's class for a linear program.
template <class Model>
void load(const LinearProgram& program, Model& model) {
  const CoinPackedMatrix matrix(false, program.column_count(), program.row_count(),
                                program.row_starts.back(), program.coefficients.data(),
                                program.columns.data(), program.row_starts.data(), nullptr);
  model.loadProblem(matrix, program.column_lower.data(), program.column_upper.data(),
                    program.costs.data(), program.row_lower.data(), program.row_upper.data());
}

void load_basis(const Basis& basis, ClpSimplex& model) {
  constexpr std::array statuses{ClpSimplex::atLowerBound, ClpSimplex::basic,
                                ClpSimplex::atUpperBound};
  const auto status = [&](const std::vector<BasisStatus>& all, int k) {
    return statuses.at(static_cast<std::size_t>(all[static_cast<std::size_t>(k)]));
  };
  model.createStatus();
  for (int k = 0; k < model.numberColumns(); ++k)
    model.setColumnStatus(k, status(basis.columns, k));
  for (int k = 0; k < model.numberRows(); ++k) model.setRowStatus(k, status(basis.rows, k));
}

Basis basis_of(const ClpSimplex& model) {
  const auto ours = [](ClpSimplex::Status status) {
    if (status == ClpSimplex::basic) return BasisStatus::basic;
    return status == ClpSimplex::atUpperBound ? BasisStatus::at_upper : BasisStatus::at_lower;
  };
  Basis basis;
  if (!model.statusExists()) return basis;
  for (int k = 0; k < model.numberColumns(); ++k)
    basis.columns.push_back(ours(model.getColumnStatus(k)));
  for (int k = 0; k < model.numberRows(); ++k) basis.rows.push_back(ours(model.getRowStatus(k)));
  return basis;
}

/// Whether CLP's dual simplex method may be used. A free nonbasic column can make it fail an
/// assertion, which ends the process. A large program needs its speed anyway, and there presolve
/// removes most such columns.
bool is_safe_for_dual(const LinearProgram& program, const Attempt& settings) {
  constexpr int large = 2500;
  if (program.row_count() >= large && settings.basis == nullptr && !settings.is_careful)
    return true;
  for (std::size_t k = 0; k < program.costs.size(); ++k) {
    const bool is_basic =
        settings.basis != nullptr && settings.basis->columns[k] == BasisStatus::basic;
    if (program.column_lower[k] == -base::infinity && program.column_upper[k] == base::infinity &&
        !is_basic)
      return false;
  }
  return true;
}

/// Runs CLP, and returns the name of the method that it used.
std::string_view run_clp(ClpSimplex& model, const LinearProgram& program, const Attempt& settings) {
  if (!program.quadratic.empty()) {
    const Hessian hessian(program);
    model.loadQuadraticObjective(program.column_count(), hessian.starts.data(), hessian.rows.data(),
                                 hessian.values.data());
    model.primal();
    return "CLP's simplex method";
  }
  const bool is_primal =
      settings.method == LpMethod::primal || !is_safe_for_dual(program, settings);
  if (settings.basis != nullptr) {
    load_basis(*settings.basis, model);
    is_primal ? model.primal() : model.dual();
    return "CLP's simplex method, from a basis";
  }
  const bool is_barrier = settings.method == LpMethod::barrier;
  ClpSolve method;
  method.setSpecialOption(2, 1);  // leaves the process's signal handlers alone
  method.setSolveType(is_barrier  ? ClpSolve::useBarrier
                      : is_primal ? ClpSolve::usePrimalorSprint
                                  : ClpSolve::useDual);
  if (settings.is_careful) method.setPresolveType(ClpSolve::presolveOff);
  // The barrier method sends no events.
  if (is_barrier) model.setMaximumWallSeconds(std::min(settings.deadline.seconds_left(), 1e8));
  model.initialSolve(method);
  return is_barrier ? "CLP's barrier method" : "CLP's simplex method";
}

Solution solve_by_clp(const LinearProgram& program, const Attempt& settings) {
  ClpSimplex model;
  model.setLogLevel(0);
  load(program, model);
  const SimplexWatch watch(settings.deadline);
  model.passInEventHandler(&watch);
  model.setMaximumIterations(settings.most_steps);
  if (settings.is_careful || !program.quadratic.empty()) {
    model.setPrimalTolerance(1e-9);
    model.setDualTolerance(1e-9);
  }
  // CLP's tolerances apply to its scaled program, so the unscaled solution may fail our
  // verification.
  if (settings.is_careful && settings.basis != nullptr) model.scaling(0);
  Solution solution{.found_by = run_clp(model, program, settings)};
  if (model.isProvenPrimalInfeasible()) solution.outcome = Outcome::infeasible;
  if (model.isProvenDualInfeasible()) solution.outcome = Outcome::unbounded;
  if (!model.isProvenOptimal()) return solution;
  solution.outcome = Outcome::optimal;
  solution.levels.assign(model.getColSolution(), model.getColSolution() + program.column_count());
  solution.shadow_prices.assign(model.getRowPrice(), model.getRowPrice() + program.row_count());
  solution.basis = basis_of(model);
  return solution;
}

/// Runs CBC as its own command would, with its usual cuts and heuristics.
void branch_and_cut(CbcModel& model, const Attempt& settings) {
  static std::mutex reads_globals;  // CBC parses its arguments through global variables
  const std::scoped_lock lock(reads_globals);
  CbcSolverUsefulData state;
  CbcMain0(model, state);
  state.noPrinting_ = true;
  state.useSignalHandler_ = false;
  const SearchWatch watch(settings);
  model.passInEventHandler(&watch);
  // CBC's preprocessing cuts off the optimum of about one small program in a thousand.
  const std::string command = fmt::format(
      "forecastle -log 0 -timeMode elapsed -seconds {} -ratioGap {} -maxNodes {} -increment 1e-9 "
      "-preprocess off {}-solve -quit",
      std::min(settings.deadline.seconds_left(), 1e8), settings.relative_gap, settings.most_steps,
      settings.is_careful ? "-presolve off -integerTolerance 1e-9 -primalTolerance 1e-9 " : "");
  const auto words = base::split(command, ' ');
  const std::vector<std::string> texts(words.begin(), words.end());
  std::vector<const char*> arguments;
  for (const std::string& text : texts) arguments.push_back(text.c_str());
  CbcMain1(
      static_cast<int>(arguments.size()), arguments.data(), model,
      [](CbcModel* /*model*/, int /*stage*/) { return 0; }, state);
}

Solution solve_by_cbc(const LinearProgram& program, const Attempt& settings) {
  OsiClpSolverInterface relaxation;
  relaxation.messageHandler()->setLogLevel(0);
  load(program, relaxation);
  // The constant counts in the relative gap.
  relaxation.setDblParam(OsiObjOffset, -program.objective_constant);
  std::vector<std::pair<std::string, double>> start;
  for (int k = 0; k < program.column_count(); ++k) {
    const auto column = static_cast<std::size_t>(k);
    if (program.is_integer[column] == 0) continue;
    relaxation.setInteger(k);
    if (!settings.first_levels.empty())
      start.emplace_back(relaxation.getColName(k), settings.first_levels[column]);
  }
  CbcModel model(relaxation);
  model.setMIPStart(start);
  branch_and_cut(model, settings);

  // When it is stopped before its search, CBC may call the program infeasible.
  const bool has_solution = model.bestSolution() != nullptr;
  Solution solution{.found_by = "CBC"};
  if (model.status() != 0 || (!has_solution && settings.deadline.is_reached())) {
    solution.stop = model.isAbandoned()          ? Stop::failure
                    : model.isNodeLimitReached() ? Stop::step_limit
                                                 : Stop::time_limit;
  } else if (model.isContinuousUnbounded() || !has_solution) {
    solution.outcome = model.isContinuousUnbounded() ? Outcome::unbounded : Outcome::infeasible;
    return solution;
  }
  if (!has_solution) return solution;
  const bool is_finished = solution.stop == Stop::finished;
  solution.outcome = is_finished ? Outcome::optimal : Outcome::integer_solution;
  solution.best_bound = is_finished && settings.relative_gap == 0
                            ? model.getObjValue()
                            : known_or(model.getBestPossibleObjValue(), -base::infinity);
  solution.levels.assign(model.bestSolution(), model.bestSolution() + program.column_count());
  return solution;
}

class Coin : public BackEnd {
  [[nodiscard]] bool accepts(const LinearProgram& program) const override {
    return program.indicators.empty() && (program.quadratic.empty() || !program.has_integers());
  }

  [[nodiscard]] Solution run(const LinearProgram& program, const Attempt& settings) const override {
    try {
      return program.has_integers() ? solve_by_cbc(program, settings)
                                    : solve_by_clp(program, settings);
    } catch (const CoinError&) {
      return {.stop = Stop::failure};
    }
  }
};

}  // namespace

std::unique_ptr<BackEnd> make_coin() { return std::make_unique<Coin>(); }

}  // namespace forecastle::optimise
