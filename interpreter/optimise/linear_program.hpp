// A linear or integer program as a solver takes it, and what a solver gives back.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <ranges>
#include <vector>

#include "base/numbers.hpp"

namespace forecastle::optimise {

struct LinearProgram {
  bool maximises = false;
  double objective_constant = 0;

  // For each column.
  std::vector<double> costs;
  std::vector<double> column_lower;
  std::vector<double> column_upper;
  std::vector<char> is_integer;

  // For each row. Its entries are those from its start to the next row's.
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  std::vector<int> row_starts{0};

  // For each entry.
  std::vector<int> columns;
  std::vector<double> coefficients;

  [[nodiscard]] int column_count() const { return static_cast<int>(costs.size()); }
  [[nodiscard]] bool has_integers() const { return std::ranges::count(is_integer, 1) > 0; }
  [[nodiscard]] auto entries_of(std::size_t row) const {
    return std::views::iota(static_cast<std::size_t>(row_starts[row]),
                            static_cast<std::size_t>(row_starts[row + 1]));
  }
  [[nodiscard]] int row_count() const { return static_cast<int>(row_lower.size()); }
};

struct SolveOptions {
  double time_limit = infinity;  ///< in seconds
  double relative_gap = 0;       ///< at which an integer program counts as solved
  /// Once this is true, the solver stops with what it has.
  const std::atomic<bool>* interrupt = nullptr;

  [[nodiscard]] bool is_interrupted() const { return interrupt != nullptr && *interrupt; }
};

enum class Outcome : std::uint8_t {
  optimal,
  integer_solution,
  infeasible,
  integer_infeasible,
  unbounded,
  no_solution
};
enum class Stop : std::uint8_t { finished, time_limit, interrupt, failure };

struct Solution {
  Outcome outcome = Outcome::no_solution;
  Stop stop = Stop::finished;
  double objective = not_available;
  double best_bound = not_available;
  std::vector<double> levels;
  /// The objective's change for one more unit of a column, and of a row's bound.
  std::vector<double> reduced_costs;
  std::vector<double> shadow_prices;

  [[nodiscard]] bool has_levels() const { return outcome <= Outcome::integer_solution; }
  [[nodiscard]] bool is_infeasible() const {
    return outcome == Outcome::infeasible || outcome == Outcome::integer_infeasible;
  }
};

}  // namespace forecastle::optimise
