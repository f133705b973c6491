#include "optimise/solvers/continuous.hpp"

#include <algorithm>
#include <utility>

#include "optimise/solvers/structure.hpp"
#include "optimise/solvers/verification.hpp"

namespace forecastle::optimise {
namespace {

/// The program over the recession cone: the directions, at most 1 in each column, along which a
/// feasible point stays feasible for ever and the objective's quadratic part does not change. Its
/// optimum is below 0 if there is an improving ray.
LinearProgram recession_cone(LinearProgram program) {
  for (std::size_t k = 0; k < program.costs.size(); ++k) {
    program.column_lower[k] = program.column_lower[k] > -base::infinity ? 0 : -1;
    program.column_upper[k] = program.column_upper[k] < base::infinity ? 0 : 1;
  }
  for (auto* bounds : {&program.row_lower, &program.row_upper}) {
    for (double& bound : *bounds) bound = std::isfinite(bound) ? 0 : bound;
  }
  std::vector<std::vector<std::pair<std::size_t, double>>> hessian(
      program.quadratic.empty() ? 0 : program.costs.size());
  for (const auto& [first, second, coefficient] : std::exchange(program.quadratic, {})) {
    hessian[first].emplace_back(second, first == second ? 2 * coefficient : coefficient);
    if (first != second) hessian[second].emplace_back(first, coefficient);
  }
  for (const auto& row : hessian) {
    for (const auto& [column, coefficient] : row) program.add_entry(column, coefficient);
    program.end_row(0, 0);
  }
  program.objective_constant = 0;
  return program;
}

/// Whether the direction is a ray that improves the objective. A ray is followed without end, so
/// its tolerance in each row is relative to that row's own terms, with no absolute part.
bool is_improving_ray(const LinearProgram& cone, const std::vector<double>& direction) {
  constexpr double share = 1e-7;
  for (std::size_t row = 0; row < cone.row_lower.size(); ++row) {
    double size = 0;
    for (const std::size_t entry : cone.entries_of(row))
      size += std::abs(cone.coefficients[entry] * direction[cone.column_at(entry)]);
    const double level = row_level(cone, row, direction);
    if (std::max(cone.row_lower[row] - level, level - cone.row_upper[row]) > share * size)
      return false;
  }
  return objective_at(cone, direction) < -share * objective_size(cone, direction);
}

class ContinuousSolve {
 public:
  ContinuousSolve(const LinearProgram& program, const BackEnds& back_ends,
                  const SolveOptions& options)
      : program_(program), back_ends_(back_ends), options_(options) {}

  Solution run() && {
    const MethodChoice choice = choose_method(program_, back_ends_, options_.method);
    const bool is_linear = program_.quadratic.empty();
    const BackEnd& simplex = is_linear ? back_ends_.coin_first() : *choice.back_end;
    const BackEnd& other = is_linear ? back_ends_.highs_first() : back_ends_.coin_first();
    // The quadratic solvers may follow a ray for ever, so a quadratic program is first tested for
    // being infeasible or unbounded.
    const bool is_finished =
        (is_linear ? try_warm_start(simplex, choice.method) : diagnose_infeasible_or_unbounded()) ||
        try_attempt(*choice.back_end, {.method = choice.method}) ||
        try_attempt(simplex, {.is_careful = true, .basis = basis_.empty() ? nullptr : &basis_}) ||
        try_attempt(other, {.method = LpMethod::primal, .is_careful = true}) ||
        // CLP's barrier method aborts the process on some tiny degenerate programs.
        (back_ends_.highs != nullptr && is_linear &&
         try_attempt(other, {.method = LpMethod::barrier}));
    if (!is_finished) result_.stop = Stop::failure;
    return std::move(result_);
  }

 private:
  bool try_warm_start(const BackEnd& simplex, LpMethod cold_method) {
    if (options_.basis.empty() || options_.method == LpMethod::barrier) return false;
    Attempt warm{.method = cold_method == LpMethod::primal ? cold_method : LpMethod::dual,
                 .basis = &options_.basis};
    // The barrier method takes about as long as this many simplex iterations, whatever the size. If
    // the old basis needs more, a cold start is faster.
    if (cold_method == LpMethod::barrier) warm.most_steps = 5000;
    return try_attempt(simplex, warm);
  }

  /// Makes one attempt. Returns true if the solve is over, because it has an answer or the time is
  /// up.
  bool try_attempt(const BackEnd& back_end, Attempt attempt) {
    attempt.deadline = options_.deadline;
    Solution answer = back_end.attempt(program_, attempt);
    if (!answer.basis.empty()) basis_ = answer.basis;
    const bool denies_optimum = answer.is_infeasible() || answer.outcome == Outcome::unbounded;
    if (answer.outcome == Outcome::optimal && keep_if_feasible(std::move(answer))) return true;
    if ((denies_optimum || attempt.is_careful) && diagnose_infeasible_or_unbounded()) return true;
    if (options_.deadline.is_reached()) result_.stop = Stop::time_limit;
    return result_.stop == Stop::time_limit;
  }

  /// Keeps the answer if it is feasible and the best so far. Returns whether it is also optimal.
  bool keep_if_feasible(Solution answer) {
    answer.levels = within_bounds(program_, std::move(answer.levels));
    if (!rows_hold(program_, answer.levels)) return false;
    answer.objective = objective_at(program_, answer.levels);
    const bool is_optimal = prices_prove_optimum(program_, answer);
    answer.outcome = is_optimal ? Outcome::optimal : Outcome::feasible;
    answer.best_bound = is_optimal ? answer.objective : -base::infinity;
    answer.reduced_costs = reduced_costs_at(program_, answer.levels, answer.shadow_prices);
    if (is_optimal || !result_.has_levels() || answer.objective < result_.objective)
      result_ = std::move(answer);
    return is_optimal;
  }

  /// Finds out whether the program is infeasible or unbounded, and returns true if it is either. A
  /// presolver often knows only that there is no optimum. So this solves two programs that have
  /// unambiguous answers: one for a feasible point, and one for an improving ray.
  bool diagnose_infeasible_or_unbounded() {
    if (std::exchange(has_diagnosed_, true)) return false;
    const auto solve = [&](const LinearProgram& program) {
      Solution answer = back_ends_.coin_first().attempt(
          program, {.deadline = options_.deadline, .is_careful = true});
      answer.levels = within_bounds(program, std::move(answer.levels));
      return answer;
    };
    if (!result_.has_levels()) {
      LinearProgram without_objective = program_;
      without_objective.drop_objective();
      const Solution any = solve(without_objective);
      if (any.is_infeasible()) result_ = {.outcome = Outcome::infeasible, .found_by = any.found_by};
      if (!any.has_levels() || !rows_hold(program_, any.levels)) return any.is_infeasible();
    }
    const LinearProgram cone = recession_cone(program_);
    const Solution ray = solve(cone);
    if (!ray.has_levels() || !is_improving_ray(cone, ray.levels)) return false;
    result_ = {.outcome = Outcome::unbounded, .found_by = ray.found_by};
    return true;
  }

  const LinearProgram& program_;
  const BackEnds& back_ends_;
  const SolveOptions& options_;
  Solution result_;
  Basis basis_;  ///< the basis of the latest attempt that gave one
  bool has_diagnosed_ = false;
};

}  // namespace

Solution solve_continuous(const LinearProgram& program, const BackEnds& back_ends,
                          const SolveOptions& options) {
  return ContinuousSolve(program, back_ends, options).run();
}

}  // namespace forecastle::optimise
