// Solves a program without integers, trying other methods until an answer passes verification.
#pragma once

#include "optimise/solvers/back_end.hpp"

namespace forecastle::optimise {

/// The program must minimise and have no indicators. An optimum is checked for feasibility and
/// proved by its dual values. "Unbounded" needs a feasible point and a ray, and "infeasible" needs
/// two attempts that agree.
[[nodiscard]] Solution solve_continuous(const LinearProgram& program, const BackEnds& back_ends,
                                        const SolveOptions& options);

}  // namespace forecastle::optimise
