// What a solve is told, and what it gives back.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <string_view>
#include <vector>

#include "base/numbers.hpp"

namespace forecastle::optimise {

/// When a solve has to end, however many attempts it takes.
class Deadline {
 public:
  Deadline() = default;
  /// It is also reached once `interrupt` is true.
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
/// For a program without integers.
enum class LpMethod : std::uint8_t { automatic, primal, dual, barrier };

enum class BasisStatus : std::uint8_t { at_lower, basic, at_upper };
/// It may have too many or too few basic members, which the solvers mend.
struct Basis {
  std::vector<BasisStatus> columns;
  std::vector<BasisStatus> rows;

  [[nodiscard]] bool empty() const { return columns.empty(); }
};

/// Of an integer solve that is under way, for another thread to read. NA until they are known.
struct SolveProgress {
  std::atomic<double> objective = base::not_available;
  std::atomic<double> bound = base::not_available;
};

struct SolveOptions {
  Deadline deadline;
  double relative_gap = 0;  ///< at which an integer program counts as solved
  SolverChoice solver = SolverChoice::automatic;
  LpMethod method = LpMethod::automatic;
  SolveProgress* progress = nullptr;
  Basis basis;                       ///< to start from, unless it is empty
  std::vector<double> first_levels;  ///< whose integers may give a first solution
};

enum class Outcome : std::uint8_t {
  optimal,
  integer_solution,  ///< feasible, and not proved best
  feasible,          ///< the same without integers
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

/// The distance from an objective to its bound, as a share of the objective.
[[nodiscard]] inline double relative_gap(double objective, double bound) {
  return objective == bound ? 0 : std::abs((objective - bound) / objective);
}

struct Solution {
  Outcome outcome = Outcome::no_solution;
  Stop stop = Stop::finished;
  double objective = base::not_available;
  double best_bound = base::not_available;
  std::vector<double> levels;
  /// The objective's change for one more unit of a column, and of a row's bound. They are empty
  /// where the time ran out before they were known.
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
