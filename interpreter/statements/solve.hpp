// The statement `solve`.
#pragma once

#include <map>
#include <set>
#include <string_view>

#include "base/console.hpp"
#include "engine/evaluate/options.hpp"
#include "optimise/instance.hpp"
#include "optimise/solvers/solver.hpp"
#include "optimise/warm_start.hpp"
#include "statements/solve_settings.hpp"

namespace forecastle::statements {

inline constexpr std::string_view solve_option_names =
    "time_limit mip_relative_optimality_tolerance direction type solver method warm_start";

class Solving {
 public:
  /// Throws a Fault without a place where the solver cannot be loaded.
  Solving(SolveSettings settings, base::Console& console);

  /// Generates and solves the program. `options` are those in force, overridden by the statement's
  /// own.
  void run(
      engine::Engine& engine, const language::Symbol& program, const engine::Options& options,
      base::Span span,
      const std::function<void(const optimise::Instance&, const optimise::Solution&)>& on_solved);

  /// Whether some program was generated and not solved.
  [[nodiscard]] bool has_skipped() const { return has_skipped_; }

 private:
  [[nodiscard]] optimise::SolveOptions solve_options(engine::Engine& engine,
                                                     const engine::Options& options) const;
  void warn_of_spread(engine::Engine& engine, const language::Symbol& program,
                      const optimise::Instance& instance, base::Span span);
  void warn_of_failure(engine::Engine& engine, const language::Symbol& program,
                       const optimise::Instance& instance, const optimise::Solution& solution,
                       const optimise::SolveOptions& options, base::Span span);

  SolveSettings settings_;
  base::Console& console_;
  optimise::Solver solver_;
  /// The basis of each program's latest linear solve.
  std::map<const language::Symbol*, optimise::NamedBasis> bases_;
  std::set<const language::Symbol*> warned_of_spread_;
  bool has_skipped_ = false;
};

}  // namespace forecastle::statements
