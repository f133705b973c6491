#include "optimise/logical_conditions.hpp"

#include <algorithm>

#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "optimise/naming.hpp"

namespace forecastle::optimise {
namespace {

/// The rank of each column when the variables are ordered by declaration, and each variable's
/// tuples by the order of its sets.
std::vector<double> natural_order(const Instance& instance) {
  std::vector<double> places(instance.matrix.costs.size());
  double next = 0;
  for (const ColumnBlock& block : instance.columns) {
    std::map<std::vector<engine::Position>, double> numbers;
    block.numbers.for_each([&](const engine::Position* tuple, double number) {
      numbers[{tuple, tuple + block.variable->rank()}] = number;
    });
    for (const auto& [tuple, number] : numbers)
      places[static_cast<std::size_t>(number) - 1] = ++next;
  }
  return places;
}

/// The columns of the referenced variable, or null if it is a constant in this program.
ColumnBlock* block_for(const LinearTerms& terms, const language::Expr& reference) {
  if (reference.symbol()->variable().is_inline)
    throw base::Fault(reference.span,
                      "{} is Inline, and so has no column for a condition to apply to",
                      base::cite(reference.symbol()->name));
  return terms.block_of(*reference.symbol());
}

}  // namespace

LogicalConditions::LogicalConditions(engine::Engine& engine, LinearTerms& terms, Instance& instance)
    : engine_(engine), terms_(terms), instance_(instance) {
  for (const RowBlock& block : instance.rows) {
    const language::ConstraintTraits& constraint = block.constraint->constraint();
    if (constraint.sos_type != 0 && constraint.sos_weights.empty()) read_unweighted(block);
    if (!constraint.activation && constraint.sos_weights.empty()) continue;
    for_each_row(engine, block, [&](const engine::Frame& tuples, const int* rows) {
      const engine::Scratch::Mark mark(engine.scratch);
      if (constraint.activation) read_activation(block, tuples, rows);
      for (const language::SosWeight& weights : constraint.sos_weights)
        read_weights(block, weights, tuples, rows);
    });
  }
}

void LogicalConditions::read_activation(const RowBlock& block, const engine::Frame& tuples,
                                        const int* rows) {
  const auto& [variable, value] = *block.constraint->constraint().activation;
  if (terms_.has_unknowns(value))
    throw base::Fault(value.span, "the right side of an ActivatingCondition cannot hold variables");
  const double* values = engine::evaluate_column(engine_, value, tuples);
  const double* levels = engine::evaluate_column(engine_, variable, tuples);
  std::vector<double> columns(tuples.size);  // plus 1, or 0 where the variable is a constant
  if (ColumnBlock* switches = block_for(terms_, variable)) {
    const auto [inside, cells] = engine::locate(engine_, variable, tuples, engine::Access::read);
    const double* numbers = terms_.columns_of(*switches, cells);
    for (std::size_t k = 0; k < cells.size; ++k) columns[inside.origin(k)] = numbers[k];
  }
  LinearProgram& matrix = instance_.matrix;
  for (std::size_t k = 0; k < tuples.size; ++k) {
    const auto row = static_cast<std::size_t>(rows[k]);
    if (base::plain(values[k]) != 0 && values[k] != 1) {
      throw base::Fault(value.span, "{} is switched on by the value {}, which is not 0 or 1",
                        engine::cell_text(engine_, block.constraint->name, tuples, k),
                        base::exact_text(values[k]));
    }
    if (columns[k] > 0) {
      matrix.indicators.push_back({row, static_cast<std::size_t>(columns[k]) - 1, values[k] == 1});
    } else if (base::plain(levels[k]) != base::plain(values[k])) {
      matrix.row_lower[row] = -base::infinity;
      matrix.row_upper[row] = base::infinity;
    }
  }
}

void LogicalConditions::read_weights(const RowBlock& block, const language::SosWeight& weights,
                                     const engine::Frame& tuples, const int* rows) {
  ColumnBlock* members = block_for(terms_, weights.variable);
  if (members == nullptr) return;
  engine::for_each_batch(engine_, weights.domain, tuples, [&](const engine::Selection& batch) {
    const engine::Scratch::Mark mark(engine_.scratch);
    const engine::Selection weighted = engine::rows_where(engine_, weights.weight, batch);
    const double* values = engine::evaluate_column(engine_, weights.weight, weighted.frame);
    const auto [inside, cells] =
        engine::locate(engine_, weights.variable, weighted.frame, engine::Access::read);
    const double* numbers = terms_.columns_of(*members, cells);
    for (std::size_t k = 0; k < cells.size; ++k) {
      OrderedSet& set = sets_[static_cast<std::size_t>(rows[weighted.origin(inside.origin(k))])];
      set.type = block.constraint->constraint().sos_type;
      set.members.emplace_back(values[inside.origin(k)], static_cast<std::size_t>(numbers[k]) - 1);
    }
  });
}

void LogicalConditions::read_unweighted(const RowBlock& block) {
  const LinearProgram& matrix = instance_.matrix;
  if (natural_order_.empty()) natural_order_ = natural_order(instance_);
  for (int number = block.first; number < block.first + block.count; ++number) {
    const auto row = static_cast<std::size_t>(number);
    OrderedSet& set = sets_[row] = {block.constraint->constraint().sos_type};
    for (const std::size_t entry : matrix.entries_of(row))
      set.members.emplace_back(natural_order_[matrix.column_at(entry)], matrix.column_at(entry));
  }
}

std::size_t LogicalConditions::add_switch(std::size_t column) {
  LinearProgram& matrix = instance_.matrix;
  const std::size_t is_on = instance_.add_helper_column({column, false, "is_on"}, 0, 1, true);
  matrix.add_entry(column, 1);
  // A side that the column's own bound already enforces needs no big M.
  const std::size_t row = instance_.end_helper_row(
      {column, false, "off"}, matrix.column_lower[column] < 0 ? 0 : -base::infinity,
      matrix.column_upper[column] > 0 ? 0 : base::infinity);
  matrix.indicators.push_back({row, is_on, false});
  return is_on;
}

void LogicalConditions::add_semi_continuous(const SemiContinuous& range) {
  const bool is_positive = range.lower > 0;
  const std::size_t is_on = add_switch(range.column);
  instance_.matrix.add_entry(range.column, 1);
  instance_.matrix.add_entry(is_on, is_positive ? -range.lower : -range.upper);
  instance_.end_helper_row({range.column, false, "on"}, is_positive ? 0 : -base::infinity,
                           is_positive ? base::infinity : 0);
}

// SOS1 gets a binary for each member, and SOS2 one for each pair of neighbours. Exactly one of the
// binaries is 1.
void LogicalConditions::add_ordered_set(std::size_t row, OrderedSet& set) {
  LinearProgram& matrix = instance_.matrix;
  auto& members = set.members;
  std::ranges::sort(members);
  const auto twin =
      std::ranges::adjacent_find(members, {}, [](const auto& one) { return one.first; });
  if (twin != members.end()) {
    const Names names = names_of(engine_, instance_);
    throw base::Fault(instance_.block_of_row(row)->constraint->span,
                      "{} and {} have the same SosWeight in {}, so their order is not known",
                      names.columns[twin->second], names.columns[(twin + 1)->second],
                      names.rows[row]);
  }
  if (members.size() <= static_cast<std::size_t>(set.type)) return;
  std::vector<std::size_t> choices;
  for (std::size_t k = 0; k < members.size(); ++k) {
    const std::size_t is_on = add_switch(members[k].second);
    if (set.type == 1) {
      choices.push_back(is_on);
      continue;
    }
    matrix.add_entry(is_on, 1);
    if (k > 0) matrix.add_entry(choices.back(), -1);
    if (k + 1 < members.size()) {
      choices.push_back(
          instance_.add_helper_column({members[k].second, false, "is_first"}, 0, 1, true));
      matrix.add_entry(choices.back(), -1);
    }
    instance_.end_helper_row({members[k].second, false, "in_pair"}, 0, 0);
  }
  for (const std::size_t choice : choices) matrix.add_entry(choice, 1);
  instance_.end_helper_row({row, true, "choice"}, 1, 1);
}

void LogicalConditions::add_ordered_sets() {
  const LinearProgram& matrix = instance_.matrix;
  for (const auto& [row, column, value] : matrix.indicators) {
    if (matrix.is_integer[column] != 0 && matrix.column_lower[column] > -1 &&
        matrix.column_upper[column] < 2)
      continue;
    throw base::Fault(
        instance_.block_of_row(row)->constraint->constraint().activation->variable.span,
        "{} switches a constraint, so it must be binary",
        names_of(engine_, instance_).columns[column]);
  }
  for (auto& [row, set] : sets_) add_ordered_set(row, set);
}

}  // namespace forecastle::optimise
