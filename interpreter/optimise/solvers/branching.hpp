// A simple branch and bound, for programs that no back end accepts or solves reliably: an indicator
// without a finite big M, a big M that stays huge, and integers with a quadratic objective. No
// subproblem has a huge coefficient, because such a term is left out until its column is fixed. The
// search uses no cuts, so it is exact but suits only small programs.
#pragma once

#include <functional>

#include "optimise/solvers/incumbent.hpp"

namespace forecastle::optimise {

/// The largest ratio between a row's coefficients at which any error of a solver is still caught by
/// verification.
inline constexpr double safe_spread = 1e5;

struct SearchResult {
  /// The stop is `finished` if nothing can beat the incumbent, or if nothing is feasible.
  Stop stop = Stop::finished;
  double bound = -base::infinity;
  bool is_unbounded = false;
};

/// Solves a subproblem, with or without its integers. It has no indicators.
using NodeSolver = std::function<Solution(LinearProgram)>;

/// Searches a program that minimises, and offers each solution to the incumbent.
[[nodiscard]] SearchResult branch_and_bound(const LinearProgram& program, Incumbent& incumbent,
                                            const NodeSolver& solve_node, const Deadline& deadline,
                                            double most_nodes);

}  // namespace forecastle::optimise
