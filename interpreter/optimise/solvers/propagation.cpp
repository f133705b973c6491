// Bounds that the rows imply (Savelsbergh, 1994).
#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "optimise/solvers/magnitudes.hpp"
#include "optimise/solvers/tightening.hpp"

namespace forecastle::optimise {
namespace {

class Propagation {
 public:
  Propagation(const LinearProgram& program, Box& box) : program_(program), box_(box) {
    for (std::size_t k = 0; k < program.costs.size(); ++k) {
      if (program.costs[k] == 0) continue;
      priced_.push_back(static_cast<int>(k));
      prices_.push_back(program.costs[k]);
    }
  }

  bool run(double cutoff) && {
    // A chain of rows may pass a bound on by one row in each pass, and a cycle may narrow a bound
    // for ever, so the passes are limited.
    constexpr int most_passes = 20;
    const std::size_t rows = program_.row_lower.size();
    for (int pass = 0; pass < most_passes && std::exchange(has_narrowed_, false); ++pass) {
      // A convex quadratic part is never negative, so the linear part alone must be below the
      // cutoff.
      if (is_convex_or_absent() &&
          !narrow(priced_, prices_, 1, cutoff - program_.objective_constant, 0))
        return false;
      for (std::size_t k = 0; k < rows; ++k) {
        if (!narrow_by_row(pass % 2 == 0 ? k : rows - 1 - k)) return false;
      }
    }
    return true;
  }

 private:
  /// A product with a fixed column is linear, and may be negative.
  [[nodiscard]] bool is_convex_or_absent() const {
    return std::ranges::none_of(program_.quadratic, [&](const QuadraticTerm& term) {
      return program_.column_lower[term.first] == program_.column_upper[term.first] ||
             program_.column_lower[term.second] == program_.column_upper[term.second];
    });
  }

  bool narrow_by_row(std::size_t row) {
    constexpr double of_unit = 1e-6;  // the tolerance that verification allows
    const Indicator* indicator = program_.indicator_of(row);
    if (indicator != nullptr && !(box_.fixes(indicator->column) &&
                                  (box_.lower[indicator->column] != 0) == indicator->value))
      return true;
    const auto entries = program_.entries_of(row);
    const auto first = static_cast<std::size_t>(program_.row_starts[row]);
    const auto columns = std::span(program_.columns).subspan(first, entries.size());
    const auto coefficients = std::span(program_.coefficients).subspan(first, entries.size());
    const double tolerance = of_unit * row_unit(program_, row);
    return narrow(columns, coefficients, 1, program_.row_upper[row], tolerance) &&
           narrow(columns, coefficients, -1, -program_.row_lower[row], tolerance);
  }

  /// Tightens the bounds by the inequality sign * sum(coefficients * columns) <= limit. Returns
  /// false if it cannot hold.
  bool narrow(std::span<const int> columns, std::span<const double> coefficients, double sign,
              double limit, double tolerance) {
    if (limit == base::infinity) return true;
    const auto least_term = [&](std::size_t k) {
      const auto column = static_cast<std::size_t>(columns[k]);
      const double coefficient = sign * coefficients[k];
      return coefficient * (coefficient > 0 ? box_.lower[column] : box_.upper[column]);
    };
    long double slack = limit;  // the slack when each finite term is at its minimum
    std::size_t infinite_terms = 0;
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const double term = least_term(k);
      if (std::isinf(term)) {
        ++infinite_terms;
        continue;
      }
      slack -= term;
      const bool is_exact = program_.is_integer[static_cast<std::size_t>(columns[k])] != 0;
      tolerance += std::abs(term) * (is_exact ? 1e-15 : 1e-9);
    }
    if (infinite_terms == 0 && slack < -tolerance) return false;
    for (std::size_t k = 0; k < columns.size() && infinite_terms <= 1; ++k) {
      const double term = least_term(k);
      if (infinite_terms == 1 && !std::isinf(term)) continue;
      const auto most = static_cast<double>(std::isinf(term) ? slack : slack + term);
      if (!limit_term(static_cast<std::size_t>(columns[k]), sign * coefficients[k], most,
                      tolerance))
        return false;
    }
    return true;
  }

  /// Tightens one column's bound by the inequality coefficient * column <= most. Returns false if
  /// it cannot hold.
  bool limit_term(std::size_t column, double coefficient, double most, double tolerance) {
    // The inequality is an upper bound on sign * column.
    const double sign = coefficient > 0 ? 1 : -1;
    double& bound = coefficient > 0 ? box_.upper[column] : box_.lower[column];
    const double opposite = sign * (coefficient > 0 ? box_.lower[column] : box_.upper[column]);
    const bool is_integer = program_.is_integer[column] != 0;
    const double implied = is_integer ? std::floor((most + tolerance) / std::abs(coefficient))
                                      : most / std::abs(coefficient);
    constexpr double largest_useful_bound = 1e15;  // sums with a larger bound lose all precision
    if (implied >= sign * bound || std::abs(implied) > largest_useful_bound) return true;
    if (is_integer && implied < opposite) return false;
    constexpr double worth_a_pass = 1e-3;
    has_narrowed_ = has_narrowed_ || sign * bound - implied > worth_a_pass * std::abs(implied);
    bound = sign * std::max(implied, opposite);
    return true;
  }

  const LinearProgram& program_;
  Box& box_;
  std::vector<int> priced_;  ///< the columns that have a cost; with prices_, the objective as a row
  std::vector<double> prices_;
  bool has_narrowed_ = true;
};

}  // namespace

bool propagate(const LinearProgram& program, double cutoff, Box& box) {
  return Propagation(program, box).run(cutoff);
}

}  // namespace forecastle::optimise
