#include "engine/evaluate/arithmetic.hpp"

namespace forecastle::engine {

void apply_operator(language::Operator op, double* left, const double* right, std::size_t count) {
  arithmetic::with_function(op, [=](auto function) {
    for (std::size_t k = 0; k < count; ++k) left[k] = function(left[k], right[k]);
  });
}

void apply_operator(language::Operator op, double* left, double right, std::size_t count) {
  if (op == language::Operator::multiply && std::isnormal(right)) {
    // For an ordinary factor, only the left operand needs the test for 0 and ZERO.
    for (std::size_t k = 0; k < count; ++k) left[k] *= base::is_zero(left[k]) ? 1 : right;
    return;
  }
  arithmetic::with_function(op, [=](auto function) {
    for (std::size_t k = 0; k < count; ++k) left[k] = function(left[k], right);
  });
}

// Adding 1 to an exponent of all ones carries into the sign bit. Integer arithmetic lets the
// compiler vectorise the loop.
bool may_hold_nan(std::span<const double> values) {
  constexpr auto exponent = std::bit_cast<std::uint64_t>(base::infinity);
  constexpr std::uint64_t exponent_one = std::uint64_t{1} << 52U;
  std::uint64_t carries = 0;
  for (const double value : values)
    carries |= (std::bit_cast<std::uint64_t>(value) & exponent) + exponent_one;
  return carries >> 63U != 0;
}

}  // namespace forecastle::engine
