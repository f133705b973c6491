#include "optimise/solvers/back_end.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "optimise/solvers/magnitudes.hpp"

namespace forecastle::optimise {
namespace {

constexpr double bound_tolerance = 1e-9;

/// Whether some row or column has no value at all that it could take.
bool has_empty_range(const LinearProgram& program) {
  for (std::size_t k = 0; k < program.costs.size(); ++k) {
    const double lower = program.column_lower[k] - bound_tolerance;
    if ((program.is_integer[k] != 0 ? std::ceil(lower) : lower) >
        program.column_upper[k] + bound_tolerance)
      return true;
  }
  for (std::size_t k = 0; k < program.row_lower.size(); ++k) {
    const bool excludes_zero =
        program.row_lower[k] > bound_tolerance || program.row_upper[k] < -bound_tolerance;
    if (program.row_lower[k] > program.row_upper[k] + bound_tolerance ||
        (excludes_zero && program.entries_of(k).empty()))
      return true;
  }
  return false;
}

/// Scale factors are powers of two, so that scaling causes no rounding.
double power_of_two_below(double x) { return std::ldexp(1.0, std::ilogb(x)); }

/// The scale factor for the objective. Solvers ignore a cost near 1e-7, and become numerically
/// unstable with costs above about 1e9. Costs that lie well between those are not scaled.
double objective_factor(const LinearProgram& program) {
  constexpr double small = 1e-3;
  constexpr double large = 1e6;
  constexpr double too_large = 1e9;
  const Magnitudes costs = cost_magnitudes(program);
  if (costs.largest == 0 || (costs.smallest >= small && costs.largest <= large)) return 1;
  return power_of_two_below(std::min(1 / costs.smallest, too_large / costs.largest));
}

/// The scale factor of each row. Empty if all are 1.
std::vector<double> row_factors(const LinearProgram& program) {
  constexpr double small = 1.0 / 16;
  std::vector<double> factors;
  for (std::size_t row = 0; row < program.row_lower.size(); ++row) {
    const double unit = row_unit(program, row);
    if (unit >= small) continue;
    factors.resize(program.row_lower.size(), 1);
    factors[row] = 1 / power_of_two_below(unit);
  }
  return factors;
}

}  // namespace

Hessian::Hessian(const LinearProgram& program) : starts(program.costs.size() + 1) {
  for (const auto& [first, second, coefficient] : program.quadratic) {
    ++starts[first + 1];
    rows.push_back(static_cast<int>(second));
    values.push_back(first == second ? 2 * coefficient : coefficient);
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
}

Solution BackEnd::attempt(const LinearProgram& program, const Attempt& settings) const {
  assert(!program.maximises && accepts(program));
  if (has_empty_range(program)) return {.outcome = Outcome::infeasible};
  if (program.costs.empty()) {
    return {.outcome = Outcome::optimal,
            .objective = program.objective_constant,
            .shadow_prices = std::vector<double>(program.row_lower.size())};
  }
  if (settings.deadline.is_reached()) return {.stop = Stop::time_limit};
  const double factor = objective_factor(program);
  const std::vector<double> factors = row_factors(program);
  if (factor == 1 && factors.empty()) return run(program, settings);

  LinearProgram scaled = program;
  scaled.scale_objective(factor);
  for (std::size_t row = 0; row < factors.size(); ++row) {
    scaled.row_lower[row] *= factors[row];
    scaled.row_upper[row] *= factors[row];
    for (const std::size_t entry : scaled.entries_of(row))
      scaled.coefficients[entry] *= factors[row];
  }
  Attempt scaled_settings = settings;
  if (settings.on_progress) {
    scaled_settings.on_progress = [&](double objective, double bound) {
      settings.on_progress(objective / factor, bound / factor);
    };
  }
  Solution solution = run(scaled, scaled_settings);
  solution.scale_objective(1 / factor);
  for (std::size_t row = 0; row < std::min(factors.size(), solution.shadow_prices.size()); ++row)
    solution.shadow_prices[row] *= factors[row];
  return solution;
}

}  // namespace forecastle::optimise
