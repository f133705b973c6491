// The binary operators on numbers, with the language's special values.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

#include "language/program/expression.hpp"

namespace forecastle::engine {
namespace arithmetic {

inline double multiply(double a, double b) {
  const double product = base::is_zero(a) || base::is_zero(b) ? base::stored_zero : a * b;
  return a == 0 || b == 0 ? 0 : product;
}

inline double divide(double a, double b) {
  return base::is_zero(b) && !std::isnan(a) ? base::undefined : a / b;
}

inline double power(double a, double b) {
  if (std::isnan(a) || std::isnan(b)) return a + b;
  if (b == 2) return base::plain(a) * base::plain(a);
  return base::is_zero(a) && b < 0 ? base::undefined : std::pow(base::plain(a), base::plain(b));
}

inline constexpr double relative_tolerance = 1e-13;

inline bool is_close(double a, double b) {
  const double gap = std::abs(a - b);
  return a == b || base::is_zero(gap) ||
         (gap <= relative_tolerance * std::max(std::abs(a), std::abs(b)) && gap < base::infinity);
}

/// The result of a comparison: 1 or 0, or NaN if an operand is NaN.
inline double truth(bool holds, double a, double b) {
  return std::isunordered(a, b) ? a + b : static_cast<double>(holds);
}

/// Unlike the other comparisons, this one can test for NA.
inline double equal(double a, double b) {
  if (!std::isunordered(a, b)) return static_cast<double>(is_close(a, b));
  return base::is_undefined(a) || base::is_undefined(b)
             ? base::undefined
             : static_cast<double>(std::isnan(a) && std::isnan(b));
}

/// Calls `use` with the operator's function, so that one switch serves both columns and single
/// numbers.
template <class Use>
[[gnu::always_inline]] inline auto with_function(language::Operator op, const Use& use) {
  switch (op) {
    case language::Operator::add:
      return use([](double a, double b) { return a + b; });
    case language::Operator::subtract:
      return use([](double a, double b) { return a - b; });
    case language::Operator::multiply:
      return use([](double a, double b) { return multiply(a, b); });
    case language::Operator::divide:
      return use([](double a, double b) { return divide(a, b); });
    case language::Operator::divide_or_zero:
      return use([](double a, double b) { return base::is_zero(b) ? 0 : a / b; });
    case language::Operator::power:
      return use([](double a, double b) { return power(a, b); });
    case language::Operator::equal:
      return use([](double a, double b) { return equal(a, b); });
    case language::Operator::unequal:
      return use([](double a, double b) { return 1 - equal(a, b); });
    case language::Operator::less:
      return use([](double a, double b) { return truth(a < b && !is_close(a, b), a, b); });
    case language::Operator::less_equal:
      return use([](double a, double b) { return truth(a < b || is_close(a, b), a, b); });
    case language::Operator::greater:
      return use([](double a, double b) { return truth(a > b && !is_close(a, b), a, b); });
    case language::Operator::greater_equal:
      return use([](double a, double b) { return truth(a > b || is_close(a, b), a, b); });
    case language::Operator::exclusive_or:
      break;
  }
  return use([](double a, double b) { return truth((a != 0) != (b != 0), a, b); });
}

}  // namespace arithmetic

/// left[k] = left[k] op right[k].
void apply_operator(language::Operator op, double* left, const double* right, std::size_t count);
/// left[k] = left[k] op right.
void apply_operator(language::Operator op, double* left, double right, std::size_t count);

[[nodiscard, gnu::always_inline]] inline double apply_operator(language::Operator op, double left,
                                                               double right) {
  return arithmetic::with_function(op, [=](auto function) { return function(left, right); });
}

/// A quick test: false only if no value is NA or UNDF.
[[nodiscard]] bool may_hold_nan(std::span<const double> values);

}  // namespace forecastle::engine
