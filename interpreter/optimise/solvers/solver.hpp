// The one way in to the solvers.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "base/diagnostic.hpp"
#include "optimise/solvers/back_end.hpp"

namespace forecastle::optimise {

/// The words that users give, with spaces between them, in the order of their enumerations.
inline constexpr std::string_view solver_names = "auto cbc highs";
inline constexpr std::string_view method_names = "auto primal dual barrier";
[[nodiscard]] std::optional<SolverChoice> solver_named(std::string_view name);
[[nodiscard]] std::optional<LpMethod> method_named(std::string_view name);

class Solver {
 public:
  /// Throws a Fault without a place where the choice is HiGHS, and that cannot be loaded.
  BackEnds back_ends_for(SolverChoice choice);

  /// Gives the same statuses whichever back end runs, each checked against the program itself.
  /// Throws a Fault without a place for a program that is not convex.
  [[nodiscard]] Solution solve(const LinearProgram& program, const SolveOptions& options);

 private:
  std::unique_ptr<BackEnd> coin_ = make_coin();
  std::unique_ptr<BackEnd> highs_;  ///< loaded when it is first wanted
  std::optional<base::Fault> why_no_highs_;
};

}  // namespace forecastle::optimise
