#include "optimise/solvers/verification.hpp"

#include <algorithm>
#include <cmath>

#include "optimise/solvers/magnitudes.hpp"

namespace forecastle::optimise {
namespace {

/// Calls `visit(column, term)` for each term of each column's reduced cost.
template <class Visit>
void for_each_price_term(const LinearProgram& program, std::span<const double> levels,
                         std::span<const double> shadow_prices, const Visit& visit) {
  for (std::size_t k = 0; k < program.costs.size(); ++k) visit(k, program.costs[k]);
  for (const auto& [first, second, coefficient] : program.quadratic) {
    visit(first, coefficient * levels[second]);
    visit(second, coefficient * levels[first]);
  }
  for (std::size_t row = 0; row < program.row_lower.size(); ++row) {
    for (const std::size_t entry : program.entries_of(row))
      visit(program.column_at(entry), -program.coefficients[entry] * shadow_prices[row]);
  }
}

/// How far a level can move in the direction that its price favours, before it meets a bound.
double distance_to_bound(double price, double level, double lower, double upper) {
  return price > 0 ? level - lower : upper - level;
}

double row_tolerance(const LinearProgram& program, std::size_t row,
                     std::span<const double> levels) {
  constexpr double of_unit = 1e-6;
  constexpr double of_continuous_term = 1e-9;
  constexpr double rounding = 1e-15;
  double of_terms = 0;
  for (const std::size_t entry : program.entries_of(row)) {
    const std::size_t column = program.column_at(entry);
    const double share = program.is_integer[column] != 0 ? rounding : of_continuous_term;
    of_terms = std::max(of_terms, share * std::abs(program.coefficients[entry] * levels[column]));
  }
  return (of_unit * row_unit(program, row)) + of_terms;
}

}  // namespace

double objective_at(const LinearProgram& program, std::span<const double> levels) {
  long double sum = program.objective_constant;
  for (std::size_t k = 0; k < levels.size(); ++k) sum += program.costs[k] * levels[k];
  for (const auto& [first, second, coefficient] : program.quadratic)
    sum += coefficient * levels[first] * levels[second];
  return static_cast<double>(sum);
}

double objective_size(const LinearProgram& program, std::span<const double> levels) {
  double sum = 0;
  for (std::size_t k = 0; k < levels.size(); ++k) sum += std::abs(program.costs[k] * levels[k]);
  for (const auto& [first, second, coefficient] : program.quadratic)
    sum += std::abs(coefficient * levels[first] * levels[second]);
  return sum;
}

double row_level(const LinearProgram& program, std::size_t row, std::span<const double> levels) {
  long double sum = 0;  // long double, because a big M and its right-hand side cancel
  for (const std::size_t entry : program.entries_of(row))
    sum += program.coefficients[entry] * levels[program.column_at(entry)];
  return static_cast<double>(sum);
}

std::vector<double> within_bounds(const LinearProgram& program, std::vector<double> levels) {
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const double level = program.is_integer[k] != 0 ? std::round(levels[k]) : levels[k];
    levels[k] = std::min(std::max(level, program.column_lower[k]), program.column_upper[k]);
  }
  return levels;
}

bool row_holds(const LinearProgram& program, std::size_t row, std::span<const double> levels) {
  const Indicator* indicator = program.indicator_of(row);
  if (indicator != nullptr && (levels[indicator->column] != 0) != indicator->value) return true;
  const double level = row_level(program, row, levels);
  const double miss = std::max(program.row_lower[row] - level, level - program.row_upper[row]);
  return miss <= 0 || miss <= row_tolerance(program, row, levels);
}

bool rows_hold(const LinearProgram& program, std::span<const double> levels) {
  for (std::size_t row = 0; row < program.row_lower.size(); ++row) {
    if (!row_holds(program, row, levels)) return false;
  }
  return std::ranges::all_of(levels, [](double level) { return std::isfinite(level); });
}

std::vector<double> reduced_costs_at(const LinearProgram& program, std::span<const double> levels,
                                     std::span<const double> shadow_prices) {
  std::vector<double> sums(levels.size());
  for_each_price_term(program, levels, shadow_prices,
                      [&](std::size_t column, double term) { sums[column] += term; });
  return sums;
}

bool prices_prove_optimum(const LinearProgram& program, const Solution& solution) {
  const std::vector<double>& levels = solution.levels;
  const double size = objective_size(program, levels);
  const Magnitudes costs = cost_magnitudes(program);
  if (costs.largest == 0) return true;
  // A price is ignored if it is tiny compared with the smallest cost, or with the average cost per
  // unit of level.
  constexpr double share = 1e-6;
  double total_level = 0;
  for (const double level : levels) total_level += std::abs(level);
  const double noise = share * std::max(costs.smallest, total_level > 0 ? size / total_level : 0);
  // By weak duality, the objective exceeds the optimum by at most the sum of each price times its
  // distance to the bound.
  const double negligible_gain = 1e-9 * size;
  constexpr double at_bound = 1e-9;

  std::vector<double> reduced_costs(levels.size());
  std::vector<double> largest_terms(levels.size());
  for_each_price_term(program, levels, solution.shadow_prices,
                      [&](std::size_t column, double term) {
                        reduced_costs[column] += term;
                        largest_terms[column] = std::max(largest_terms[column], std::abs(term));
                      });
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const double price = std::abs(reduced_costs[k]);
    if (price <= noise + (share * largest_terms[k])) continue;
    const double distance = distance_to_bound(reduced_costs[k], levels[k], program.column_lower[k],
                                              program.column_upper[k]);
    if (!(price * (distance - at_bound) <= negligible_gain)) return false;
  }
  for (std::size_t row = 0; row < program.row_lower.size(); ++row) {
    const double price = solution.shadow_prices[row];
    if (std::abs(price) * row_magnitudes(program, row).largest <= noise) continue;
    const double distance = distance_to_bound(price, row_level(program, row, levels),
                                              program.row_lower[row], program.row_upper[row]);
    if (!(std::abs(price) * (distance - row_tolerance(program, row, levels)) <= negligible_gain))
      return false;
  }
  return true;
}

}  // namespace forecastle::optimise
