// The best solution of an integer program so far. Only one that has passed the check gets in.
#pragma once

#include <span>

#include "optimise/solvers/back_end.hpp"

namespace forecastle::optimise {

class Incumbent {
 public:
  /// The program minimises.
  Incumbent(const LinearProgram& program, const BackEnds& back_ends, const SolveOptions& options)
      : program_(program), back_ends_(back_ends), options_(options) {}

  /// Rounds the integer columns, solves for the others, and keeps the result if it is better.
  void offer(std::span<const double> levels);

  [[nodiscard]] bool exists() const { return best_.has_levels(); }
  /// Whether the rest of the program was unbounded for some offer, and so the whole is.
  [[nodiscard]] bool is_unbounded() const { return is_unbounded_; }
  /// Infinite without a solution.
  [[nodiscard]] double objective() const { return exists() ? best_.objective : base::infinity; }
  [[nodiscard]] std::span<const double> levels() const { return best_.levels; }

  /// A difference between objectives that is too small to count: this share of its terms.
  [[nodiscard]] double noise(double share) const;
  /// Whether a solution with this objective would be better by more than the gap and the noise.
  [[nodiscard]] bool is_beaten_by(double objective, double noise_share) const;

  /// Tells whoever watches. Either may be infinite.
  void report(double objective, double bound) const;

  [[nodiscard]] Solution take() && { return std::move(best_); }

 private:
  const LinearProgram& program_;
  const BackEnds& back_ends_;
  const SolveOptions& options_;
  Solution best_;
  std::vector<double> last_offer_;  ///< its integers
  bool is_unbounded_ = false;
};

}  // namespace forecastle::optimise
