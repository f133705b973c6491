#include "optimise/solvers/incumbent.hpp"

#include <algorithm>

#include "optimise/solvers/continuous.hpp"
#include "optimise/solvers/magnitudes.hpp"
#include "optimise/solvers/tightening.hpp"
#include "optimise/solvers/verification.hpp"

namespace forecastle::optimise {

void Incumbent::offer(std::span<const double> levels) {
  if (levels.empty()) return;
  std::vector<double> rounded = within_bounds(program_, {levels.begin(), levels.end()});
  Box fixed(program_);
  for (std::size_t k = 0; k < rounded.size(); ++k) {
    if (program_.is_integer[k] != 0) fixed.lower[k] = fixed.upper[k] = rounded[k];
  }
  if (fixed.lower == last_offer_) return;
  last_offer_ = fixed.lower;

  // A search that was stopped still gets a second to compute its dual values.
  constexpr double grace_seconds = 1;
  const Deadline deadline =
      options_.deadline.is_reached() ? Deadline(grace_seconds) : options_.deadline;
  Solution found =
      solve_continuous(plain_program(program_, fixed).program, back_ends_, {.deadline = deadline});
  is_unbounded_ = is_unbounded_ || found.outcome == Outcome::unbounded;
  if (found.has_levels() && rows_hold(program_, found.levels)) {
    found.reduced_costs = reduced_costs_at(program_, found.levels, found.shadow_prices);
  } else if (!found.is_infeasible() && rows_hold(program_, rounded)) {
    found = {.levels = std::move(rounded)};
  } else {
    return;
  }
  found.outcome = Outcome::integer_solution;
  found.objective = objective_at(program_, found.levels);
  found.basis = {};
  if (found.objective < objective()) best_ = std::move(found);
  report(base::infinity, -base::infinity);
}

double Incumbent::noise(double share) const {
  const Magnitudes costs = cost_magnitudes(program_);
  if (!exists() || costs.largest == 0) return 0;
  return share * std::max(objective_size(program_, best_.levels), costs.smallest);
}

bool Incumbent::is_beaten_by(double objective, double noise_share) const {
  if (!exists()) return objective < base::infinity;
  return objective <
         best_.objective - (options_.relative_gap * std::abs(best_.objective)) - noise(noise_share);
}

void Incumbent::report(double objective, double bound) const {
  if (options_.progress == nullptr) return;
  objective = std::min(objective, this->objective());
  if (std::isfinite(objective)) options_.progress->objective = objective;
  if (std::isfinite(bound)) options_.progress->bound = bound;
}

}  // namespace forecastle::optimise
