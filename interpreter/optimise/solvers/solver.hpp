// The one interface to the solvers.
#pragma once

#include <memory>

#include "optimise/linear_program.hpp"

namespace forecastle::optimise {

class Solver {
 public:
  virtual ~Solver() = default;

  /// Gives the same statuses whichever solver it is. An integer solution's prices are those of the
  /// linear program that is left when its integers are fixed. Throws a Fault without a place.
  [[nodiscard]] Solution solve(const LinearProgram& program, const SolveOptions& options) const;

 protected:
  /// The program has a column, and no bounds that cross. `unbounded` may stand for "infeasible or
  /// unbounded", and `infeasible` for either kind. The objective's constant is left out.
  [[nodiscard]] virtual Solution run(const LinearProgram& program,
                                     const SolveOptions& options) const = 0;

 private:
  [[nodiscard]] Solution run_checked(const LinearProgram& program,
                                     const SolveOptions& options) const;
  void settle_failure(LinearProgram program, const SolveOptions& options, Solution& solution) const;
  void fix_integers(LinearProgram program, const SolveOptions& options, Solution& solution) const;
};

/// COIN-OR's CLP and CBC.
[[nodiscard]] std::unique_ptr<Solver> make_coin_solver();
/// Loads the HiGHS library. Throws a Fault without a place where it is not found.
[[nodiscard]] std::unique_ptr<Solver> make_highs_solver();

}  // namespace forecastle::optimise
