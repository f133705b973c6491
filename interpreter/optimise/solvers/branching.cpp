#include "optimise/solvers/branching.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "optimise/solvers/tightening.hpp"
#include "optimise/solvers/verification.hpp"

namespace forecastle::optimise {
namespace {

/// New bounds for one column, on top of those of the nodes above it.
struct Branch {
  std::size_t depth = 0;
  std::size_t column = 0;
  double lower = -base::infinity;
  double upper = base::infinity;
  double bound = -base::infinity;  ///< the parent's bound on the objective
};

class Search {
 public:
  Search(const LinearProgram& program, Incumbent& incumbent, const NodeSolver& solve_node)
      : program_(program), incumbent_(incumbent), solve_node_(solve_node), box_(program) {}

  SearchResult run(const Deadline& deadline, double most_nodes) && {
    // Depth first, which finds solutions early and keeps few nodes.
    for (open_.emplace_back(); !open_.empty() && !is_unbounded(); --most_nodes) {
      if (deadline.is_reached()) return {Stop::time_limit, bound()};
      if (most_nodes < 1) return {Stop::step_limit, bound()};
      path_.resize(open_.back().depth);
      path_.push_back(open_.back());
      open_.pop_back();
      explore();
      incumbent_.report(base::infinity, bound());
    }
    if (is_unbounded()) return {.is_unbounded = true};
    if (!incumbent_.is_beaten_by(unsolved_bound_, noise_share)) return {Stop::finished, bound()};
    return {deadline.is_reached() ? Stop::time_limit : Stop::failure, bound()};
  }

 private:
  static constexpr double noise_share = 1e-9;

  [[nodiscard]] bool is_unbounded() const { return is_unbounded_ || incumbent_.is_unbounded(); }

  [[nodiscard]] double bound() const {
    double least = std::min({incumbent_.objective(), pruned_bound_, unsolved_bound_});
    for (const Branch& branch : open_) least = std::min(least, branch.bound);
    return least;
  }

  bool prunes(double bound) {
    if (incumbent_.is_beaten_by(bound, noise_share)) return false;
    pruned_bound_ = std::min(pruned_bound_, bound);
    return true;
  }

  void explore() {
    double bound = path_.back().bound;
    if (prunes(bound)) return;
    box_ = Box(program_);
    for (const Branch& branch : path_) {
      box_.lower[branch.column] = std::max(box_.lower[branch.column], branch.lower);
      box_.upper[branch.column] = std::min(box_.upper[branch.column], branch.upper);
    }
    if (!propagate(program_, incumbent_.objective() + incumbent_.noise(1e-7), box_)) return;
    const PlainProgram node = plain_program(program_, box_, safe_spread);
    const Solution answer = solve_node_(node.program);
    if (answer.is_infeasible()) return;
    if (answer.outcome == Outcome::optimal) {
      bound = std::max(bound, answer.best_bound);
      if (prunes(bound)) return;
      if (const auto column = branching_column(answer.levels))
        return split(*column, answer.levels[*column], bound);
    }
    incumbent_.offer(answer.levels);
    if (prunes(bound)) return;
    if (answer.outcome == Outcome::unbounded && !node.relaxed_by &&
        resolve_unbounded_node(node.program))
      return;
    const std::optional<std::size_t> column = node.relaxed_by ? node.relaxed_by : any_open_column();
    if (column) return split(*column, answer.has_levels() ? answer.levels[*column] : 0, bound);
    unsolved_bound_ = std::min(unsolved_bound_, bound);
  }

  /// Handles a node whose relaxation is unbounded, and returns whether it could. The relaxation's
  /// ray extends any integer solution, so the program is unbounded if one exists. The search for
  /// one has no objective, and so cannot be unbounded itself.
  bool resolve_unbounded_node(LinearProgram node) {
    node.drop_objective();
    const Solution any = solve_node_(std::move(node));
    if (!any.has_levels()) return any.is_infeasible();
    if (const auto column = branching_column(any.levels)) {
      split(*column, any.levels[*column], -base::infinity);
    } else {
      is_unbounded_ = true;
    }
    return true;
  }

  [[nodiscard]] bool is_open(std::size_t column) const {
    return program_.is_integer[column] != 0 && !box_.fixes(column);
  }

  [[nodiscard]] std::optional<std::size_t> any_open_column() const {
    for (std::size_t k = 0; k < program_.costs.size(); ++k) {
      if (is_open(k)) return k;
    }
    return std::nullopt;
  }

  /// The column to branch on: the most fractional one. If all are whole, it is the indicator, or
  /// else the integer column with the largest coefficient, of a row that rounding violates.
  [[nodiscard]] std::optional<std::size_t> branching_column(
      const std::vector<double>& levels) const {
    const std::vector<double> rounded = within_bounds(program_, levels);
    std::optional<std::size_t> chosen;
    double worst = 1e-6;
    const auto consider = [&](std::size_t column, double score) {
      if (!is_open(column) || score <= worst) return;
      chosen = column;
      worst = score;
    };
    for (std::size_t k = 0; k < levels.size(); ++k) consider(k, std::abs(levels[k] - rounded[k]));
    worst = 0;
    for (std::size_t row = 0; row < program_.row_lower.size() && !chosen; ++row) {
      if (row_holds(program_, row, rounded)) continue;
      if (const Indicator* indicator = program_.indicator_of(row))
        consider(indicator->column, base::infinity);
      for (const std::size_t entry : program_.entries_of(row))
        consider(program_.column_at(entry), std::abs(program_.coefficients[entry]));
    }
    return chosen;
  }

  void split(std::size_t column, double level, double bound) {
    const double below = std::clamp(std::floor(level), box_.lower[column], box_.upper[column] - 1);
    const Branch down{path_.size(), column, -base::infinity, below, bound};
    const Branch up{path_.size(), column, below + 1, base::infinity, bound};
    // The nearer side is explored first. If the level is whole, it violated a row, so the other
    // side goes first.
    const bool is_nearer_down = level - below < 0.5;
    const bool goes_down = base::is_whole(level) ? !is_nearer_down : is_nearer_down;
    open_.push_back(goes_down ? up : down);
    open_.push_back(goes_down ? down : up);
  }

  const LinearProgram& program_;
  Incumbent& incumbent_;
  const NodeSolver& solve_node_;
  std::vector<Branch> open_;
  std::vector<Branch> path_;  ///< the branches from the root to the current node
  Box box_;                   ///< the bounds of the current node
  double pruned_bound_ = base::infinity;
  /// The lowest bound among the leaves on which the solver failed.
  double unsolved_bound_ = base::infinity;
  bool is_unbounded_ = false;
};

}  // namespace

SearchResult branch_and_bound(const LinearProgram& program, Incumbent& incumbent,
                              const NodeSolver& solve_node, const Deadline& deadline,
                              double most_nodes) {
  return Search(program, incumbent, solve_node).run(deadline, most_nodes);
}

}  // namespace forecastle::optimise
