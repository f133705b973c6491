// How large and how small a program's coefficients are.
#pragma once

#include <algorithm>
#include <cmath>

#include "optimise/solvers/linear_program.hpp"

namespace forecastle::optimise {

/// The smallest and the largest absolute value among some numbers, ignoring zeros.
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

/// The row with the highest ratio of its largest to its smallest coefficient, such as x <= 1e9 * b.
struct WidestRow {
  std::size_t row = 0;
  double spread = 1;
};
[[nodiscard]] WidestRow widest_row(const LinearProgram& program);

/// The largest coefficient of an integer column, relative to its row's scale. That scale is the
/// row's largest coefficient of a continuous column or, if it has none, its smallest coefficient.
[[nodiscard]] double largest_big_m(const LinearProgram& program);

/// The scale of a row's feasibility tolerance: 1, or less if its coefficients are smaller. The
/// coefficients of integer columns count only if the row has no others, since those terms are
/// constants after rounding.
[[nodiscard]] double row_unit(const LinearProgram& program, std::size_t row);

}  // namespace forecastle::optimise
