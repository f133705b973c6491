// A linear, integer or quadratic program as numbers alone.
#pragma once

#include <algorithm>
#include <ranges>
#include <utility>
#include <vector>

#include "base/numbers.hpp"

namespace forecastle::optimise {

/// Adds coefficient * first * second to the objective. first <= second; pairs come once, in order.
struct QuadraticTerm {
  std::size_t first = 0;
  std::size_t second = 0;
  double coefficient = 0;
};

/// The row has to hold only where the column, which is binary, has the value. Semi-continuous
/// variables and special ordered sets reach the solvers in this form too.
struct Indicator {
  std::size_t row = 0;
  std::size_t column = 0;
  bool value = true;
};

struct LinearProgram {
  bool maximises = false;
  double objective_constant = 0;
  std::vector<QuadraticTerm> quadratic;
  std::vector<Indicator> indicators;  ///< in the order of their rows, and one for a row at most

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
  [[nodiscard]] int row_count() const { return static_cast<int>(row_lower.size()); }
  [[nodiscard]] bool has_integers() const { return std::ranges::count(is_integer, 1) > 0; }
  [[nodiscard]] auto entries_of(std::size_t row) const {
    return std::views::iota(static_cast<std::size_t>(row_starts[row]),
                            static_cast<std::size_t>(row_starts[row + 1]));
  }
  [[nodiscard]] std::size_t column_at(std::size_t entry) const {
    return static_cast<std::size_t>(columns[entry]);
  }
  /// Null for a row that always has to hold.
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
  /// The entry belongs to the row that end_row() ends next.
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
  /// Makes it its own continuous relaxation, in which a row with an indicator need not hold.
  void relax() {
    std::ranges::fill(is_integer, 0);
    for (const Indicator& indicator : std::exchange(indicators, {})) {
      row_lower[indicator.row] = -base::infinity;
      row_upper[indicator.row] = base::infinity;
    }
  }
};

}  // namespace forecastle::optimise
