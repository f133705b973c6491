#include "optimise/solvers/integer.hpp"

#include <algorithm>
#include <optional>

#include "optimise/solvers/branching.hpp"
#include "optimise/solvers/continuous.hpp"
#include "optimise/solvers/magnitudes.hpp"
#include "optimise/solvers/tightening.hpp"

namespace forecastle::optimise {
namespace {

/// Verification shows that a solution is feasible, but not that the solver's cuts and presolve kept
/// the best one. With a larger big M than this they often do not, so the solver's claim of
/// optimality is not trusted.
constexpr double trusted_big_m = 1e8;

bool is_well_scaled(const LinearProgram& program) {
  constexpr double safe_cost_spread = 1e9;
  return widest_row(program).spread <= safe_spread &&
         cost_magnitudes(program).spread() <= safe_cost_spread;
}

class IntegerSolve {
 public:
  IntegerSolve(const LinearProgram& program, const BackEnds& back_ends, const SolveOptions& options)
      : program_(program),
        back_ends_(back_ends),
        options_(options),
        solver_(back_ends.highs_first()),
        incumbent_(program, back_ends, options) {}

  Solution run() && {
    incumbent_.offer(options_.first_levels);
    const Stop stop = solve();
    if (is_unbounded_ || incumbent_.is_unbounded())
      return {.outcome = Outcome::unbounded, .found_by = found_by_};
    if (!incumbent_.exists()) {
      return {.outcome = stop == Stop::finished ? kind_of_infeasibility() : Outcome::no_solution,
              .stop = stop,
              .found_by = found_by_};
    }
    const bool has_gap = incumbent_.objective() - bound_ > incumbent_.noise(1e-9) &&
                         (stop != Stop::finished || options_.relative_gap > 0);
    Solution solution = std::move(incumbent_).take();
    if (stop == Stop::finished) solution.outcome = Outcome::optimal;
    solution.stop = stop;
    solution.best_bound = has_gap ? bound_ : solution.objective;
    solution.found_by = found_by_;
    return solution;
  }

 private:
  Stop solve() {
    if (solver_.accepts(program_) && is_well_scaled(program_))
      return run_back_end_then_search(program_);
    std::optional<PlainProgram> plain = tightened();
    if (plain && !solver_.accepts(plain->program)) return search(base::infinity);
    const auto is_safe = [&] { return !plain->relaxed_by && is_well_scaled(plain->program); };
    if (plain && !is_safe() && !incumbent_.exists()) {
      find_any_solution();
      plain = tightened();
    }
    if (!plain) return Stop::finished;
    if (!plain->program.has_integers()) return search(base::infinity);
    if (is_safe()) return run_back_end_then_search(plain->program);
    if (plain->relaxed_by) return search(base::infinity, true);

    const bool is_trusted = largest_big_m(plain->program) <= trusted_big_m;
    // If the search has no hope of finishing, it only computes the bound at the root node.
    const double nodes = most_nodes() * (is_trusted ? 1 : 10);
    const auto integers = static_cast<double>(std::ranges::count(plain->program.is_integer, 1));
    const Stop searched = search(nodes >= 5 * integers ? nodes : 1);
    if (searched == Stop::finished || searched == Stop::time_limit) return searched;
    const double proved = bound_;
    const Stop back_end_stop = run_back_end(plain->program);
    if (is_trusted) return back_end_stop;
    bound_ = proved;
    return back_end_stop == Stop::time_limit ? back_end_stop : Stop::failure;
  }

  /// The program with big Ms that are just large enough for the solutions that match or beat the
  /// incumbent. Returns nothing if there are no such solutions.
  [[nodiscard]] std::optional<PlainProgram> tightened() const {
    Box box(program_);
    if (!propagate(program_, incumbent_.objective() + incumbent_.noise(1e-7), box))
      return std::nullopt;
    return plain_program(program_, box);
  }

  /// Looks for any feasible solution, whose objective then bounds the columns that have a cost, and
  /// with them most big Ms. The search is restricted to moderate levels, at which no M is large.
  void find_any_solution() {
    constexpr double wide_gap = 0.5;
    constexpr int few_nodes = 200;
    for (const double size : {1e4, 1e7}) {
      Box box(program_);
      for (std::size_t k = 0; k < box.lower.size(); ++k) {
        box.lower[k] = std::max(box.lower[k], std::min(box.upper[k], 0.0) - size);
        box.upper[k] = std::min(box.upper[k], std::max(box.lower[k], 0.0) + size);
      }
      if (incumbent_.exists() || !propagate(program_, base::infinity, box)) continue;
      const Attempt quick{
          .deadline = options_.deadline, .relative_gap = wide_gap, .most_steps = few_nodes};
      incumbent_.offer(solver_.attempt(plain_program(program_, box).program, quick).levels);
    }
  }

