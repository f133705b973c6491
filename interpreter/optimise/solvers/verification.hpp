// Verifies a solver's answer against the original, unscaled program.
#pragma once

#include <span>

#include "optimise/solvers/linear_program.hpp"
#include "optimise/solvers/solution.hpp"

namespace forecastle::optimise {

[[nodiscard]] double objective_at(const LinearProgram& program, std::span<const double> levels);
/// The sum of the absolute values of the objective's terms, to which its rounding error is
/// proportional.
[[nodiscard]] double objective_size(const LinearProgram& program, std::span<const double> levels);
[[nodiscard]] double row_level(const LinearProgram& program, std::size_t row,
                               std::span<const double> levels);

/// Rounds the integer columns, and clamps each column to its bounds. Anything that a solver gained
/// from its tolerances then shows as a violated row.
[[nodiscard]] std::vector<double> within_bounds(const LinearProgram& program,
                                                std::vector<double> levels);

/// Whether the row holds, or its indicator is off. It may be violated by 1e-6 times row_unit(),
/// plus 1e-9 times its largest continuous term.
[[nodiscard]] bool row_holds(const LinearProgram& program, std::size_t row,
                             std::span<const double> levels);
[[nodiscard]] bool rows_hold(const LinearProgram& program, std::span<const double> levels);

/// The reduced costs: the objective's gradient minus A' times the shadow prices.
[[nodiscard]] std::vector<double> reduced_costs_at(const LinearProgram& program,
                                                   std::span<const double> levels,
                                                   std::span<const double> shadow_prices);

/// Whether the shadow prices prove that a feasible solution of a continuous minimisation is
/// optimal. They do if no column and no row can move in the direction that would lower the
/// objective.
[[nodiscard]] bool prices_prove_optimum(const LinearProgram& program, const Solution& solution);

}  // namespace forecastle::optimise
