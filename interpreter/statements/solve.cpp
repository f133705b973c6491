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

const char* program_status(const Solution& solution) {
  constexpr std::array names{"Optimal",    "IntegerSolution",   "IntermediateNonOptimal",
                             "Infeasible", "IntegerInfeasible", "Unbounded",
                             "NoSolution"};
  return names.at(static_cast<std::size_t>(solution.outcome));
}

const char* solver_status(const Solution& solution) {
  constexpr std::array names{"NormalCompletion", "ResourceInterrupt", "UserInterrupt",
                             "IterationInterrupt", "SolverFailure"};
  return names.at(static_cast<std::size_t>(solution.stop));
}

bool maximises(const Symbol& program, const Options& options) {
  const std::optional<std::string> direction = options.text("direction");
  if (!direction) return program.program().maximises;
  return with_fault_span(options.span("direction"),
                         [&] { return direction_maximises(*direction); });
}

/// AIMMS models name solvers and methods that we lack, and still run.
template <class Choice>
Choice choice_of(Engine& engine, const Options& options, std::string_view option,
                 std::optional<Choice> (*named)(std::string_view), std::string_view names) {
  const std::string word = options.word(option).value_or("auto");
  if (const std::optional<Choice> choice = named(word)) return *choice;
  engine.warn_once(Fault(options.span(option), "there is no {} {}, so the option has no effect",
                         option, cite(word))
                       .with_hint(fmt::format("use one of: {}", names)));
  return Choice::automatic;
}

