// Checks a solver's answer against the program itself, in the program's own numbers.
#pragma once

#include <span>

#include "optimise/solvers/linear_program.hpp"
#include "optimise/solvers/solution.hpp"

namespace forecastle::optimise {

[[nodiscard]] double objective_at(const LinearProgram& program, std::span<const double> levels);
/// The sum of the objective's terms without their signs, by which its rounding errors grow.
[[nodiscard]] double objective_size(const LinearProgram& program, std::span<const double> levels);
[[nodiscard]] double row_level(const LinearProgram& program, std::size_t row,
                               std::span<const double> levels);

/// Rounds the integer columns, and moves each column that lies outside its bounds onto them. What
/// a solver gained by its tolerances then shows as a broken row.
[[nodiscard]] std::vector<double> within_bounds(const LinearProgram& program,
                                                std::vector<double> levels);

/// Whether the row holds, or its indicator is off. It may be missed by 1e-6 of its unit, and by
/// 1e-9 of its largest continuous term.
[[nodiscard]] bool row_holds(const LinearProgram& program, std::size_t row,
                             std::span<const double> levels);
[[nodiscard]] bool rows_hold(const LinearProgram& program, std::span<const double> levels);

/// The objective's gradient, less what the rows charge at these prices.
[[nodiscard]] std::vector<double> reduced_costs_at(const LinearProgram& program,
                                                   std::span<const double> levels,
                                                   std::span<const double> shadow_prices);

/// Whether a feasible solution of a continuous program that minimises is proved optimal by its
/// shadow prices: no column and no row can move the way that would lower the objective.
[[nodiscard]] bool prices_prove_optimum(const LinearProgram& program, const Solution& solution);

}  // namespace forecastle::optimise
