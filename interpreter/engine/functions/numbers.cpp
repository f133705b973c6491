// The functions of numbers. NA in an argument gives NA.
#include <cmath>
#include <numbers>

#include <boost/math/special_functions/erf.hpp>
#include "engine/evaluate/arithmetic.hpp"
#include "engine/functions/builtins.hpp"

namespace forecastle::engine {
namespace {

template <auto Compute>
void of_one(FunctionCall& call) {
  const double* x = call.column(0);
  double* out = call.out;
  for (std::size_t row = 0; row < call.frame.size; ++row)
    out[row] = std::isnan(x[row]) ? x[row] : Compute(base::plain(x[row]));
}

/// Folds any number of arguments from the left.
template <auto Compute>
void of_several(FunctionCall& call) {
  double* out = call.out;
  std::copy_n(call.column(0), call.frame.size, out);
  for (std::size_t k = 1; k < call.count(); ++k) {
    const double* y = call.column(k);
    for (std::size_t row = 0; row < call.frame.size; ++row) {
      out[row] = std::isunordered(out[row], y[row])
                     ? out[row] + y[row]
                     : Compute(base::plain(out[row]), base::plain(y[row]));
    }
  }
}

/// Rounds a number that is within the comparison tolerance of a whole number. 1.1 * 100 compares
/// equal to 110, so its ceiling must not be 111.
double snapped(double x) {
  const double whole = std::nearbyint(x);
  return std::abs(x - whole) <= arithmetic::relative_tolerance * std::abs(whole) ? whole : x;
}

/// The remainder has the divisor's sign.
double modulo(double a, double b) {
  constexpr double exact = 1e9;
  // Small whole numbers are common, and integer arithmetic is several times faster than fmod.
  const bool is_small = std::abs(a) < exact && std::abs(b) < exact && std::abs(b) >= 1;
  const bool is_quick =
      is_small && a == static_cast<std::int32_t>(a) && b == static_cast<std::int32_t>(b);
  const double rest = is_quick ? a - (b * static_cast<std::int32_t>(a / b)) : std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

double round_to(FunctionCall& call) {
  const double value = call.number(0);
  const auto decimals = static_cast<double>(call.whole(1));
  const double scale = std::pow(10.0, std::abs(decimals));
  if (decimals < 0) return std::isfinite(scale) ? std::round(value / scale) * scale : 0;
  return std::isfinite(value * scale) ? std::round(value * scale) / scale : value;
}

double to_precision(FunctionCall& call) {
  constexpr std::int64_t all_digits = 17;
  const double value = call.number(0);
  if (call.whole(1) < 1)
    throw base::Fault({}, "Precision needs 1 digit or more, but has {}", call.whole(1));
  if (!std::isfinite(value)) return value;
  return base::parse_number(fmt::format("{:.{}e}", value, std::min(call.whole(1), all_digits) - 1))
      .value_or(base::undefined);
}

/// AIMMS's codes for the special values.
double special_code(FunctionCall& call) {
  const double value = call.value(0);
  if (std::isnan(value)) return base::is_na(value) ? 5 : 4;
  if (std::isinf(value)) return value > 0 ? 6 : 7;
  return value != 0 && base::is_zero(value) ? 8 : 0;
}

/// Arguments 0 and 1 are the mean and the standard deviation.
double normal_cumulative(FunctionCall& call) {
  if (call.number(1) <= 0) return base::undefined;
  return std::erfc((call.number(0) - call.number(2)) / call.number(1) / std::numbers::sqrt2) / 2;
}

double normal_inverse(FunctionCall& call) {
  const double probability = call.number(2);
  if (std::isnan(probability)) return probability;
  if (call.number(1) < 0 || probability < 0 || probability > 1) return base::undefined;
  if (probability == 0 || probability == 1) return (probability - 0.5) * base::infinity;
  return call.number(0) -
         (call.number(1) * std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability));
}

/// The number of permutations, if `is_ordered`, or else of combinations, of k out of n items.
double selections(double n, double k, bool is_ordered) {
  if (!base::is_whole(n) || !base::is_whole(k) || k < 0 || k > n) return base::undefined;
  const auto steps = static_cast<std::int64_t>(
      std::min(is_ordered ? k : std::min(k, n - k), 2000.0));  // more steps give INF
  double count = 1;
  for (std::int64_t step = 0; step < steps; ++step)
    count =
        count * (n - static_cast<double>(step)) / (is_ordered ? 1 : static_cast<double>(step + 1));
  return std::round(count);
}

void logical_not(FunctionCall& call) {
  const double* x = call.column(0);
  for (std::size_t row = 0; row < call.frame.size; ++row)
    call.out[row] = std::isnan(x[row]) ? x[row] : static_cast<double>(x[row] == 0);
}

template <auto Compute>
language::Function unary(std::string_view name) {
  return {name, "n", 'n', of_one<Compute>, "x"};
}

template <auto Compute>
language::Function folding(std::string_view name, std::string_view arguments = "nn") {
  return {name, arguments, 'n', of_several<Compute>, "x,y"};
}

}  // namespace

std::vector<language::Function> number_functions() {
  constexpr double degree = std::numbers::pi / 180;
  return {
      unary<[](double x) { return std::abs(x); }>("Abs"),
      unary<[](double x) { return std::ceil(snapped(x)); }>("Ceil"),
      unary<[](double x) { return std::floor(snapped(x)); }>("Floor"),
      unary<[](double x) { return std::trunc(snapped(x)); }>("Trunc"),
      unary<[](double x) { return static_cast<double>(x > 0) - static_cast<double>(x < 0); }>(
          "Sign"),
      unary<[](double x) { return x * x; }>("Sqr"),
      unary<[](double x) { return x * x * x; }>("Cube"),
      unary<[](double x) { return std::sqrt(x); }>("Sqrt"),
      unary<[](double x) { return std::exp(x); }>("Exp"),
      unary<[](double x) { return 0 < x ? std::log(x) : base::undefined; }>("Log"),
      unary<[](double x) { return 0 < x ? std::log10(x) : base::undefined; }>("Log10"),
      unary<[](double x) { return std::sin(x); }>("Sin"),
      unary<[](double x) { return std::cos(x); }>("Cos"),
      unary<[](double x) { return std::tan(x); }>("Tan"),
      unary<[](double x) { return std::asin(x); }>("ArcSin"),
      unary<[](double x) { return std::acos(x); }>("ArcCos"),
      unary<[](double x) { return std::atan(x); }>("ArcTan"),
      unary<[](double x) { return std::sinh(x); }>("Sinh"),
      unary<[](double x) { return std::cosh(x); }>("Cosh"),
      unary<[](double x) { return std::tanh(x); }>("Tanh"),
      unary<[](double x) { return std::asinh(x); }>("ArcSinh"),
      unary<[](double x) { return std::acosh(x); }>("ArcCosh"),
      unary<[](double x) { return std::atanh(x); }>("ArcTanh"),
      unary<[](double x) { return x / degree; }>("Degrees"),
      unary<[](double x) { return x * degree; }>("Radians"),
      unary<[](double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; }>("ErrorF"),
      unary<[](double x) {
        return 0 <= x && base::is_whole(x) ? std::round(std::tgamma(x + 1)) : base::undefined;
      }>("Factorial"),
      folding<[](double a, double b) { return std::min(a, b); }>("Min", "nn*"),
      folding<[](double a, double b) { return std::max(a, b); }>("Max", "nn*"),
      folding<modulo>("Mod"),
      folding<[](double a, double b) { return std::round((a - modulo(a, b)) / b); }>("Div"),
      folding<[](double a, double b) { return apply_operator(language::Operator::power, a, b); }>(
          "Power"),
      {"Round", "n|n", 'n', by_row<round_to>, "x,decimals"},
      {"Precision", "nn", 'n', by_row<to_precision>, "x,y"},
      {"MapVal", "n", 'n', by_row<special_code>, "x"},
      folding<[](double n, double k) { return selections(n, k, false); }>("Combination"),
      folding<[](double n, double k) { return selections(n, k, true); }>("Permutation"),
      // Functions that only the checker generates. A model cannot spell these names.
      {"not", "n", 'n', logical_not},
      {"normal cumulative", "nnn", 'n', by_row<normal_cumulative>},
      {"normal inverse", "nnn", 'n', by_row<normal_inverse>},
      {"differs from", "xx", 'n',
       by_row<[](FunctionCall& call) { return !base::identical(call.value(0), call.value(1)); }>},
  };
}

}  // namespace forecastle::engine
