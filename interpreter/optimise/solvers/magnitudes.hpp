// How large and how small a program's coefficients are.
#pragma once

#include <algorithm>
#include <cmath>

#include "optimise/solvers/linear_program.hpp"

namespace forecastle::optimise {

/// Of some numbers other than 0, without their signs.
struct Magnitudes {
  double smallest = base::infinity;
  double largest = 0;

  void add(double value) {
    if (value == 0) return;
    smallest = std::min(smallest, std::abs(value));
    largest = std::max(largest, std::abs(value));
  }
  [[nodiscard]] double spread() const { return largest == 0 ? 1 : largest / smallest; }
};

[[nodiscard]] Magnitudes cost_magnitudes(const LinearProgram& program);
[[nodiscard]] Magnitudes row_magnitudes(const LinearProgram& program, std::size_t row);

/// The row whose largest coefficient is the most times its smallest, as in x <= 1e9 * b.
struct WidestRow {
  std::size_t row = 0;
  double spread = 1;
};
[[nodiscard]] WidestRow widest_row(const LinearProgram& program);

/// The most that an integer column's coefficient is, in units of its row: the largest coefficient
/// of a continuous column there, or else the smallest of all.
[[nodiscard]] double largest_big_m(const LinearProgram& program);

/// What a row's tolerance is a share of: 1, unless its coefficients are smaller. Those of integer
/// columns count only where it has no others, since they are constants once those are rounded.
[[nodiscard]] double row_unit(const LinearProgram& program, std::size_t row);

}  // namespace forecastle::optimise