void apply_type(const Symbol& program, const Options& options, LinearProgram& matrix) {
  ProgramForm form = program.program().form;
  if (const std::optional<std::string> type = options.text("type")) {
    const std::optional<ProgramForm> chosen = program_form(*type);
    if (!chosen) throw Fault(options.span("type"), "a program of type {} is not supported", *type);
    form = *chosen;
  }
  if (form == ProgramForm::rmip) matrix.relax();
  if (form == ProgramForm::lp && matrix.has_integers()) {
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

void store_statuses(Engine& engine, const Symbol& program, const Solution& solution) {
  const auto store_state = [&](Suffix suffix, std::string_view label) {
    const Symbol& symbol = *program.suffixes().at(suffix);
    set_scalar(engine, symbol, require_element(engine, *symbol.type.set, label, {}));
  };
  store_state(Suffix::program_status, program_status(solution));
  store_state(Suffix::solver_status, solver_status(solution));
  set_scalar(engine, *program.suffixes().at(Suffix::objective), solution.objective);
  set_scalar(engine, *program.suffixes().at(Suffix::best_bound), solution.best_bound);
}

std::string size_text(const LinearProgram& matrix) {
  const auto integers = std::ranges::count(matrix.is_integer, 1);
  return fmt::format("{}, {}{}", counted(matrix.row_lower.size(), "row", "rows"),
                     counted(matrix.costs.size(), "column", "columns"),
                     integers > 0 ? fmt::format(", {} integer", integers) : "");
}

std::string result_text(const LinearProgram& matrix, const Solution& solution) {
  std::string text = program_status(solution);
  if (solution.has_levels()) text += fmt::format(", objective {:.12g}", solution.objective + 0.0);
  if (solution.has_levels() && solution.best_bound != solution.objective)
    text += fmt::format(", bound {:.12g}", solution.best_bound + 0.0);
  if (solution.has_levels() && matrix.has_integers())
    text += ", gap " + gap_text(solution.objective, solution.best_bound);
  if (solution.stop != Stop::finished) text += fmt::format(", after a {}", solver_status(solution));
  return fmt::format("{} ({}){}{}", text, size_text(matrix),
                     solution.found_by.empty() ? "" : " by ", solution.found_by);
}

/// Says why no answer passed the check, as far as the coefficients show.
std::string failure_hint(Engine& engine, const Instance& instance) {
  constexpr double suspect_spread = 1e4;
  const WidestRow widest = widest_row(instance.matrix);
  const Magnitudes costs = cost_magnitudes(instance.matrix);
  if (widest.spread >= suspect_spread) {
    const Fault blame = blame_spread(engine, instance, widest.row);
    return fmt::format("{}; {}", blame.what(), blame.hint);
  }
  if (costs.spread() >= suspect_spread)
    return fmt::format("the costs run from {:g} to {:g}", costs.smallest, costs.largest);
  return "choose units that bring the model's numbers nearer to 1, or try the other solver";
}

}  // namespace

Solving::Solving(SolveSettings settings, Console& console)
    : settings_(std::move(settings)), console_(console) {
  if (solver_named(settings_.solver) == SolverChoice::highs)
    solver_.back_ends_for(SolverChoice::highs);  // fails now, and not after an hour's forecasts
}

SolveOptions Solving::solve_options(Engine& engine, const Options& options) const {
  const SolverChoice own = choice_of(engine, options, "solver", solver_named, solver_names);
  const SolverChoice given = solver_named(settings_.solver).value_or(SolverChoice::automatic);
  const double gap = options.number("mip_relative_optimality_tolerance", 0, 1).value_or(0);
  return {.relative_gap = settings_.relative_gap.value_or(gap),
          .solver = given != SolverChoice::automatic ? given : own,
          .method = choice_of(engine, options, "method", method_named, method_names)};
}

void Solving::run(Engine& engine, const Symbol& program, const Options& options, Span span,
                  const std::function<void(const Instance&, const Solution&)>& on_solved) {
  const double seconds =
      settings_.time_limit.value_or(options.number("time_limit", 0).value_or(infinity));
  const bool starts_warm = !is_one_of(options.word("warm_start").value_or("1"), "0 off no");
  SolveOptions chosen = solve_options(engine, options);
  Instance instance = generate(engine, program, maximises(program, options));
  apply_type(program, options, instance.matrix);
  if (!settings_.problem_file.empty())
    write_problem(instance.matrix, names_of(engine, instance), program.name,
                  settings_.problem_file);
  if (!settings_.solves) {
    has_skipped_ = true;
    console_.log(
        fmt::format("{}: generated, not solved ({})", program.name, size_text(instance.matrix)));
    return;
  }
  warn_of_spread(engine, program, instance, span);
  const LinearProgram& matrix = instance.matrix;
  if (starts_warm && matrix.has_integers()) chosen.first_levels = current_levels(engine, instance);
  if (starts_warm && !matrix.has_integers())
    chosen.basis = bases_[&program].basis_for(engine, instance);
  Solution solution;
  {
    SolveWatch watch(settings_, console_, program.name, matrix.maximises ? -1 : 1);
    chosen.deadline = Deadline(seconds, watch.interrupt(engine));
    chosen.progress = watch.progress();
    solution = solver_.solve(matrix, chosen);
  }
  if (solution.has_levels()) store_solution(engine, instance, solution);
  if (starts_warm && !solution.basis.empty())
    bases_[&program] = NamedBasis(engine, instance, solution.basis);
  store_statuses(engine, program, solution);
  console_.log(fmt::format("{}: {}", program.name, result_text(matrix, solution)));
  on_solved(instance, solution);
  engine.throw_if_cancelled();
  if (!solution.has_levels())
    return warn_of_failure(engine, program, instance, solution, chosen, span);
  if (solution.stop != Stop::failure) return;
  engine.warn_once(Fault(span, "the solution of {} holds every constraint, but may not be the best",
                         program.name)
                       .with_hint(failure_hint(engine, instance)));
}

void Solving::warn_of_spread(Engine& engine, const Symbol& program, const Instance& instance,
                             Span span) {
  // From here on, a solver's usual tolerance of 1e-7 on one column is a whole unit of another.
  constexpr double troublesome_spread = 1e7;
  const WidestRow widest = widest_row(instance.matrix);
  if (widest.spread < troublesome_spread || !warned_of_spread_.insert(&program).second) return;
  const Fault blame = blame_spread(engine, instance, widest.row);
  engine.warn_once(Fault(blame.span.empty() ? span : blame.span,
                         "{}, a range that solvers handle badly", blame.what())
                       .with_hint(blame.hint));
}

// A loop that probes for feasibility gets the explanation once, since it costs many solves.
void Solving::warn_of_failure(Engine& engine, const Symbol& program, const Instance& instance,
                              const Solution& solution, const SolveOptions& options, Span span) {
  constexpr double search_seconds = 10;
  constexpr std::size_t most_lines = 20;
  engine.unread_statuses.insert(program.suffixes().at(Suffix::program_status));
  Fault warning(span, "the solve of {} found no solution: its status is '{}'", program.name,
                program_status(solution));
  if (solution.outcome == Outcome::unbounded)
    warning.hint = "some variable improves the objective without end; one without a Range is free";
  if (solution.stop == Stop::failure) warning.hint = failure_hint(engine, instance);
  if (solution.is_infeasible() && !engine.has_warned(span)) {
    const SolveWatch watch(settings_, console_, program.name + ", looking for the conflict");
    const Deadline deadline(std::min(search_seconds, options.deadline.seconds_left()),
                            watch.interrupt(engine));
    const Conflict conflict =
        find_conflict(solver_, instance.matrix, {.deadline = deadline, .solver = options.solver});
    std::vector<std::string> lines = describe_conflict(engine, instance, conflict);
    const std::size_t count = lines.size();
    lines.resize(std::min(count, most_lines));
    if (count > most_lines) lines.push_back(fmt::format("and {} more", count - most_lines));
    lines.insert(
        lines.begin(),
        fmt::format("these cannot all hold{}{}:",
                    solution.outcome == Outcome::integer_infeasible ? " in whole numbers" : "",
                    conflict.is_minimal ? "" : " (the search for fewer of them was cut short)"));
    warning.hint = join(lines, "\n          ");
  }
  engine.warn_once(warning);
}

}  // namespace forecastle::statements
