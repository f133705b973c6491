// A linear, integer or quadratic program as a sparse matrix, with no reference to the model.
#pragma once

#include <algorithm>
#include <ranges>
#include <utility>
#include <vector>

#include "base/numbers.hpp"

namespace forecastle::optimise {

/// Adds coefficient * x[first] * x[second] to the objective, where first <= second. Each pair
/// occurs once, and the pairs are sorted.
struct QuadraticTerm {
  std::size_t first = 0;
  std::size_t second = 0;
  double coefficient = 0;
};

/// An indicator constraint: the row must hold only if the binary column has the given value.
/// Semi-continuous variables and special ordered sets reach the solvers in this form too.
struct Indicator {
  std::size_t row = 0;
  std::size_t column = 0;
  bool value = true;
};

struct LinearProgram {
  bool maximises = false;
  double objective_constant = 0;
  std::vector<QuadraticTerm> quadratic;
  std::vector<Indicator> indicators;  ///< sorted by row, with at most one for each row

  // For each column.
  std::vector<double> costs;
  std::vector<double> column_lower;
  std::vector<double> column_upper;
  std::vector<char> is_integer;

  // For each row, in compressed sparse row form: its entries run from its start to the next row's.
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  std::vector<int> row_starts{0};

  // For each entry.
  std::vector<int> columns;
  std::vector<double> coefficients;

  [[nodiscard]] int column_count() const { return static_cast<int>(costs.size()); }
  [[nodiscard]] int row_count() const { return static_cast<int>(row_lower.size()); }
  [[nodiscard]] bool has_integers() const { return std::ranges::count(is_integer, 1) > 0; }
  [[nodiscard]] auto entries_of(std::size_t row) const {
    return std::views::iota(static_cast<std::size_t>(row_starts[row]),
                            static_cast<std::size_t>(row_starts[row + 1]));
  }
  [[nodiscard]] std::size_t column_at(std::size_t entry) const {
    return static_cast<std::size_t>(columns[entry]);
  }
  /// The row's indicator, or null if the row must always hold.
  [[nodiscard]] const Indicator* indicator_of(std::size_t row) const {
    const auto found = std::ranges::lower_bound(indicators, row, {}, &Indicator::row);
    return found != indicators.end() && found->row == row ? &*found : nullptr;
  }

  std::size_t add_column(double cost, double lower, double upper, bool integer = false) {
    costs.push_back(cost);
    column_lower.push_back(lower);
    column_upper.push_back(upper);
    is_integer.push_back(static_cast<char>(integer));
    return costs.size() - 1;
  }
  /// Adds an entry to the row that the next end_row() completes.
  void add_entry(std::size_t column, double coefficient) {
    columns.push_back(static_cast<int>(column));
    coefficients.push_back(coefficient);
  }
  std::size_t end_row(double lower, double upper) {
    row_starts.push_back(static_cast<int>(columns.size()));
    row_lower.push_back(lower);
    row_upper.push_back(upper);
    return row_lower.size() - 1;
  }
  void scale_objective(double factor) {
    objective_constant *= factor;
    for (double& cost : costs) cost *= factor;
    for (QuadraticTerm& term : quadratic) term.coefficient *= factor;
  }
  void drop_objective() {
    quadratic.clear();
    scale_objective(0);
  }
  /// Turns the program into its continuous relaxation, in which rows with an indicator need not
  /// hold.
  void relax() {
    std::ranges::fill(is_integer, 0);
    for (const Indicator& indicator : std::exchange(indicators, {})) {
      row_lower[indicator.row] = -base::infinity;
      row_upper[indicator.row] = base::infinity;
    }
  }
};

}  // namespace forecastle::optimise
