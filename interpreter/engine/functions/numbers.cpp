// The functions of numbers. NA in an argument gives NA.
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <cmath>
#include <numbers>

#include "engine/evaluate/arithmetic.hpp"
#include "engine/functions/function_call.hpp"

namespace forecastle::engine {
namespace {

template <auto Compute>
void of_one(FunctionCall& call) {
  const double* x = call.column(0);
  double* out = call.out;
  for (std::size_t row = 0; row < call.frame.size; ++row)
    out[row] = std::isnan(x[row]) ? x[row] : Compute(plain(x[row]));
}

/// Folds any number of arguments from the left.
template <auto Compute>
void of_several(FunctionCall& call) {
  double* out = call.out;
  std::copy_n(call.column(0), call.frame.size, out);
  for (std::size_t k = 1; k < call.count(); ++k) {
    const double* y = call.column(k);
    for (std::size_t row = 0; row < call.frame.size; ++row) {
      out[row] = std::isunordered(out[row], y[row]) ? out[row] + y[row]
                                                    : Compute(plain(out[row]), plain(y[row]));
    }
  }
}

/// The remainder has the divisor's sign.
double modulo(double a, double b) {
  constexpr double exact = 1e9;
  // Whole numbers of everyday size are common, and several times quicker than fmod.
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

double draw_uniform(FunctionCall& call) {
  const double low = call.number(0);
  const double high = call.number(1);
  if (low > high)
    throw Fault({}, "Uniform needs its lower end first, but has {} and {}", exact_text(low),
                exact_text(high));
  return low + ((high - low) * boost::random::uniform_01<>()(call.engine.random));
}

double draw_normal(FunctionCall& call) {
  const double deviation = call.number(1);
  if (deviation < 0)
    throw Fault({}, "Normal needs a deviation of 0 or more, but has {}", exact_text(deviation));
  return call.number(0) + (deviation * boost::random::normal_distribution<>()(call.engine.random));
}

void logical_not(FunctionCall& call) {
  const double* x = call.column(0);
  for (std::size_t row = 0; row < call.frame.size; ++row)
    call.out[row] = std::isnan(x[row]) ? x[row] : static_cast<double>(x[row] == 0);
}

template <auto Compute>
Function unary(std::string_view name) {
  return {name, "n", 'n', of_one<Compute>, "x"};
}

template <auto Compute>
Function folding(std::string_view name, std::string_view arguments = "nn") {
  return {name, arguments, 'n', of_several<Compute>, "x,y"};
}

}  // namespace

std::vector<Function> number_functions() {
  constexpr double degree = std::numbers::pi / 180;
  return {
      unary<[](double x) { return std::abs(x); }>("Abs"),
      unary<[](double x) { return std::ceil(x); }>("Ceil"),
      unary<[](double x) { return std::floor(x); }>("Floor"),
      unary<[](double x) { return std::trunc(x); }>("Trunc"),
      unary<[](double x) { return static_cast<double>(x > 0) - static_cast<double>(x < 0); }>(
          "Sign"),
      unary<[](double x) { return x * x; }>("Sqr"),
      unary<[](double x) { return std::sqrt(x); }>("Sqrt"),
      unary<[](double x) { return std::exp(x); }>("Exp"),
      unary<[](double x) { return 0 < x ? std::log(x) : undefined; }>("Log"),
      unary<[](double x) { return 0 < x ? std::log10(x) : undefined; }>("Log10"),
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
        return 0 <= x && is_whole(x) ? std::round(std::tgamma(x + 1)) : undefined;
      }>("Factorial"),
      folding<[](double a, double b) { return std::min(a, b); }>("Min", "nn*"),
      folding<[](double a, double b) { return std::max(a, b); }>("Max", "nn*"),
      folding<modulo>("Mod"),
      folding<[](double a, double b) { return std::round((a - modulo(a, b)) / b); }>("Div"),
      folding<[](double a, double b) { return apply_operator(Operator::power, a, b); }>("Power"),
      {"Round", "n|n", 'n', by_row<round_to>, "x,decimals"},
      {"Uniform", "nn", 'n', by_row<draw_uniform>, "lowerbound,upperbound", true},
      {"Normal", "nn", 'n', by_row<draw_normal>, "mean,deviation", true},
      // The checker's own. No model can spell these names.
      {"not", "n", 'n', logical_not},
      {"differs from", "xx", 'n',
       by_row<[](FunctionCall& call) { return !identical(call.value(0), call.value(1)); }>},
  };
}

}  // namespace forecastle::engine
