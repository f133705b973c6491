#include "optimise/conflict.hpp"

#include <bit>
#include <chrono>
#include <cmath>
#include <map>
#include <numeric>

namespace forecastle::optimise {
namespace {

class ConflictSearch {
 public:
  ConflictSearch(const Solver& solver, const LinearProgram& program, const SolveOptions& options)
      : solver_(solver), program_(program), options_(options) {}

  Conflict run() && {
    for (int k = 0; k < program_.column_count(); ++k) {
      if (!crosses(static_cast<std::size_t>(k))) continue;
      return {.lower_bounds = {k}, .upper_bounds = {k}};
    }
    conflict_.rows.resize(program_.row_lower.size());
    std::iota(conflict_.rows.begin(), conflict_.rows.end(), 0);
    keep_priced_rows();
    thin_out(conflict_.rows);
    list_bounds();
    thin_out(conflict_.lower_bounds);
    thin_out(conflict_.upper_bounds);
    return std::move(conflict_);
  }

 private:
  [[nodiscard]] bool crosses(std::size_t column) const {
    const double lower = program_.column_lower[column];
    return (program_.is_integer[column] != 0 ? std::ceil(lower) : lower) >
           program_.column_upper[column];
  }

  [[nodiscard]] SolveOptions remaining() const {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    return {.time_limit = std::max(options_.time_limit - elapsed.count(), 0.0),
            .interrupt = options_.interrupt};
  }

  /// The conflict so far, without an objective. Where `is_elastic`, each row may be missed at a
  /// cost.
  [[nodiscard]] LinearProgram subprogram(bool is_elastic) const {
    LinearProgram part;
    const auto add_column = [&](double cost, double lower, double upper, bool is_integer) {
      part.costs.push_back(cost);
      part.column_lower.push_back(lower);
      part.column_upper.push_back(upper);
      part.is_integer.push_back(static_cast<char>(is_integer));
      return part.column_count() - 1;
    };
    std::map<int, int> renumbered;
    for (const int number : conflict_.rows) {
      const auto row = static_cast<std::size_t>(number);
      for (const std::size_t entry : program_.entries_of(row)) {
        const int old = program_.columns[entry];
        const auto [place, is_new] = renumbered.try_emplace(old, part.column_count());
        const auto keeps = [&](const std::vector<int>& bounds) {
          return !lists_bounds_ || std::ranges::binary_search(bounds, old);
        };
        const auto column = static_cast<std::size_t>(old);
        if (is_new) {
          add_column(0, keeps(conflict_.lower_bounds) ? program_.column_lower[column] : -infinity,
                     keeps(conflict_.upper_bounds) ? program_.column_upper[column] : infinity,
                     needs_integers_ && program_.is_integer[column] != 0);
        }
        part.columns.push_back(place->second);
        part.coefficients.push_back(program_.coefficients[entry]);
      }
      if (is_elastic) {
        part.columns.insert(part.columns.end(),
                            {add_column(1, 0, infinity, false), add_column(1, 0, infinity, false)});
        part.coefficients.insert(part.coefficients.end(), {1, -1});
      }
      part.row_starts.push_back(static_cast<int>(part.columns.size()));
      part.row_lower.push_back(program_.row_lower[row]);
      part.row_upper.push_back(program_.row_upper[row]);
    }
    return part;
  }

  bool still_conflicts() {
    const SolveOptions options = remaining();
    const Solution solution = options.time_limit > 0 && !options.is_interrupted()
                                  ? solver_.solve(subprogram(false), options)
                                  : Solution();
    conflict_.is_minimal = conflict_.is_minimal && solution.outcome != Outcome::no_solution;
    return solution.is_infeasible();
  }

  /// The rows that have a price when the total miss is least are infeasible by themselves. That one
  /// solve usually leaves few for the search.
  void keep_priced_rows() {
    const Solution elastic = solver_.solve(subprogram(true), remaining());
    const std::vector<int> all = conflict_.rows;
    if (elastic.has_levels())
      std::erase_if(conflict_.rows, [&](int row) {
        return std::abs(elastic.shadow_prices[static_cast<std::size_t>(row)]) < 1e-12;
      });
    if (still_conflicts()) return;
    conflict_.rows = all;
    needs_integers_ = true;
  }

  /// Drops ever smaller runs of items, wherever the rest still conflict.
  void thin_out(std::vector<int>& items) {
    for (std::size_t run = std::bit_floor(items.size()); run > 0; run /= 2) {
      for (std::size_t end = items.size(); end > 0 && conflict_.is_minimal;
           end -= std::min(run, end)) {
        const std::vector<int> before = items;
        const auto last = items.begin() + static_cast<std::ptrdiff_t>(end);
        items.erase(last - static_cast<std::ptrdiff_t>(std::min(run, end)), last);
        if (!still_conflicts()) items = before;
      }
    }
  }

  void list_bounds() {
    std::vector<bool> is_used(program_.costs.size());
    for (const int row : conflict_.rows) {
      for (const std::size_t entry : program_.entries_of(static_cast<std::size_t>(row)))
        is_used[static_cast<std::size_t>(program_.columns[entry])] = true;
    }
    for (std::size_t k = 0; k < is_used.size(); ++k) {
      if (is_used[k] && program_.column_lower[k] > -infinity)
        conflict_.lower_bounds.push_back(static_cast<int>(k));
      if (is_used[k] && program_.column_upper[k] < infinity)
        conflict_.upper_bounds.push_back(static_cast<int>(k));
    }
    lists_bounds_ = true;
  }

  const Solver& solver_;
  const LinearProgram& program_;
  const SolveOptions& options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Conflict conflict_;
  bool lists_bounds_ = false;  ///< until then, all bounds count
  bool needs_integers_ = false;
};

}  // namespace

Conflict find_conflict(const Solver& solver, const LinearProgram& program,
                       const SolveOptions& options) {
  return ConflictSearch(solver, program, options).run();
}

}  // namespace forecastle::optimise
