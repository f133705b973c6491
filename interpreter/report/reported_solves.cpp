// Reports a row for each solve, and the binding constraints of each solve statement's last
// solution.
#include "engine/evaluate/elements.hpp"
#include "optimise/solvers/verification.hpp"
#include "report/model_report.hpp"
#include "statements/solve_watch.hpp"

namespace forecastle::report {
namespace {

struct BindingRow {
  int row = 0;
  double price = 0;
  double limit = 0;
};

/// The binding rows of a constraint, largest absolute shadow price first. An equation is always
/// binding, so it is listed only if its shadow price is not 0.
std::vector<BindingRow> binding_rows(const optimise::RowBlock& block,
                                     const optimise::LinearProgram& matrix,
                                     const optimise::Solution& solution) {
  constexpr double tolerance = 1e-7;
  std::vector<BindingRow> found;
  for (int row = block.first; row < block.first + block.count; ++row) {
    const auto k = static_cast<std::size_t>(row);
    const double sum = optimise::row_level(matrix, k, solution.levels);
    double scale = 1;
    for (const std::size_t entry : matrix.entries_of(k))
      scale = std::max(
          scale, std::abs(matrix.coefficients[entry] * solution.levels[matrix.column_at(entry)]));
    const double lower = matrix.row_lower[k];
    const double upper = matrix.row_upper[k];
    const double limit = sum - lower < upper - sum ? lower : upper;
    const double price = k < solution.shadow_prices.size() ? solution.shadow_prices[k] : 0;
    const bool has_price = std::abs(price) > tolerance * tolerance;
    if (has_price || (lower < upper && std::abs(sum - limit) <= tolerance * scale))
      found.push_back({row, has_price ? price : 0, limit});
  }
  std::ranges::stable_sort(found, std::greater(),
                           [](const BindingRow& one) { return std::abs(one.price); });
  return found;
}

void list_binding_rows(engine::Engine& engine, const optimise::RowBlock& block,
                       std::span<const BindingRow> rows, ReportTable& table) {
  constexpr std::size_t most_of_one_constraint = 1000;
  table.row_count += rows.size();
  for (const auto& [row, price, limit] :
       rows.first(std::min(rows.size(), most_of_one_constraint))) {
    std::vector<std::string> labels;
    for (std::size_t d = 0; d < block.positions.size(); ++d) {
      const language::Symbol& set = block.constraint->axis(d);
      labels.push_back(engine::label_of(
          engine, set,
          engine::members_of(engine, set)
              .element(block.positions[d][static_cast<std::size_t>(row - block.first)])));
    }
    table.rows.push_back({block.constraint->name, base::join(labels, ", "), limit, price});
  }
}

}  // namespace

void ModelReport::solved(const statements::RunPlace& run_place, const language::Symbol& program,
                         const optimise::Instance& instance, const optimise::Solution& solution) {
  constexpr auto plan = ReportTable::Part::plan;
  const optimise::LinearProgram& matrix = instance.matrix;
  Site& site = visit(run_place.span.data());
  if (solves_ == nullptr)
    solves_ = &report_.tables.emplace_back(ReportTable{
        plan,
        "Solves",
        "",
        {"Program", "At", "Status", "Objective", "Gap", "Rows", "Columns", "Integer columns"},
        2});
  engine::Engine& engine = run_place.engine;
  const language::Symbol& status = *program.suffixes().at(language::Suffix::program_status);
  if (solves_->admits_row())
    solves_->rows.push_back(
        {program.name, site.when(run_place),
         engine::label_of(engine, *status.type.set, engine.store[status].table->scalar()),
         solution.objective,
         matrix.has_integers() && solution.has_levels()
             ? ReportTable::Value(statements::gap_text(solution.objective, solution.best_bound))
             : "",
         static_cast<double>(matrix.row_count()), static_cast<double>(matrix.column_count()),
         static_cast<double>(std::ranges::count(matrix.is_integer, 1))});
  lacks_solution_ = !solution.has_levels();
  if (lacks_solution_) return;
  if (site.visits == 1 || quantities_.is_empty()) quantities_.learn(engine, instance);
  while (site.tables.size() < 2) site.tables.push_back(&report_.tables.emplace_back());
  const std::string when =
      site.when(run_place).empty()
          ? ""
          : fmt::format("In the last solve with a solution ({}). ", site.when(run_place));
  ReportTable& summary =
      *site.tables[0] = {plan,
                         "What limits " + program.name,
                         when +
                             "A shadow price is the change in the objective when a constraint's "
                             "right-hand side rises by one" +
                             (matrix.has_integers() ? ", with the integer variables fixed." : "."),
                         {"Constraint", "Rows", "Binding", "Largest shadow price"},
                         1};
  ReportTable& details =
      *site.tables[1] = {plan,
                         "Binding constraints of " + program.name,
                         when +
                             "The rows with the largest shadow prices come first. Variables count "
                             "on the left-hand side, and constants on the right.",
                         {"Constraint", "For", "Right-hand side", "Shadow price"},
                         2};
  for (const optimise::RowBlock& block : instance.rows) {
    if (!block.constraint->is(language::SymbolKind::constraint)) continue;
    const std::vector<BindingRow> rows = binding_rows(block, matrix, solution);
    summary.admits_row();
    summary.rows.push_back({block.constraint->name, static_cast<double>(block.count),
                            static_cast<double>(rows.size()), rows.empty() ? 0 : rows[0].price});
    list_binding_rows(engine, block, rows, details);
  }
}

}  // namespace forecastle::report
