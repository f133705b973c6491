#include "optimise/solvers/tightening.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optimise/solvers/magnitudes.hpp"

namespace forecastle::optimise {
namespace {

constexpr long double no_bound = std::numeric_limits<long double>::infinity();

/// One row while it is being rewritten. Its bounds are long doubles, since a big M cancels against
/// them.
struct WorkingRow {
  std::vector<std::pair<std::size_t, double>> terms;
  long double lower = 0;
  long double upper = 0;

  [[nodiscard]] double smallest() const {
    Magnitudes magnitudes;
    for (const auto& [column, coefficient] : terms) magnitudes.add(coefficient);
    return magnitudes.largest > 0 ? magnitudes.smallest : 1;
  }
  void negate() {
    for (auto& [column, coefficient] : terms) coefficient = -coefficient;
    lower = -std::exchange(upper, -lower);
  }
};

class Rewriter {
 public:
  Rewriter(const LinearProgram& program, const Box& box, double most_spread)
      : source_(program), box_(box), most_spread_(most_spread) {}

  PlainProgram run() && {
    copy_columns();
    for (std::size_t row = 0; row < source_.row_lower.size(); ++row) {
      load(row);
      if (const Indicator* indicator = source_.indicator_of(row)) switch_by(*indicator);
      emit(row_);
    }
    for (WorkingRow& row : second_sides_) emit(row);
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool is_integer(std::size_t column) const {
    return source_.is_integer[column] != 0;
  }
  [[nodiscard]] bool is_constant(std::size_t column) const {
    return is_integer(column) ? box_.fixes(column)
                              : source_.column_lower[column] == source_.column_upper[column];
  }
  /// The maximum of a term within the box if `sign` is 1, and its minimum if `sign` is -1.
  [[nodiscard]] double extreme(std::size_t column, double coefficient, double sign) const {
    return coefficient * (sign * coefficient > 0 ? box_.upper[column] : box_.lower[column]);
  }
  /// The most by which the row can exceed its upper bound within the box.
  [[nodiscard]] double excess(const WorkingRow& row) const {
    long double sum = -row.upper;
    for (const auto& [column, coefficient] : row.terms) sum += extreme(column, coefficient, 1);
    return static_cast<double>(sum);
  }

  // Continuous columns keep their own bounds. An implied bound could become the binding one, and
  // then take the shadow price that belongs to a row.
  void copy_columns() {
    LinearProgram& program = result_.program;
    program.maximises = source_.maximises;
    program.objective_constant = source_.objective_constant;
    for (std::size_t k = 0; k < source_.costs.size(); ++k) {
      if (is_constant(k)) program.objective_constant += source_.costs[k] * box_.lower[k];
      program.add_column(is_constant(k) ? 0 : source_.costs[k],
                         is_integer(k) ? box_.lower[k] : source_.column_lower[k],
                         is_integer(k) ? box_.upper[k] : source_.column_upper[k],
                         is_integer(k) && !is_constant(k));
    }
    for (const QuadraticTerm& term : source_.quadratic) {
      const auto [first, second, coefficient] = term;
      if (is_constant(first) && is_constant(second)) {
        program.objective_constant += coefficient * box_.lower[first] * box_.lower[second];
      } else if (is_constant(first)) {
        program.costs[second] += coefficient * box_.lower[first];
      } else if (is_constant(second)) {
        program.costs[first] += coefficient * box_.lower[second];
      } else {
        program.quadratic.push_back(term);
      }
    }
  }

  void load(std::size_t row) {
    row_.terms.clear();
    row_.lower = source_.row_lower[row];
    row_.upper = source_.row_upper[row];
    // A term that can never exceed rounding error is dropped, or it would set the row's scale.
    const double round_off = 1e-13 * std::min(row_magnitudes(source_, row).largest, 1.0);
    double size = 0;
    for (const std::size_t entry : source_.entries_of(row)) {
      const std::size_t column = source_.column_at(entry);
      const double reach = std::max(std::abs(box_.lower[column]), std::abs(box_.upper[column]));
      if (is_integer(column) && std::abs(source_.coefficients[entry]) * reach < round_off) continue;
      if (!is_constant(column)) {
        row_.terms.emplace_back(column, source_.coefficients[entry]);
        continue;
      }
      const double term = source_.coefficients[entry] * box_.lower[column];
      row_.lower -= term;
      row_.upper -= term;
      size += std::abs(term);
    }
    // A row that has only constants is tested here, where their size is still known.
    const double tolerance = (1e-6 * row_unit(source_, row)) + (1e-15 * size);
    if (row_.terms.empty() && row_.lower <= tolerance && row_.upper >= -tolerance) drop(row_);
  }

  static void drop(WorkingRow& row) {
    row.terms.clear();
    row.lower = -no_bound;
    row.upper = no_bound;
  }

  void switch_by(const Indicator& indicator) {
    if (box_.fixes(indicator.column)) {
      if ((box_.lower[indicator.column] != 0) != indicator.value) drop(row_);
      return;
    }
    if (row_.lower > -no_bound && row_.upper < no_bound) {
      second_sides_.emplace_back(row_).upper = no_bound;
      add_big_m(second_sides_.back(), indicator);
      row_.lower = -no_bound;
    }
    add_big_m(row_, indicator);
  }

  void add_big_m(WorkingRow& row, const Indicator& indicator) {
    if (row.upper == no_bound) row.negate();
    if (row.upper == no_bound) return;
    const double big_m = std::max(excess(row), row.smallest());
    if (big_m == base::infinity) {
      result_.relaxed_by = result_.relaxed_by.value_or(indicator.column);
      return drop(row);
    }
    auto term =
        std::ranges::find(row.terms, indicator.column, &std::pair<std::size_t, double>::first);
    if (term == row.terms.end()) term = row.terms.emplace(term, indicator.column, 0);
    term->second += indicator.value ? big_m : -big_m;
    if (indicator.value) row.upper += big_m;
    if (term->second == 0) row.terms.erase(term);
  }

  /// Coefficient tightening. If one step of an integer column satisfies an inequality whatever the
  /// other columns are, its coefficient can shrink to the smallest value that still does.
  void shrink_big_ms(WorkingRow& row) const {
    constexpr double worth_it = 1e3;
    const double smallest = row.smallest();
    const double enough = std::max(excess(row), smallest);
    for (auto& [column, coefficient] : row.terms) {
      if (!is_integer(column) || std::abs(coefficient) <= std::max(enough, worth_it * smallest))
        continue;
      const double shrunk = std::copysign(enough, coefficient);
      row.upper -= extreme(column, coefficient, 1);
      row.upper += extreme(column, shrunk, 1);
      coefficient = shrunk;
    }
  }

  void relax_big_ms(WorkingRow& row) {
    const double most = most_spread_ * row.smallest();
    const std::size_t relaxed =
        std::erase_if(row.terms, [&](const std::pair<std::size_t, double>& term) {
          const auto [column, coefficient] = term;
          if (!is_integer(column) || std::abs(coefficient) <= most) return false;
          result_.relaxed_by = result_.relaxed_by.value_or(column);
          row.lower -= extreme(column, coefficient, 1);
          row.upper -= extreme(column, coefficient, -1);
          return true;
        });
    // A relaxation may be loosened further. A bound as large as the M would harm its numerical
    // accuracy, so it is dropped.
    if (relaxed > 0 && row.lower < -most) row.lower = -no_bound;
    if (relaxed > 0 && row.upper > most) row.upper = no_bound;
  }

  void emit(WorkingRow& row) {
    const bool is_at_least = row.upper == no_bound;
    if (is_at_least != (row.lower == -no_bound)) {
      if (is_at_least) row.negate();
      shrink_big_ms(row);
      if (is_at_least) row.negate();
    }
    relax_big_ms(row);
    for (const auto& [column, coefficient] : row.terms)
      result_.program.add_entry(column, coefficient);
    result_.program.end_row(static_cast<double>(row.lower), static_cast<double>(row.upper));
  }

  const LinearProgram& source_;
  const Box& box_;
  double most_spread_;
  PlainProgram result_;
  WorkingRow row_;
  /// The other side of each two-sided row with an indicator.
  std::vector<WorkingRow> second_sides_;
};

}  // namespace

PlainProgram plain_program(const LinearProgram& program, const Box& box, double most_spread) {
  return Rewriter(program, box, most_spread).run();
}

}  // namespace forecastle::optimise
