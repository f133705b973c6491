// The binary operators on numbers, with the language's special values.
#pragma once

#include <cstddef>

#include "program/expression.hpp"

namespace forecastle {

/// left[k] = left[k] op right[k].
void apply_operator(Operator op, double* left, const double* right, std::size_t count);
/// left[k] = left[k] op right.
void apply_operator(Operator op, double* left, double right, std::size_t count);

[[nodiscard]] inline double apply_operator(Operator op, double left, double right) {
  apply_operator(op, &left, right, 1);
  return left;
}

}  // namespace forecastle
