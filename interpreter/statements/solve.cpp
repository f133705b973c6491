#include "statements/solve.hpp"

#include <algorithm>
#include <array>

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "optimise/problem_file.hpp"
#include "optimise/solvers/magnitudes.hpp"
#include "statements/solve_watch.hpp"

namespace forecastle::statements {
namespace {

using base::Fault;

const char* program_status(const optimise::Solution& solution) {
  constexpr std::array names{"Optimal",    "IntegerSolution",   "IntermediateNonOptimal",
                             "Infeasible", "IntegerInfeasible", "Unbounded",
                             "NoSolution"};
  return names.at(static_cast<std::size_t>(solution.outcome));
}

const char* solver_status(const optimise::Solution& solution) {
  constexpr std::array names{"NormalCompletion", "ResourceInterrupt", "UserInterrupt",
                             "IterationInterrupt", "SolverFailure"};
  return names.at(static_cast<std::size_t>(solution.stop));
}

bool maximises(const language::Symbol& program, const engine::Options& options) {
  const std::optional<std::string> direction = options.text("direction");
  if (!direction) return program.program().maximises;
  return base::with_fault_span(options.span("direction"),
                               [&] { return language::direction_maximises(*direction); });
}

/// Reads the option `solver` or `method`. An unknown name only gets a warning, so that AIMMS models
/// which name other solvers still run.
template <class Choice>
Choice choice_of(engine::Engine& engine, const engine::Options& options, std::string_view option,
                 std::optional<Choice> (*named)(std::string_view), std::string_view names) {
  const std::string word = options.word(option).value_or("auto");
  if (const std::optional<Choice> choice = named(word)) return *choice;
  engine.warn_once(Fault(options.span(option), "there is no {} {}, so the option has no effect",
                         option, base::cite(word))
                       .with_hint(fmt::format("use one of: {}", names)));
  return Choice::automatic;
}

void apply_type(const language::Symbol& program, const engine::Options& options,
                optimise::LinearProgram& matrix) {
  language::ProgramForm form = program.program().form;
  if (const std::optional<std::string> type = options.text("type")) {
    const std::optional<language::ProgramForm> chosen = language::program_form(*type);
    if (!chosen) throw Fault(options.span("type"), "a program of type {} is not supported", *type);
    form = *chosen;
  }
  if (form == language::ProgramForm::rmip) matrix.relax();
  if (form == language::ProgramForm::lp && matrix.has_integers()) {
    throw Fault({}, "{} has the Type {}, but also integer variables", program.name,
                matrix.quadratic.empty() ? "lp" : "qp")
        .with_hint("use mip, or rmip to drop the integrality");
  }
  constexpr double rounding = 1e-9;
  for (std::size_t k = 0; k < matrix.is_integer.size(); ++k) {
    if (matrix.is_integer[k] == 0) continue;
    matrix.column_lower[k] = std::ceil(matrix.column_lower[k] - rounding) + 0.0;
    matrix.column_upper[k] = std::floor(matrix.column_upper[k] + rounding);
  }
}

void store_statuses(engine::Engine& engine, const language::Symbol& program,
                    const optimise::Solution& solution) {
  const auto store_state = [&](language::Suffix suffix, std::string_view label) {
    const language::Symbol& symbol = *program.suffixes().at(suffix);
    engine::set_scalar(engine, symbol,
                       engine::require_element(engine, *symbol.type.set, label, {}));
  };
  store_state(language::Suffix::program_status, program_status(solution));
  store_state(language::Suffix::solver_status, solver_status(solution));
  engine::set_scalar(engine, *program.suffixes().at(language::Suffix::objective),
                     solution.objective);
  engine::set_scalar(engine, *program.suffixes().at(language::Suffix::best_bound),
                     solution.best_bound);
}

std::string size_text(const optimise::LinearProgram& matrix) {
  const auto integers = std::ranges::count(matrix.is_integer, 1);
  return fmt::format("{}, {}{}", base::counted(matrix.row_lower.size(), "row", "rows"),
                     base::counted(matrix.costs.size(), "column", "columns"),
                     integers > 0 ? fmt::format(", {} integer", integers) : "");
}

std::string result_text(const optimise::LinearProgram& matrix, const optimise::Solution& solution) {
  std::string text = program_status(solution);
  if (solution.has_levels()) text += fmt::format(", objective {:.12g}", solution.objective + 0.0);
  if (solution.has_levels() && solution.best_bound != solution.objective)
    text += fmt::format(", bound {:.12g}", solution.best_bound + 0.0);
  if (solution.has_levels() && matrix.has_integers())
    text += ", gap " + gap_text(solution.objective, solution.best_bound);
  if (solution.stop != optimise::Stop::finished)
    text += fmt::format(", after a {}", solver_status(solution));
  return fmt::format("{} ({}){}{}", text, size_text(matrix),
                     solution.found_by.empty() ? "" : " by ", solution.found_by);
}

/// A hint on why no answer passed verification, based on the range of the coefficients.
std::string failure_hint(engine::Engine& engine, const optimise::Instance& instance) {
  constexpr double suspect_spread = 1e4;
  const optimise::WidestRow widest = optimise::widest_row(instance.matrix);
  const optimise::Magnitudes costs = optimise::cost_magnitudes(instance.matrix);
  if (widest.spread >= suspect_spread) {
    const Fault explanation = optimise::describe_coefficient_range(engine, instance, widest.row);
    return fmt::format("{}; {}", explanation.what(), explanation.hint);
  }
  if (costs.spread() >= suspect_spread)
    return fmt::format("the costs run from {:g} to {:g}", costs.smallest, costs.largest);
  return "choose units that bring the model's numbers nearer to 1, or try the other solver";
}

}  // namespace

Solving::Solving(SolveSettings settings, base::Console& console)
    : settings_(std::move(settings)), console_(console) {
  if (optimise::solver_named(settings_.solver) == optimise::SolverChoice::highs)
    solver_.back_ends_for(
        optimise::SolverChoice::highs);  // fails now, and not after an hour's forecasts
}

optimise::SolveOptions Solving::solve_options(engine::Engine& engine,
                                              const engine::Options& options) const {
  const optimise::SolverChoice own =
      choice_of(engine, options, "solver", optimise::solver_named, optimise::solver_names);
  const optimise::SolverChoice given =
      optimise::solver_named(settings_.solver).value_or(optimise::SolverChoice::automatic);
  const double gap = options.number("mip_relative_optimality_tolerance", 0, 1).value_or(0);
  return {.relative_gap = settings_.relative_gap.value_or(gap),
          .solver = given != optimise::SolverChoice::automatic ? given : own,
          .method =
              choice_of(engine, options, "method", optimise::method_named, optimise::method_names)};
}

void Solving::run(
    engine::Engine& engine, const language::Symbol& program, const engine::Options& options,
    base::Span span,
    const std::function<void(const optimise::Instance&, const optimise::Solution&)>& on_solved) {
  const double seconds =
      settings_.time_limit.value_or(options.number("time_limit", 0).value_or(base::infinity));
  const bool starts_warm = !base::is_one_of(options.word("warm_start").value_or("1"), "0 off no");
  optimise::SolveOptions chosen = solve_options(engine, options);
  optimise::Instance instance = optimise::generate(engine, program, maximises(program, options));
  apply_type(program, options, instance.matrix);
  if (!settings_.problem_file.empty())
    optimise::write_problem(instance.matrix, optimise::names_of(engine, instance), program.name,
                            settings_.problem_file);
  if (!settings_.solves) {
    has_skipped_ = true;
    console_.log(
        fmt::format("{}: generated, not solved ({})", program.name, size_text(instance.matrix)));
    return;
  }
  warn_of_spread(engine, program, instance, span);
  const optimise::LinearProgram& matrix = instance.matrix;
  if (starts_warm && matrix.has_integers())
    chosen.first_levels = optimise::current_levels(engine, instance);
  if (starts_warm && !matrix.has_integers())
    chosen.basis = bases_[&program].basis_for(engine, instance);
  optimise::Solution solution;
  {
    SolveWatch watch(settings_, console_, program.name, matrix.maximises ? -1 : 1);
    chosen.deadline = optimise::Deadline(seconds, watch.interrupt(engine));
    chosen.progress = watch.progress();
    solution = solver_.solve(matrix, chosen);
  }
  if (solution.has_levels()) optimise::store_solution(engine, instance, solution);
  if (starts_warm && !solution.basis.empty())
    bases_[&program] = optimise::NamedBasis(engine, instance, solution.basis);
  store_statuses(engine, program, solution);
  console_.log(fmt::format("{}: {}", program.name, result_text(matrix, solution)));
  on_solved(instance, solution);
  engine.throw_if_cancelled();
  if (!solution.has_levels())
    return warn_of_failure(engine, program, instance, solution, chosen, span);
  if (solution.stop != optimise::Stop::failure) return;
  engine.warn_once(Fault(span, "the solution of {} holds every constraint, but may not be the best",
                         program.name)
                       .with_hint(failure_hint(engine, instance)));
}

void Solving::warn_of_spread(engine::Engine& engine, const language::Symbol& program,
                             const optimise::Instance& instance, base::Span span) {
  // At this ratio, a solver's usual tolerance of 1e-7 on one column is a whole unit of another.
  constexpr double troublesome_spread = 1e7;
  const optimise::WidestRow widest = optimise::widest_row(instance.matrix);
  if (widest.spread < troublesome_spread || !warned_of_spread_.insert(&program).second) return;
  const Fault explanation = optimise::describe_coefficient_range(engine, instance, widest.row);
  engine.warn_once(Fault(explanation.span.empty() ? span : explanation.span,
                         "{}, a range that solvers handle badly", explanation.what())
                       .with_hint(explanation.hint));
}

// The conflict is searched for only once for each statement. The search costs many solves, and a
// loop may be probing for feasibility.
void Solving::warn_of_failure(engine::Engine& engine, const language::Symbol& program,
                              const optimise::Instance& instance,
                              const optimise::Solution& solution,
                              const optimise::SolveOptions& options, base::Span span) {
  constexpr double search_seconds = 10;
  constexpr std::size_t most_lines = 20;
  engine.unread_statuses.insert(program.suffixes().at(language::Suffix::program_status));
  Fault warning(span, "the solve of {} found no solution: its status is '{}'", program.name,
                program_status(solution));
  if (solution.outcome == optimise::Outcome::unbounded)
    warning.hint =
        "some variable improves the objective without limit; one without a Range is free";
  if (solution.stop == optimise::Stop::failure) warning.hint = failure_hint(engine, instance);
  if (solution.is_infeasible() && !engine.has_warned(span)) {
    const SolveWatch watch(settings_, console_, program.name + ", looking for the conflict");
    const optimise::Deadline deadline(std::min(search_seconds, options.deadline.seconds_left()),
                                      watch.interrupt(engine));
    const optimise::Conflict conflict = optimise::find_conflict(
        solver_, instance.matrix, {.deadline = deadline, .solver = options.solver});
    std::vector<std::string> lines = optimise::describe_conflict(engine, instance, conflict);
    const std::size_t count = lines.size();
    lines.resize(std::min(count, most_lines));
    if (count > most_lines) lines.push_back(fmt::format("and {} more", count - most_lines));
    lines.insert(
        lines.begin(),
        fmt::format(
            "these cannot all hold{}{}:",
            solution.outcome == optimise::Outcome::integer_infeasible ? " in whole numbers" : "",
            conflict.is_minimal ? "" : " (the search for a smaller conflict was cut short)"));
    warning.hint = base::join(lines, "\n          ");
  }
  engine.warn_once(warning);
}

}  // namespace forecastle::statements
