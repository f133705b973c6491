// The entry point to the solvers.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "base/diagnostic.hpp"
#include "optimise/solvers/back_end.hpp"

namespace forecastle::optimise {

/// The names that users give, separated by spaces, in the order of SolverChoice and of LpMethod.
inline constexpr std::string_view solver_names = "auto cbc highs";
inline constexpr std::string_view method_names = "auto primal dual barrier";
[[nodiscard]] std::optional<SolverChoice> solver_named(std::string_view name);
[[nodiscard]] std::optional<LpMethod> method_named(std::string_view name);

class Solver {
 public:
  /// Throws a Fault without a place where the choice is HiGHS, and that cannot be loaded.
  BackEnds back_ends_for(SolverChoice choice);

  /// Solves the program. The statuses are the same whichever back end runs, since each is verified
  /// against the program itself. Throws a Fault without a place if the program is not convex.
  [[nodiscard]] Solution solve(const LinearProgram& program, const SolveOptions& options);

 private:
  std::unique_ptr<BackEnd> coin_ = make_coin();
  std::unique_ptr<BackEnd> highs_;  ///< loaded when it is first wanted
  std::optional<base::Fault> why_no_highs_;
};

}  // namespace forecastle::optimise
