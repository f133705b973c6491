#include "engine/statements/solve.hpp"

#include <algorithm>
#include <array>

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "optimise/problem_file.hpp"

namespace forecastle::engine::statements {
namespace {

const char* program_status(const Solution& solution) {
  constexpr std::array names{"Optimal",           "IntegerSolution", "Infeasible",
                             "IntegerInfeasible", "Unbounded",       "NoSolution"};
  return names.at(static_cast<std::size_t>(solution.outcome));
}

const char* solver_status(const Solution& solution) {
  constexpr std::array names{"NormalCompletion", "ResourceInterrupt", "UserInterrupt",
                             "SolverFailure"};
  return names.at(static_cast<std::size_t>(solution.stop));
}

void apply_options(const Symbol& program, const Options& options, LinearProgram& matrix) {
  const std::optional<std::string> direction = options.text("direction");
  matrix.maximises = direction ? with_fault_span(options.span("direction"),
                                                 [&] { return direction_maximises(*direction); })
                               : program.program().maximises;
  ProgramForm form = program.program().form;
  if (const std::optional<std::string> type = options.text("type")) {
    const std::optional<ProgramForm> chosen = program_form(*type);
    if (!chosen) throw Fault(options.span("type"), "a program of type {} is not supported", *type);
    form = *chosen;
  }
  if (form == ProgramForm::rmip) std::ranges::fill(matrix.is_integer, 0);
  if (form == ProgramForm::lp && matrix.has_integers()) {
    throw Fault({}, "{} has the Type lp, but also integer variables", program.name)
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

std::string result_text(const Solution& solution) {
  std::string text = program_status(solution);
  if (solution.has_levels()) text += fmt::format(", objective {:.12g}", solution.objective + 0.0);
  if (solution.has_levels() && solution.best_bound != solution.objective)
    text += fmt::format(", bound {:.12g}", solution.best_bound);
  return solution.stop == Stop::finished
             ? text
             : fmt::format("{}, after a {}", text, solver_status(solution));
}

/// Marks the time in which an interrupt stops a solver, and not the run.
class Interruptible {
 public:
  explicit Interruptible(SolveInterrupt* interrupt) : interrupt_(interrupt) {
    if (interrupt_ != nullptr) interrupt_->is_solving = true;
  }
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible() {
    if (interrupt_ == nullptr) return;
    interrupt_->is_solving = false;
    interrupt_->is_requested = false;
  }

  [[nodiscard]] const std::atomic<bool>* flag(const Engine& engine) const {
    return interrupt_ != nullptr ? &interrupt_->is_requested : &engine.is_cancelled;
  }

 private:
  SolveInterrupt* interrupt_;
};

}  // namespace

Solving::Solving(SolveSettings settings, Console& console)
    : settings_(std::move(settings)),
      console_(console),
      solver_(settings_.solver == "highs" ? make_highs_solver() : make_coin_solver()) {}

void Solving::run(Engine& engine, const Symbol& program, const Options& options, Span span,
                  const std::function<void(const Instance&, const Solution&)>& on_solved) {
  const double time_limit = options.number("time_limit", 0).value_or(infinity);
  const double gap = options.number("mip_relative_optimality_tolerance", 0, 1).value_or(0);
  Instance instance = generate(engine, program);
  apply_options(program, options, instance.matrix);
  if (!settings_.problem_file.empty())
    write_problem(instance.matrix, names_of(engine, instance), program.name,
                  settings_.problem_file);
  if (!settings_.solves) {
    has_skipped_ = true;
    console_.log(
        fmt::format("{}: generated, not solved ({})", program.name, size_text(instance.matrix)));
    return;
  }
  const Solution solution = solver_->solve(
      instance.matrix, {time_limit, gap, Interruptible(settings_.interrupt).flag(engine)});
  if (solution.has_levels()) store_solution(engine, instance, solution);
  store_statuses(engine, program, solution);
  console_.log(
      fmt::format("{}: {} ({})", program.name, result_text(solution), size_text(instance.matrix)));
  on_solved(instance, solution);
  engine.throw_if_cancelled();
  if (!solution.has_levels()) warn_of_failure(engine, program, instance, solution, span);
}

// A loop that probes for feasibility gets the explanation once, since it costs many solves.
void Solving::warn_of_failure(Engine& engine, const Symbol& program, const Instance& instance,
                              const Solution& solution, Span span) {
  constexpr double search_seconds = 10;
  constexpr std::size_t most_lines = 20;
  engine.unread_statuses.insert(program.suffixes().at(Suffix::program_status));
  Fault warning(span, "the solve of {} found no solution: its status is '{}'", program.name,
                program_status(solution));
  if (solution.outcome == Outcome::unbounded)
    warning.hint = "some variable improves the objective without end; one without a Range is free";
  if (solution.is_infeasible() && !engine.has_warned(span)) {
    const Conflict conflict =
        find_conflict(*solver_, instance.matrix,
                      {.time_limit = search_seconds,
                       .interrupt = Interruptible(settings_.interrupt).flag(engine)});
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

}  // namespace forecastle::engine::statements
