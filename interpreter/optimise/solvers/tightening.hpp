// Makes big Ms as small as they can be, and turns indicators into big Ms.
//
// A solver takes b = 1e-7 for 0, so x <= 1e9 * b lets x be 100 for nothing. The rest of the program
// often shows that x cannot be near 1e9, and then a smaller M has the same solutions.
#pragma once

#include <optional>
#include <vector>

#include "optimise/solvers/linear_program.hpp"

namespace forecastle::optimise {

/// Bounds on each column, within which the solutions of interest lie.
struct Box {
  std::vector<double> lower;
  std::vector<double> upper;

  explicit Box(const LinearProgram& program)
      : lower(program.column_lower), upper(program.column_upper) {}
  [[nodiscard]] bool fixes(std::size_t column) const { return lower[column] == upper[column]; }
};

/// Tightens the box by the bounds that each row implies, and by the condition that the objective is
/// at most `cutoff`. The program must minimise. Returns false if no solution is left.
[[nodiscard]] bool propagate(const LinearProgram& program, double cutoff, Box& box);

struct PlainProgram {
  /// The program without indicators. It has the original's columns and rows, and may have more rows
  /// after those.
  LinearProgram program;
  /// If the program is only a relaxation, an integer column that would have to be fixed to make it
  /// exact.
  std::optional<std::size_t> relaxed_by;
};

/// Rewrites the program for the solutions in the box, with big Ms instead of indicators. Integer
/// columns take the box's bounds, and those that it fixes become constants. A term of an integer
/// column that still exceeds `most_spread` times its row's smallest coefficient is relaxed, and so
/// is an indicator that would need an infinite M.
[[nodiscard]] PlainProgram plain_program(const LinearProgram& program, const Box& box,
                                         double most_spread = base::infinity);

}  // namespace forecastle::optimise
