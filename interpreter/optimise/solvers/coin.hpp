// COIN-OR's solvers.
#pragma once

#include "optimise/linear_program.hpp"

namespace forecastle {

[[nodiscard]] Solution solve_with_coin(const LinearProgram& program, const SolveOptions& options);

}  // namespace forecastle
