// Explains an infeasible program by an irreducible infeasible subsystem (IIS): a small set of rows
// and bounds that cannot all hold.
#pragma once

#include <vector>

#include "optimise/solvers/solver.hpp"

namespace forecastle::optimise {

struct Conflict {
  std::vector<int> rows;
  std::vector<int> lower_bounds;  ///< the columns whose lower bounds take part
  std::vector<int> upper_bounds;
  /// Whether dropping any one member would make the rest feasible. False if the time ran out first.
  bool is_minimal = true;
};

/// Finds a conflict in a program that is infeasible. The options' deadline applies to the whole
/// search.
[[nodiscard]] Conflict find_conflict(Solver& solver, const LinearProgram& program,
                                     const SolveOptions& options);

}  // namespace forecastle::optimise
