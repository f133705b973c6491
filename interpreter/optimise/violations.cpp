#include "optimise/violations.hpp"

#include <array>
#include <utility>

#include "engine/evaluate/elements.hpp"
#include "optimise/bounds.hpp"

namespace forecastle::optimise {
namespace {

using language::Symbol;

class Violations {
 public:
  Violations(engine::Engine& engine, const Symbol& penalties, Instance& instance)
      : engine_(engine), penalties_(penalties), instance_(instance), matrix_(instance.matrix) {}

  /// The penalty for one type of violation of the symbol, or 0 if that violation is not allowed.
  double penalty_of(const Symbol& symbol, std::string_view type) const {
    const std::array<std::string_view, 2> labels{symbol.name, type};
    std::array<engine::Position, 2> tuple{};
    for (std::size_t d = 0; d < penalties_.rank(); ++d) {
      const Symbol& set = penalties_.axis(d);
      const engine::Members& members = engine::members_of(engine_, set);
      tuple.at(d) = members.position(engine::require_element(engine_, set, labels.at(d), {}));
      if (tuple.at(d) == engine::nowhere) return 0;
    }
    const double penalty = engine::table_of(engine_, penalties_).get(tuple.data());
    if (!(penalty >= 0)) {
      throw base::Fault({}, "{} gives {} the penalty {}, but it must be 0 or more", penalties_.name,
                        base::cite(symbol.name), base::exact_text(penalty));
    }
    return penalty == base::infinity ? 0 : penalty;
  }

  /// Adds the excess columns to the rows. The matrix is rebuilt, since the new entries lie between
  /// the old ones.
  void relax_rows(const Symbol* objective) {
    const std::vector<int> starts = std::exchange(matrix_.row_starts, {0});
    const std::vector<int> columns = std::exchange(matrix_.columns, {});
    const std::vector<double> coefficients = std::exchange(matrix_.coefficients, {});
    std::vector<Penalties> of_row;
    for (const RowBlock& block : instance_.rows) {
      const Symbol& symbol = *block.constraint;
      const bool is_definition = symbol.is(language::SymbolKind::variable);
      const Penalties found{penalty_of(symbol, is_definition ? "Definition" : "Lower"),
                            penalty_of(symbol, is_definition ? "Definition" : "Upper")};
      of_row.insert(of_row.end(), static_cast<std::size_t>(block.count),
                    &symbol == objective ? Penalties() : found);
    }
    of_row.resize(matrix_.row_lower.size());
    for (std::size_t row = 0; row < of_row.size(); ++row) {
      matrix_.columns.insert(matrix_.columns.end(), columns.begin() + starts[row],
                             columns.begin() + starts[row + 1]);
      matrix_.coefficients.insert(matrix_.coefficients.end(), coefficients.begin() + starts[row],
                                  coefficients.begin() + starts[row + 1]);
      if (matrix_.row_lower[row] > -base::infinity) add_excess(row, true, -1, of_row[row].lower);
      if (matrix_.row_upper[row] < base::infinity) add_excess(row, true, 1, of_row[row].upper);
      matrix_.row_starts.push_back(static_cast<int>(matrix_.columns.size()));
    }
  }

  /// Moves each bound that may be violated from its column to a new row.
  void relax_bounds(const ColumnBlock& block) {
    const Symbol& variable = *block.variable;
    const Penalties found{penalty_of(variable, "Lower"), penalty_of(variable, "Upper")};
    if (found.lower == 0 && found.upper == 0) return;
    const bool spares_fixed = may_be_fixed(engine_, variable);
    block.numbers.for_each([&](const engine::Position* /*tuple*/, double number) {
      const auto column = static_cast<std::size_t>(number) - 1;
      const double lower = found.lower > 0 ? matrix_.column_lower[column] : -base::infinity;
      const double upper = found.upper > 0 ? matrix_.column_upper[column] : base::infinity;
      if ((lower == -base::infinity && upper == base::infinity) ||
          (spares_fixed && matrix_.column_lower[column] == matrix_.column_upper[column]))
        return;
      matrix_.add_entry(column, 1);
      if (lower > -base::infinity) {
        matrix_.column_lower[column] = -base::infinity;
        add_excess(column, false, -1, found.lower);
      }
      if (upper < base::infinity) {
        matrix_.column_upper[column] = base::infinity;
        add_excess(column, false, 1, found.upper);
      }
      instance_.end_helper_row({column, false, "range"}, lower, upper);
    });
  }

 private:
  struct Penalties {
    double lower = 0;
    double upper = 0;
  };

  void add_excess(std::size_t origin, bool is_of_row, double sign, double penalty) {
    if (penalty == 0) return;
    const Helper helper{origin, is_of_row, sign > 0 ? "above" : "below"};
    const std::size_t column = instance_.add_helper_column(
        helper, matrix_.maximises ? -base::plain(penalty) : base::plain(penalty), base::infinity,
        false);
    matrix_.add_entry(column, -sign);
    instance_.excesses.push_back({column, sign, helper});
  }

  engine::Engine& engine_;
  const Symbol& penalties_;
  Instance& instance_;
  LinearProgram& matrix_;
};

}  // namespace

void add_violations(engine::Engine& engine, const Symbol& penalties, const Symbol* objective,
                    Instance& instance) {
  instance.has_penalties = true;
  Violations violations(engine, penalties, instance);
  if (objective != nullptr && violations.penalty_of(*objective, "Definition") == base::stored_zero)
    instance.matrix.drop_objective();
  violations.relax_rows(objective);
  for (const ColumnBlock& block : instance.columns) violations.relax_bounds(block);
}

}  // namespace forecastle::optimise
