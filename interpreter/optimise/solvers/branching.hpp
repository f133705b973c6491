// A plain branch and bound, for what no back end takes or can be trusted with: an indicator without
// a finite M, an M that stays huge, and integers under a quadratic objective. No subproblem has a
// huge coefficient, because such a term is left out until its column is fixed. The search has no
// cuts, so it is exact but suits small programs only.
#pragma once

#include <functional>

#include "optimise/solvers/incumbent.hpp"

namespace forecastle::optimise {

/// A row with a smaller spread of coefficients gives the solvers no trouble that the check misses.
inline constexpr double safe_spread = 1e5;

struct SearchResult {
  /// `finished` where nothing beats the incumbent, or nothing is feasible.
  Stop stop = Stop::finished;
  double bound = -base::infinity;
  bool is_unbounded = false;
};

/// Solves a subproblem, with or without its integers. It has no indicators.
using NodeSolver = std::function<Solution(LinearProgram)>;

/// The program minimises. Its solutions go to the incumbent.
[[nodiscard]] SearchResult branch_and_bound(const LinearProgram& program, Incumbent& incumbent,
                                            const NodeSolver& solve_node, const Deadline& deadline,
                                            double most_nodes);

}  // namespace forecastle::optimise
