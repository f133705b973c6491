// The best solution of an integer program so far. Only verified solutions are accepted.
#pragma once

#include <span>

#include "optimise/solvers/back_end.hpp"

namespace forecastle::optimise {

class Incumbent {
 public:
  /// The program must minimise.
  Incumbent(const LinearProgram& program, const BackEnds& back_ends, const SolveOptions& options)
      : program_(program), back_ends_(back_ends), options_(options) {}

  /// Rounds the integer columns, solves for the others, and keeps the result if it is better.
  void offer(std::span<const double> levels);

  [[nodiscard]] bool exists() const { return best_.has_levels(); }
  /// Whether the continuous part was unbounded for some offer, which makes the whole program
  /// unbounded.
  [[nodiscard]] bool is_unbounded() const { return is_unbounded_; }
  /// The best objective so far, or infinity if there is no solution yet.
  [[nodiscard]] double objective() const { return exists() ? best_.objective : base::infinity; }
  [[nodiscard]] std::span<const double> levels() const { return best_.levels; }

  /// The largest difference between objectives that counts as rounding error: `share` times the sum
  /// of the objective's absolute terms.
  [[nodiscard]] double noise(double share) const;
  /// Whether a solution with this objective would be better by more than the gap and the noise.
  [[nodiscard]] bool is_beaten_by(double objective, double noise_share) const;

  /// Publishes the progress of the solve. Either value may be infinite if it is unknown.
  void report(double objective, double bound) const;

  [[nodiscard]] Solution take() && { return std::move(best_); }

 private:
  const LinearProgram& program_;
  const BackEnds& back_ends_;
  const SolveOptions& options_;
  Solution best_;
  std::vector<double> last_offer_;  ///< the lower bounds of the last offer, with its integers fixed
  bool is_unbounded_ = false;
};

}  // namespace forecastle::optimise