  Stop run_back_end_then_search(const LinearProgram& plain) {
    const Stop back_end_stop = run_back_end(plain);
    if (back_end_stop != Stop::failure) return back_end_stop;
    const Stop searched = search(10 * most_nodes());
    return searched == Stop::step_limit ? Stop::failure : searched;
  }

  /// Runs the back end. If its answer fails verification, runs it again with careful settings.
  Stop run_back_end(const LinearProgram& plain) {
    Attempt attempt{.deadline = options_.deadline, .relative_gap = options_.relative_gap};
    if (options_.progress != nullptr)
      attempt.on_progress = [&](double best, double bound) { incumbent_.report(best, bound); };
    for (const bool is_careful : {false, true}) {
      attempt.is_careful = is_careful;
      attempt.first_levels = incumbent_.levels();
      const Solution answer = solver_.attempt(plain, attempt);
      found_by_ = answer.found_by;
      incumbent_.offer(answer.levels);
      // A bound above a checked solution shows that the solver cut good solutions off.
      const double noise_share = is_careful ? 1e-6 : 1e-7;
      const bool is_bound =
          answer.best_bound <= incumbent_.objective() + incumbent_.noise(noise_share);
      if (answer.stop == Stop::time_limit) {
        if (is_bound) bound_ = std::max(bound_, answer.best_bound);
        return Stop::time_limit;
      }
      if (answer.outcome == Outcome::optimal && is_bound && incumbent_.exists() &&
          !incumbent_.is_beaten_by(answer.best_bound, noise_share)) {
        bound_ = answer.best_bound;
        return Stop::finished;
      }
      if (incumbent_.is_unbounded() || (!answer.has_levels() && confirms_no_optimum(plain, answer)))
        return Stop::finished;
    }
    return options_.deadline.is_reached() ? Stop::time_limit : Stop::failure;
  }

  /// Checks a claim that there is no optimum. A presolver may call a feasible program infeasible,
  /// or be unable to tell infeasible from unbounded. So the solver is back_end_stop for any
  /// solution at all, without presolve. Presolve may have the only short proof of infeasibility, so
  /// the claim stands unless that search soon refutes it.
  bool confirms_no_optimum(LinearProgram plain, const Solution& answer) {
    constexpr int few_nodes = 2000;
    if (answer.stop != Stop::finished) return false;
    const Outcome relaxed = solve_relaxation(plain).outcome;
    if (!incumbent_.exists()) {
      if (relaxed == Outcome::infeasible) return true;
      plain.drop_objective();
      const Solution any = solver_.attempt(
          plain, {.deadline = options_.deadline, .is_careful = true, .most_steps = few_nodes});
      if (any.is_infeasible() ||
          (answer.is_infeasible() && any.stop == Stop::step_limit && !any.has_levels()))
        return true;
      incumbent_.offer(any.levels);
    }
    is_unbounded_ = relaxed == Outcome::unbounded && incumbent_.exists();
    return is_unbounded_;
  }

  /// A node limit that keeps the search to about a second. It does not use the clock, so runs are
  /// reproducible.
  [[nodiscard]] double most_nodes() const {
    constexpr double entries_in_all = 3e5;
    return entries_in_all /
           static_cast<double>(program_.columns.size() + program_.costs.size() + 50);
  }

  /// Runs our own branch and bound. With `keeps_integers`, it branches only where it must, and
  /// leaves the other integers to the back end.
  Stop search(double nodes, bool keeps_integers = false) {
    const NodeSolver solve_node = [&](LinearProgram node) {
      if (!keeps_integers || !node.has_integers()) return solve_relaxation(std::move(node));
      return solve_integer(node, back_ends_, {.deadline = options_.deadline});
    };
    const SearchResult result =
        branch_and_bound(program_, incumbent_, solve_node, options_.deadline, nodes);
    found_by_ = "branch and bound";
    bound_ = std::max(bound_, result.bound);
    is_unbounded_ = result.is_unbounded;
    return result.stop;
  }

  [[nodiscard]] Solution solve_relaxation(LinearProgram program) const {
    program.relax();
    return solve_continuous(program, back_ends_, {.deadline = options_.deadline});
  }

  [[nodiscard]] Outcome kind_of_infeasibility() const {
    LinearProgram without_objective = program_;
    without_objective.drop_objective();
    return solve_relaxation(std::move(without_objective)).has_levels() ? Outcome::integer_infeasible
                                                                       : Outcome::infeasible;
  }

  const LinearProgram& program_;
  const BackEnds& back_ends_;
  const SolveOptions& options_;
  const BackEnd& solver_;
  Incumbent incumbent_;
  double bound_ = -base::infinity;
  bool is_unbounded_ = false;
  std::string_view found_by_;
};

}  // namespace

Solution solve_integer(const LinearProgram& program, const BackEnds& back_ends,
                       const SolveOptions& options) {
  return IntegerSolve(program, back_ends, options).run();
}

}  // namespace forecastle::optimise
