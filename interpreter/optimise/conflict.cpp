#include "optimise/conflict.hpp"

#include <bit>
#include <cmath>
#include <map>
#include <numeric>

namespace forecastle::optimise {
namespace {

class ConflictSearch {
 public:
  ConflictSearch(Solver& solver, const LinearProgram& program, const SolveOptions& options)
      : solver_(solver), program_(program), options_(options) {
    for (const Indicator& indicator : program.indicators) is_switch_[indicator.column] = true;
  }

  Conflict run() && {
    for (int k = 0; k < program_.column_count(); ++k) {
      if (!crosses(static_cast<std::size_t>(k))) continue;
      return {.lower_bounds = {k}, .upper_bounds = {k}};
    }
    conflict_.rows.resize(program_.row_lower.size());
    std::iota(conflict_.rows.begin(), conflict_.rows.end(), 0);
    apply_elastic_filter();
    apply_deletion_filter(conflict_.rows);
    list_bounds();
    apply_deletion_filter(conflict_.lower_bounds);
    apply_deletion_filter(conflict_.upper_bounds);
    return std::move(conflict_);
  }

 private:
  [[nodiscard]] bool crosses(std::size_t column) const {
    const double lower = program_.column_lower[column];
    return (program_.is_integer[column] != 0 ? std::ceil(lower) : lower) >
           program_.column_upper[column];
  }

  /// The program that consists of the current conflict, without an objective. If `is_elastic`, each
  /// row may be violated at a cost.
  [[nodiscard]] LinearProgram subprogram(bool is_elastic) const {
    LinearProgram part;
    std::map<std::size_t, std::size_t> renumbered;
    const auto column_for = [&](std::size_t old) {
      const auto [place, is_new] = renumbered.try_emplace(old, part.costs.size());
      const auto keeps = [&](const std::vector<int>& bounds) {
        return !lists_bounds_ || is_switch_[old] ||
               std::ranges::binary_search(bounds, static_cast<int>(old));
      };
      if (is_new) {
        part.add_column(
            0, keeps(conflict_.lower_bounds) ? program_.column_lower[old] : -base::infinity,
            keeps(conflict_.upper_bounds) ? program_.column_upper[old] : base::infinity,
            program_.is_integer[old] != 0);
      }
      return place->second;
    };
    for (const int number : conflict_.rows) {
      const auto row = static_cast<std::size_t>(number);
      for (const std::size_t entry : program_.entries_of(row))
        part.add_entry(column_for(program_.column_at(entry)), program_.coefficients[entry]);
      if (is_elastic) {
        for (const double sign : {1, -1})
          part.add_entry(part.add_column(1, 0, base::infinity), sign);
      }
      const std::size_t copy = part.end_row(program_.row_lower[row], program_.row_upper[row]);
      if (const Indicator* indicator = program_.indicator_of(row))
        part.indicators.push_back({copy, column_for(indicator->column), indicator->value});
    }
    if (!needs_integers_) part.relax();
    return part;
  }

  bool still_conflicts() {
    const Solution solution =
        options_.deadline.is_reached() ? Solution() : solver_.solve(subprogram(false), options_);
    conflict_.is_minimal = conflict_.is_minimal && solution.outcome != Outcome::no_solution;
    return solution.is_infeasible();
  }

  /// An elastic filter: minimises the total violation, and keeps the rows that have a shadow price.
  /// Those are infeasible by themselves, so this one solve usually leaves few rows to search.
  void apply_elastic_filter() {
    const Solution elastic = solver_.solve(subprogram(true), options_);
    const std::vector<int> all = conflict_.rows;
    if (elastic.has_levels())
      std::erase_if(conflict_.rows, [&](int row) {
        return std::abs(elastic.shadow_prices[static_cast<std::size_t>(row)]) < 1e-12;
      });
    if (still_conflicts()) return;
    conflict_.rows = all;
    needs_integers_ = true;
  }

  /// A deletion filter: drops ever smaller runs of items, whenever the rest still conflict.
  void apply_deletion_filter(std::vector<int>& items) {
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
        is_used[program_.column_at(entry)] = true;
    }
    for (std::size_t k = 0; k < is_used.size(); ++k) {
      if (!is_used[k] || is_switch_[k]) continue;
      if (program_.column_lower[k] > -base::infinity)
        conflict_.lower_bounds.push_back(static_cast<int>(k));
      if (program_.column_upper[k] < base::infinity)
        conflict_.upper_bounds.push_back(static_cast<int>(k));
    }
    lists_bounds_ = true;
  }

  Solver& solver_;
  const LinearProgram& program_;
  const SolveOptions& options_;
  /// An indicator's column stays binary, whichever bounds are dropped.
  std::vector<bool> is_switch_ = std::vector<bool>(program_.costs.size());
  Conflict conflict_;
  /// Whether the conflict lists its bounds yet; until then, all bounds apply.
  bool lists_bounds_ = false;
  bool needs_integers_ = false;
};

}  // namespace

Conflict find_conflict(Solver& solver, const LinearProgram& program, const SolveOptions& options) {
  return ConflictSearch(solver, program, options).run();
}

}  // namespace forecastle::optimise
