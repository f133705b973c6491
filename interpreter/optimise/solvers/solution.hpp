// The options of a solve, and its result.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <string_view>
#include <vector>

#include "base/numbers.hpp"

namespace forecastle::optimise {

/// The time by which a solve must end, however many attempts it takes.
class Deadline {
 public:
  Deadline() = default;
  /// The deadline is `seconds` from now, or as soon as `interrupt` becomes true.
  explicit Deadline(double seconds, const std::atomic<bool>* interrupt = nullptr)
      : end_(now() + seconds), interrupt_(interrupt) {}

  [[nodiscard]] double seconds_left() const { return std::max(end_ - now(), 0.0); }
  [[nodiscard]] bool is_interrupted() const { return interrupt_ != nullptr && *interrupt_; }
  [[nodiscard]] bool is_reached() const { return is_interrupted() || seconds_left() == 0; }

 private:
  static double now() {
    using Seconds = std::chrono::duration<double>;
    return Seconds(std::chrono::steady_clock::now().time_since_epoch()).count();
  }

  double end_ = base::infinity;
  const std::atomic<bool>* interrupt_ = nullptr;
};

enum class SolverChoice : std::uint8_t { automatic, coin, highs };
/// The algorithm for a program without integers.
enum class LpMethod : std::uint8_t { automatic, primal, dual, barrier };

enum class BasisStatus : std::uint8_t { at_lower, basic, at_upper };
/// A simplex basis. It may have too many or too few basic members, which the solvers repair.
struct Basis {
  std::vector<BasisStatus> columns;
  std::vector<BasisStatus> rows;

  [[nodiscard]] bool empty() const { return columns.empty(); }
};

/// The progress of an integer solve, for another thread to read. Both values are NA until they are
/// known.
struct SolveProgress {
  std::atomic<double> objective = base::not_available;
  std::atomic<double> bound = base::not_available;
};

struct SolveOptions {
  Deadline deadline;
  double relative_gap = 0;  ///< the gap at which an integer program counts as solved
  SolverChoice solver = SolverChoice::automatic;
  LpMethod method = LpMethod::automatic;
  SolveProgress* progress = nullptr;
  Basis basis;                       ///< a basis for a warm start, unless it is empty
  std::vector<double> first_levels;  ///< levels whose integer columns may give a first solution
};

enum class Outcome : std::uint8_t {
  optimal,
  integer_solution,  ///< feasible, but not proved optimal
  feasible,          ///< feasible but not proved optimal, in a program without integers
  infeasible,
  integer_infeasible,
  unbounded,
  no_solution
};
enum class Stop : std::uint8_t {
  finished,
  time_limit,
  interrupt,
  step_limit,
  failure  ///< no attempt gave an answer that passed the check
};

/// The distance from an objective to its bound, as a fraction of the objective.
[[nodiscard]] inline double relative_gap(double objective, double bound) {
  return objective == bound ? 0 : std::abs((objective - bound) / objective);
}

struct Solution {
  Outcome outcome = Outcome::no_solution;
  Stop stop = Stop::finished;
  double objective = base::not_available;
  double best_bound = base::not_available;
  std::vector<double> levels;
  /// The change in the objective per unit of each column, and per unit of each row's bound. Both
  /// are empty if the time ran out before they were known.
  std::vector<double> reduced_costs;
  std::vector<double> shadow_prices;
  Basis basis;
  std::string_view found_by;  ///< such as "CLP's barrier method"

  [[nodiscard]] bool has_levels() const { return outcome <= Outcome::feasible; }
  [[nodiscard]] bool is_infeasible() const {
    return outcome == Outcome::infeasible || outcome == Outcome::integer_infeasible;
  }
  void scale_objective(double factor) {
    objective *= factor;
    best_bound *= factor;
    for (double& cost : reduced_costs) cost *= factor;
    for (double& price : shadow_prices) price *= factor;
  }
};

}  // namespace forecastle::optimise
