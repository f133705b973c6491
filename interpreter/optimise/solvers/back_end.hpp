// What each solver's library is wrapped in. Nothing that it answers is believed without a check.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <span>

#include "optimise/solvers/linear_program.hpp"
#include "optimise/solvers/solution.hpp"

namespace forecastle::optimise {

/// The settings of one run of a solver.
struct Attempt {
  Deadline deadline;
  LpMethod method = LpMethod::dual;
  /// Tight tolerances, and no presolve: slower, and less often wrong.
  bool is_careful = false;
  double relative_gap = 0;
  int most_steps = std::numeric_limits<int>::max();  ///< simplex iterations, or nodes
  const Basis* basis = nullptr;
  std::span<const double> first_levels;  ///< a feasible solution of an integer program
  std::function<void(double objective, double bound)> on_progress;
};

/// The lower triangle, by columns, of the Q in an objective c'x + x'Qx / 2.
struct Hessian {
  explicit Hessian(const LinearProgram& program);

  std::vector<int> starts;
  std::vector<int> rows;
  std::vector<double> values;
};

class BackEnd {
 public:
  virtual ~BackEnd() = default;

  /// Whether it takes the program as it is. The rest is reformulated, or branched on.
  [[nodiscard]] virtual bool accepts(const LinearProgram& program) const = 0;

  /// Runs the solver on a copy in which tiny costs and tiny rows are scaled to where its absolute
  /// tolerances mean something. The program minimises, and has no indicators. `unbounded` may stand
  /// for "infeasible or unbounded". Reduced costs are left out.
  [[nodiscard]] Solution attempt(const LinearProgram& program, const Attempt& settings) const;

 private:
  /// The program has a column, and no bounds that cross.
  [[nodiscard]] virtual Solution run(const LinearProgram& program,
                                     const Attempt& settings) const = 0;
};

/// COIN-OR's CLP and CBC.
[[nodiscard]] std::unique_ptr<BackEnd> make_coin();
/// Loads the HiGHS library. Throws a Fault without a place where it is not found.
[[nodiscard]] std::unique_ptr<BackEnd> make_highs();

/// The back ends that one solve may use: one or both.
struct BackEnds {
  const BackEnd* coin = nullptr;
  const BackEnd* highs = nullptr;

  [[nodiscard]] const BackEnd& coin_first() const { return coin != nullptr ? *coin : *highs; }
  [[nodiscard]] const BackEnd& highs_first() const { return highs != nullptr ? *highs : *coin; }
};

}  // namespace forecastle::optimise
