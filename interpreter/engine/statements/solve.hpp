// The statement `solve`.
#pragma once

#include <memory>
#include <string_view>

#include "base/console.hpp"
#include "engine/evaluate/options.hpp"
#include "engine/statements/solve_settings.hpp"
#include "optimise/instance.hpp"
#include "optimise/solvers/solver.hpp"

namespace forecastle::engine::statements {

inline constexpr std::string_view solve_option_names =
    "time_limit mip_relative_optimality_tolerance direction type";

class Solving {
 public:
  /// Throws a Fault without a place where the solver cannot be loaded.
  Solving(SolveSettings settings, Console& console);

  /// `options` are those in force, with the statement's own on top.
  void run(Engine& engine, const Symbol& program, const Options& options, Span span,
           const std::function<void(const Instance&, const Solution&)>& on_solved);

  /// Whether some program was generated and not solved.
  [[nodiscard]] bool has_skipped() const { return has_skipped_; }

 private:
  void warn_of_failure(Engine& engine, const Symbol& program, const Instance& instance,
                       const Solution& solution, Span span);

  SolveSettings settings_;
  Console& console_;
  std::unique_ptr<Solver> solver_;
  bool has_skipped_ = false;
};

}  // namespace forecastle::engine::statements
