// Solves a program with integers, trying other methods until an answer passes verification.
#pragma once

#include "optimise/solvers/back_end.hpp"

namespace forecastle::optimise {

/// The program must minimise. In any solution that is returned, the integer columns are whole and
/// every row holds. Its dual values are those of the program with the integers fixed.
[[nodiscard]] Solution solve_integer(const LinearProgram& program, const BackEnds& back_ends,
                                     const SolveOptions& options);

}  // namespace forecastle::optimise
