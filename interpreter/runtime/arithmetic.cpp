#include "runtime/arithmetic.hpp"

#include <algorithm>
#include <cmath>

namespace forecastle {
namespace {

double multiply(double a, double b) {
  const double product = is_zero(a) || is_zero(b) ? stored_zero : a * b;
  return a == 0 || b == 0 ? 0 : product;
}

double divide(double a, double b) { return is_zero(b) && !std::isnan(a) ? undefined : a / b; }

double power(double a, double b) {
  if (std::isnan(a) || std::isnan(b)) return a + b;
  if (b == 2) return plain(a) * plain(a);
  return is_zero(a) && b < 0 ? undefined : std::pow(plain(a), plain(b));
}

bool is_close(double a, double b) {
  constexpr double relative_tolerance = 1e-13;
  const double gap = std::abs(a - b);
  return a == b || is_zero(gap) ||
         (gap <= relative_tolerance * std::max(std::abs(a), std::abs(b)) && gap < infinity);
}

/// 1 or 0, or the NaN among the operands.
double truth(bool holds, double a, double b) {
  return std::isunordered(a, b) ? a + b : static_cast<double>(holds);
}

/// Unlike the other comparisons, this one can test for NA.
double equal(double a, double b) {
  if (!std::isunordered(a, b)) return static_cast<double>(is_close(a, b));
  return is_undefined(a) || is_undefined(b) ? undefined
                                            : static_cast<double>(std::isnan(a) && std::isnan(b));
}

/// `right(k)` gives the right operand, so that one loop serves a column and a constant.
template <class Right>
void apply_each(Operator op, double* left, std::size_t count, Right right) {
  const auto each = [&](auto function) {
    for (std::size_t k = 0; k < count; ++k) left[k] = function(left[k], right(k));
  };
  switch (op) {
    case Operator::add:
      return each([](double a, double b) { return a + b; });
    case Operator::subtract:
      return each([](double a, double b) { return a - b; });
    case Operator::multiply:
      return each([](double a, double b) { return multiply(a, b); });
    case Operator::divide:
      return each([](double a, double b) { return divide(a, b); });
    case Operator::divide_or_zero:
      return each([](double a, double b) { return is_zero(b) ? 0 : a / b; });
    case Operator::power:
      return each([](double a, double b) { return power(a, b); });
    case Operator::equal:
      return each([](double a, double b) { return equal(a, b); });
    case Operator::unequal:
      return each([](double a, double b) { return 1 - equal(a, b); });
    case Operator::less:
      return each([](double a, double b) { return truth(a < b && !is_close(a, b), a, b); });
    case Operator::less_equal:
      return each([](double a, double b) { return truth(a < b || is_close(a, b), a, b); });
    case Operator::greater:
      return each([](double a, double b) { return truth(a > b && !is_close(a, b), a, b); });
    case Operator::greater_equal:
      return each([](double a, double b) { return truth(a > b || is_close(a, b), a, b); });
    case Operator::exclusive_or:
      return each([](double a, double b) { return truth((a != 0) != (b != 0), a, b); });
  }
}

}  // namespace

void apply_operator(Operator op, double* left, const double* right, std::size_t count) {
  apply_each(op, left, count, [right](std::size_t k) { return right[k]; });
}

void apply_operator(Operator op, double* left, double right, std::size_t count) {
  apply_each(op, left, count, [right](std::size_t /*row*/) { return right; });
}

}  // namespace forecastle
