#include "optimise/solvers/solver.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "optimise/solvers/continuous.hpp"
#include "optimise/solvers/integer.hpp"
#include "optimise/solvers/structure.hpp"
#include "optimise/solvers/tightening.hpp"
#include "optimise/solvers/verification.hpp"

namespace forecastle::optimise {
namespace {

template <class Choice>
std::optional<Choice> choice_named(std::string_view name, std::string_view names) {
  const auto words = base::split(names, ' ');
  const auto found = std::ranges::find_if(
      words, [&](std::string_view word) { return base::same_word(word, name); });
  if (found == words.end()) return std::nullopt;
  return static_cast<Choice>(found - words.begin());
}

Solution minimise(const LinearProgram& program, const BackEnds& back_ends,
                  const SolveOptions& options) {
  if (program.has_integers()) return solve_integer(program, back_ends, options);
  if (program.quadratic.empty()) return solve_continuous(program, back_ends, options);
  // The solvers require convexity in all columns, so the fixed columns are first replaced by
  // constants.
  Solution solution =
      solve_continuous(plain_program(program, Box(program)).program, back_ends, options);
  if (solution.has_levels())
    solution.reduced_costs = reduced_costs_at(program, solution.levels, solution.shadow_prices);
  return solution;
}

}  // namespace

std::optional<SolverChoice> solver_named(std::string_view name) {
  return choice_named<SolverChoice>(name, solver_names);
}

std::optional<LpMethod> method_named(std::string_view name) {
  return choice_named<LpMethod>(name, method_names);
}

BackEnds Solver::back_ends_for(SolverChoice choice) {
  if (choice == SolverChoice::coin) return {.coin = coin_.get()};
  try {
    if (!highs_ && !why_no_highs_) highs_ = make_highs();
  } catch (const base::Fault& fault) {
    why_no_highs_ = fault;
  }
  if (choice == SolverChoice::automatic) return {coin_.get(), highs_.get()};
  if (why_no_highs_) throw base::Fault(*why_no_highs_);
  return {.highs = highs_.get()};
}

Solution Solver::solve(const LinearProgram& program, const SolveOptions& options) {
  const BackEnds back_ends = back_ends_for(options.solver);
  std::optional<LinearProgram> negated;
  if (program.maximises) {
    negated.emplace(program).scale_objective(-1);
    negated->maximises = false;
  }
  const LinearProgram& minimised = negated ? *negated : program;
  if (!program.quadratic.empty() && !is_convex(minimised)) {
    throw base::Fault({}, "a quadratic objective that is not {} is not supported",
                      negated ? "concave" : "convex")
        .with_hint("squares and variances can be minimised; a product such as x * y alone cannot");
  }
  Solution solution = minimise(minimised, back_ends, options);
  if (negated) solution.scale_objective(-1);
  if (solution.stop == Stop::time_limit && options.deadline.is_interrupted())
    solution.stop = Stop::interrupt;
  return solution;
}

}  // namespace forecastle::optimise
