// Supervises a running solver: handles Ctrl-C, shows a progress line, and suppresses the solver's
// own output.
#pragma once

#include <string>
#include <thread>

#include "base/console.hpp"
#include "engine/evaluate/engine.hpp"
#include "optimise/solvers/solution.hpp"
#include "statements/solve_settings.hpp"

namespace forecastle::statements {

/// The relative gap as text, such as "0.25%".
[[nodiscard]] std::string gap_text(double objective, double bound);

class SolveWatch {
 public:
  /// Progress shows `sign` times the objective, which the solvers always minimise.
  SolveWatch(const SolveSettings& settings, base::Console& console, std::string title,
             double sign = 1);
  SolveWatch(const SolveWatch&) = delete;
  SolveWatch& operator=(const SolveWatch&) = delete;
  ~SolveWatch();

  /// The flag that becomes true when the user or the host wants the solve to stop.
  [[nodiscard]] const std::atomic<bool>* interrupt(const engine::Engine& engine) const {
    return interrupt_ != nullptr ? &interrupt_->is_requested : &engine.is_cancelled;
  }
  /// Where the solver should record its progress, or null if nobody would see it.
  [[nodiscard]] optimise::SolveProgress* progress() {
    return ticker_.joinable() ? &progress_ : nullptr;
  }

 private:
  void tick(const std::stop_token& stop, base::Console& console, const std::string& title,
            double sign) const;

  SolveInterrupt* interrupt_;
  int standard_output_ = -1;  ///< a duplicate of the descriptor, while it is redirected
  optimise::SolveProgress progress_;
  std::jthread ticker_;
};

}  // namespace forecastle::statements
