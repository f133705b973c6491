// Analyses the structure of a program: which method suits it, and whether it is convex.
#pragma once

#include "optimise/solvers/back_end.hpp"

namespace forecastle::optimise {

struct MethodChoice {
  const BackEnd* back_end = nullptr;
  LpMethod method = LpMethod::dual;
};

/// Chooses the back end and the method for a program without integers. The choice depends only on
/// the matrix, so that runs are reproducible.
[[nodiscard]] MethodChoice choose_method(const LinearProgram& program, const BackEnds& back_ends,
                                         LpMethod wanted);

/// Whether the objective is convex in the columns that are not fixed.
[[nodiscard]] bool is_convex(const LinearProgram& program);

}  // namespace forecastle::optimise
