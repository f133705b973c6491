// Random draws, with the arguments that AIMMS gives each distribution. Boost's generators give the
// same numbers everywhere, which the standard library's do not.
#include <boost/random/beta_distribution.hpp>
#include <boost/random/binomial_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <cmath>

#include "engine/functions/builtins.hpp"

namespace forecastle::engine {
namespace {

/// Returns argument k. Throws a Fault unless it lies between `least` and `most`.
double argument_in(FunctionCall& call, std::size_t k, double least, double most,
                   const char* wanted) {
  const double value = call.number(k);
  if (value >= least && value <= most) return value;
  const language::Function& function = *call.expr.as<language::node::Apply>()->function;
  throw base::Fault(call.expr.operands[k].span, "{} needs its {} to be {}, but has {}",
                    function.name, base::split(function.argument_names, ',').at(k), wanted,
                    base::exact_text(value));
}

constexpr double largest_count = 1e15;
double positive(FunctionCall& call, std::size_t k) {
  return argument_in(call, k, std::numeric_limits<double>::min(), largest_count,
                     "above 0, and at most 1e15");
}
double probability_argument(FunctionCall& call, std::size_t k) {
  return argument_in(call, k, 0, 1, "from 0 to 1");
}
double width(FunctionCall& call, std::size_t lower) {
  return argument_in(call, lower + 1, call.number(lower), base::infinity, "at least its minimum") -
         call.number(lower);
}

double unit_uniform(FunctionCall& call) {
  return boost::random::uniform_01<>()(call.engine.random);
}
double unit_normal(FunctionCall& call) {
  return boost::random::normal_distribution<>()(call.engine.random);
}
double unit_exponential(FunctionCall& call) { return -std::log1p(-unit_uniform(call)); }
double unit_gamma(FunctionCall& call, double shape) {
  return boost::random::gamma_distribution<>(shape)(call.engine.random);
}
double poisson_with(FunctionCall& call, double mean) {
  if (!(mean <= largest_count)) return base::infinity;
  using Poisson = boost::random::poisson_distribution<std::int64_t>;
  return mean > 0 ? static_cast<double>(Poisson(mean)(call.engine.random)) : 0;
}
/// Shifts and scales a draw. The call's last two arguments are the location and the scale.
double shifted_and_scaled(FunctionCall& call, double draw) {
  return call.number(call.count() - 2) + (positive(call, call.count() - 1) * draw);
}

double draw_uniform(FunctionCall& call) {
  const double low = call.number(0);
  const double high = call.number(1);
  if (low > high)
    throw base::Fault({}, "Uniform needs its lower end first, but has {} and {}",
                      base::exact_text(low), base::exact_text(high));
  return low + ((high - low) * unit_uniform(call));
}

double draw_normal(FunctionCall& call) {
  const double deviation = call.number(1);
  if (deviation < 0)
    throw base::Fault({}, "Normal needs a deviation of 0 or more, but has {}",
                      base::exact_text(deviation));
  return call.number(0) + (deviation * unit_normal(call));
}

/// Before shifting and scaling, the draw has a mean of 1 and the shape as its standard deviation.
double draw_log_normal(FunctionCall& call) {
  const double variance = std::log1p(std::pow(positive(call, 0), 2));
  return shifted_and_scaled(call,
                            std::exp((std::sqrt(variance) * unit_normal(call)) - (variance / 2)));
}

double draw_triangular(FunctionCall& call) {
  const double peak = probability_argument(call, 0);
  const double u = unit_uniform(call);
  return call.number(1) +
         (width(call, 1) * (u < peak ? std::sqrt(u * peak) : 1 - std::sqrt((1 - u) * (1 - peak))));
}

double draw_beta(FunctionCall& call) {
  boost::random::beta_distribution<> beta(positive(call, 0), positive(call, 1));
  return call.number(2) + (width(call, 2) * beta(call.engine.random));
}

double draw_binomial(FunctionCall& call) {
  argument_in(call, 1, 0, largest_count, "from 0 to 1e15");
  const boost::random::binomial_distribution<std::int64_t> binomial(call.whole(1),
                                                                    probability_argument(call, 0));
  return static_cast<double>(binomial(call.engine.random));
}

/// Draws from the negative binomial distribution, the number of failures before a given number of
/// successes. It is a Poisson count whose mean is a gamma draw.
double draw_failures(FunctionCall& call) {
  const double probability = probability_argument(call, 0);
  return poisson_with(call, unit_gamma(call, call.has(1) ? positive(call, 1) : 1) *
                                (1 - probability) / probability);
}

template <auto Draw>
language::Function distribution(std::string_view name, std::string_view arguments,
                                std::string_view names) {
  return {
      name, arguments, 'n', by_row<Draw>, names, true, !base::is_one_of(name, "Uniform Normal")};
}

}  // namespace

std::vector<language::Function> random_functions() {
  using Call = FunctionCall&;
  return {
      distribution<draw_uniform>("Uniform", "nn", "lowerbound,upperbound"),
      distribution<draw_normal>("Normal", "nn", "mean,deviation"),
      distribution<draw_log_normal>("LogNormal", "nnn", "shape,lowerbound,scale"),
      distribution<draw_triangular>("Triangular", "nnn", "shape,minimum,maximum"),
      distribution<draw_beta>("Beta", "nnnn", "ShapeAlpha,ShapeBeta,minimum,maximum"),
      distribution<[](Call call) { return shifted_and_scaled(call, unit_exponential(call)); }>(
          "Exponential", "nn", "lowerbound,scale"),
      distribution<[](Call call) {
        return shifted_and_scaled(call, unit_gamma(call, positive(call, 0)));
      }>("Gamma", "nnn", "shape,lowerbound,scale"),
      distribution<[](Call call) {
        return shifted_and_scaled(call, std::pow(unit_exponential(call), 1 / positive(call, 0)));
      }>("Weibull", "nnn", "shape,lowerbound,scale"),
      distribution<draw_binomial>("Binomial", "nn", "ProbabilityOfSuccess,NumberOfTries"),
      distribution<[](Call call) {
        return poisson_with(call, argument_in(call, 0, 0, largest_count, "from 0 to 1e15"));
      }>("Poisson", "n", "lambda"),
      distribution<draw_failures>("Geometric", "n", "ProbabilityOfSuccess"),
      distribution<draw_failures>("NegativeBinomial", "nn",
                                  "ProbabilityOfSuccess,NumberOfSuccesses"),
  };
}

}  // namespace forecastle::engine
