#include "execute/solve.hpp"

#include <algorithm>
#include <array>

#include "optimise/instance.hpp"
#include "optimise/solvers/coin.hpp"
#include "runtime/assign.hpp"
#include "runtime/elements.hpp"

namespace forecastle {
namespace {

// In the order of Outcome and of Stop.
constexpr std::array program_statuses{"Optimal", "Infeasible", "Unbounded", "NoSolution"};
constexpr std::array solver_statuses{"NormalCompletion", "ResourceInterrupt", "SolverFailure"};

void apply_type(const Symbol& program, const Options& options, LinearProgram& matrix) {
  ProgramForm form = program.program->form;
  if (const std::optional<std::string> type = options.text("type")) {
    const std::optional<ProgramForm> chosen = program_form(*type);
    if (!chosen) throw Fault(options.span("type"), "a program of type {} is not supported", *type);
    form = *chosen;
  }
  if (form == ProgramForm::rmip) std::ranges::fill(matrix.is_integer, 0);
  if (std::ranges::count(matrix.is_integer, 1) > 0)
    throw Fault({}, "integer variables are not supported")
        .with_hint("Type: rmip solves the relaxation");
}

void store_statuses(Engine& engine, const Symbol& program, const Solution& solution) {
  const auto store_state = [&](Suffix suffix, std::string_view label) {
    const Symbol& symbol = *program.suffixes.at(suffix);
    set_scalar(engine, symbol, require_element(engine, *symbol.type.set, label, {}));
  };
  store_state(Suffix::program_status,
              program_statuses.at(static_cast<std::size_t>(solution.outcome)));
  store_state(Suffix::solver_status, solver_statuses.at(static_cast<std::size_t>(solution.stop)));
  set_scalar(engine, *program.suffixes.at(Suffix::objective), solution.objective);
  set_scalar(engine, *program.suffixes.at(Suffix::best_bound), solution.best_bound);
}

}  // namespace

void run_solve(Engine& engine, const Symbol& program, const Options& options, Console& console,
               Span span) {
  const SolveOptions limits{.time_limit = options.number("time_limit", 0).value_or(infinity)};
  const std::optional<std::string> direction = options.text("direction");
  Instance instance = generate(engine, program);
  LinearProgram& matrix = instance.matrix;
  matrix.maximises = direction ? blaming(options.span("direction"),
                                         [&] { return direction_maximises(*direction); })
                               : program.program->maximises;
  apply_type(program, options, matrix);

  const Solution solution = solve_with_coin(matrix, limits);
  if (solution.has_levels()) store_solution(engine, instance, solution);
  store_statuses(engine, program, solution);

  const char* status = program_statuses.at(static_cast<std::size_t>(solution.outcome));
  console.log(fmt::format(
      "{}: {}{} ({}, {})", program.name, status,
      solution.has_levels() ? fmt::format(", objective {:.12g}", solution.objective + 0.0) : "",
      counted(matrix.row_lower.size(), "row", "rows"),
      counted(matrix.costs.size(), "column", "columns")));
  if (solution.has_levels()) return;
  engine.unread_statuses.insert(program.suffixes.at(Suffix::program_status));
  engine.host.warn(
      Fault(span, "the solve of {} found no solution: its status is '{}'", program.name, status));
}

}  // namespace forecastle
