// The interface that wraps each solver's library. No answer of a back end is accepted without
// verification.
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
  /// Whether to use tight tolerances and no presolve, which is slower but less often wrong.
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

  /// Whether the solver accepts the program as it is. Other programs are reformulated, or solved by
  /// our own branch and bound.
  [[nodiscard]] virtual bool accepts(const LinearProgram& program) const = 0;

  /// Runs the solver. Tiny costs and tiny rows are first scaled up, so that the solver's absolute
  /// tolerances are meaningful. The program must minimise and have no indicators. The outcome
  /// `unbounded` may mean "infeasible or unbounded". Reduced costs are not returned.
  [[nodiscard]] Solution attempt(const LinearProgram& program, const Attempt& settings) const;

 private:
  /// Solves a program that has at least one column, and no lower bound above its upper bound.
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
