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
  Solving(SolveSettings settings, Console& console);

  /// `options` are those in force, with the statement's own on top.
  void run(Engine& engine, const Symbol& program, const Options& options, Span span,
           const std::function<void(const Instance&, const Solution&)>& on_solved);

  /// Whether some program was generated and not solved.
  [[nodiscard]] bool has_skipped() const { return has_skipped_; }

 private:
  [[nodiscard]] SolveOptions solve_options(Engine& engine, const Options& options) const;
  void warn_of_spread(Engine& engine, const Symbol& program, const Instance& instance, Span span);
  void warn_of_failure(Engine& engine, const Symbol& program, const Instance& instance,
                       const Solution& solution, const SolveOptions& options, Span span);

  SolveSettings settings_;
  Console& console_;
  Solver solver_;
  std::map<const Symbol*, NamedBasis> bases_;  ///< of each program's latest linear solve
  std::set<const Symbol*> warned_of_spread_;
  bool has_skipped_ = false;
};

}  // namespace forecastle::statements
