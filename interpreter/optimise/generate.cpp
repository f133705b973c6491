// From a MathematicalProgram and the current data to a sparse matrix.
#include <algorithm>
#include <numeric>

#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "optimise/bad_numbers.hpp"
#include "optimise/bounds.hpp"
#include "optimise/logical_conditions.hpp"
#include "optimise/suspect_programs.hpp"
#include "optimise/violations.hpp"

namespace forecastle::optimise {
namespace {

using language::Symbol;

/// The identifiers that a set of names holds, in the order of their declarations.
std::vector<const Symbol*> named_symbols(engine::Engine& engine, const language::Expr& names) {
  std::vector<const Symbol*> symbols;
  for (const double element : engine::evaluate_set(engine, names, {})->list()) {
    const std::string label = engine::label_of(engine, *names.type.set, element);
    const Symbol* symbol = engine.program.find(label);
    if (symbol == nullptr)
      throw engine::not_a_member(engine, names.type.set->root(), label, names.span);
    if (symbol->refusal) throw base::Fault(*symbol->refusal);
    symbols.push_back(symbol);
  }
  std::ranges::sort(symbols, {}, &Symbol::id);
  return symbols;
}

/// The objective variable. Null if there is no objective, or if it is an expression.
const Symbol* objective_variable(const language::ProgramTraits& program) {
  const Symbol* symbol = program.objective ? program.objective->symbol() : nullptr;
  return symbol != nullptr && symbol->is(language::SymbolKind::variable) &&
                 !program.objective->as<language::node::Reference>()->is_level
             ? symbol
             : nullptr;
}

std::vector<ColumnBlock> column_blocks(engine::Engine& engine,
                                       const language::ProgramTraits& program) {
  // Untouched zeros cost no memory, so a table up to this size is dense from the start.
  constexpr double cheap_cells = 1 << 24;
  std::vector<ColumnBlock> blocks;
  std::vector<const Symbol*> variables = named_symbols(engine, program.variables);
  // As in AIMMS, the objective belongs to its program whatever the subsets say.
  if (const Symbol* objective = objective_variable(program);
      objective != nullptr && std::ranges::count(variables, objective) == 0)
    variables.push_back(objective);
  for (const Symbol* symbol : variables) {
    if (!symbol->is(language::SymbolKind::variable)) continue;
    ColumnBlock& block = blocks.emplace_back(
        ColumnBlock{symbol, engine::Table(engine::table_of(engine, *symbol).extents(), 0)});
    if (!symbol->condition && block.numbers.cell_count() <= cheap_cells) block.numbers.dense();
  }
  return blocks;
}

// The fields are set one by one, because GCC 12 destroys a nested initialiser twice if a later one
// throws.
Instance empty_instance(engine::Engine& engine, const language::ProgramTraits& program,
                        bool maximises) {
  Instance instance;
  instance.matrix.maximises = maximises;
  instance.columns = column_blocks(engine, program);
  return instance;
}

class Generator {
 public:
  Generator(engine::Engine& engine, const Symbol& program, bool maximises)
      : engine_(engine),
        program_(program),
        instance_(empty_instance(engine, program.program(), maximises)),
        terms_(engine, instance_) {}

  Instance run() && {
    const language::ProgramTraits& traits = program_.program();
    const Symbol* objective = objective_variable(traits);
    const auto has_rows = [](const Symbol& symbol) {
      return symbol.constraint().row && !symbol.variable().is_inline &&
             !symbol.is(language::SymbolKind::assertion);
    };
    for (const Symbol* symbol : named_symbols(engine_, traits.constraints)) {
      if (symbol != objective && has_rows(*symbol)) add_rows(*symbol);
      if (!symbol->is(language::SymbolKind::assertion))
        warn_of_constant_rows(engine_, terms_, *symbol);
    }
    LogicalConditions conditions(engine_, terms_, instance_);
    const bool is_defined = objective != nullptr && has_rows(*objective);
    if (is_defined && can_inline(*objective)) {
      instance_.inlined_objective = objective;
      add_objective(objective->variable().definition(), *objective);
    } else if (traits.objective && !is_only_penalties(objective)) {
      if (is_defined) add_rows(*objective);
      add_objective(*traits.objective, program_);
    }
    add_bounds(conditions);
    conditions.add_ordered_sets();
    if (traits.violation_penalty != nullptr)
      add_violations(engine_, *traits.violation_penalty, objective, instance_);
    warn_of_empty_data(engine_, program_, instance_);
    return std::move(instance_);
  }

 private:
  LinearProgram& matrix() { return instance_.matrix; }

  /// Whether the objective variable can be replaced by its definition. A free variable that nothing
  /// else uses needs no column and no dense row. A quadratic definition cannot be a row at all, so
  /// its range is checked after the solve.
  bool can_inline(const Symbol& objective) {
    const language::Expr& definition = objective.variable().definition();
    bool is_used = objective.rank() > 0 || terms_.block_of(objective)->numbers.scalar() != 0;
    language::walk(definition, [&](const language::Expr& part) {
      is_used = is_used || part.symbol() == &objective;
    });
    if (is_used || objective.table().range.integer) return false;
    return terms_.has_products(definition) ||
           scalar_bounds(engine_, objective) == std::pair(-base::infinity, base::infinity);
  }

  /// In goal programming the objective is a free variable that nothing defines or uses.
  bool is_only_penalties(const Symbol* objective) {
    return program_.program().violation_penalty != nullptr && objective != nullptr &&
           objective->rank() == 0 && !objective->constraint().row &&
           terms_.block_of(*objective)->numbers.scalar() == 0 &&
           scalar_bounds(engine_, *objective) == std::pair(-base::infinity, base::infinity);
  }

  void add_objective(const language::Expr& objective, const Symbol& owner) {
    warn_of_frozen_parameters(engine_, terms_, objective);
    const auto add_costs = [&] {
      for (const auto& [row, column, coefficient] : terms_.terms) {
        if (!(std::abs(coefficient) < largest_coefficient))
          refuse_number(engine_, owner, objective, {}, 0, "a coefficient", coefficient);
        matrix().costs[static_cast<std::size_t>(column)] += base::plain(coefficient);
      }
      terms_.terms.clear();
    };
    std::map<std::pair<int, int>, double> products;
    terms_.products = &products;
    terms_.collect(objective, {}, add_costs);
    terms_.products = nullptr;
    add_costs();
    for (const auto& [columns, coefficient] : products) {
      if (!(std::abs(coefficient) < largest_coefficient))
        refuse_number(engine_, owner, objective, {}, 0, "a coefficient", coefficient);
      if (base::is_zero(coefficient)) continue;
      matrix().quadratic.push_back({static_cast<std::size_t>(columns.first),
                                    static_cast<std::size_t>(columns.second), coefficient});
    }
    matrix().objective_constant = terms_.constants[0];
    if (!std::isfinite(terms_.constants[0]))
      refuse_number(engine_, owner, objective, {}, 0, "the constant", terms_.constants[0]);
  }

  void add_rows(const Symbol& symbol) {
    if (!engine::is_in_force(engine_, symbol)) return;
    instance_.rows.push_back(
        {.constraint = &symbol,
         .first = matrix().row_count(),
         .positions = std::vector<std::vector<engine::Position>>(symbol.rank())});
    engine::Sweep sweep = terms_.sweep_for(symbol.constraint().row->body, symbol.rank());
    if (symbol.constraint().row->lower) sweep.support = {};
    bool is_full = false;
    sweep.is_full = &is_full;
    // If there are few rows for the number of columns, the rows are probably long, so the batches
    // are made smaller.
    constexpr double terms_at_a_time = 1 << 20;
    const double rows = engine::tuple_count(engine_, symbol.domain);
    sweep.batch_size = static_cast<std::size_t>(std::clamp<double>(
        terms_at_a_time * rows / (instance_.column_count + 1), 1, engine::batch_rows));
    base::with_fault_span(symbol.span, [&] {
      engine::allocating_for(symbol, [&] {
        engine::for_each_batch(
            engine_, symbol.domain, {},
            [&](const engine::Selection& batch) {
              const std::size_t entries = matrix().columns.size();
              add_batch(symbol, batch.frame);
              const double batches = rows / static_cast<double>(batch.frame.size);
              if (std::exchange(is_full, false))
                expect(batches * instance_.rows.back().count,
                       batches * static_cast<double>(matrix().columns.size() - entries));
            },
            sweep);
      });
    });
  }

  /// Reserves memory for this many more rows and entries. Growing step by step would touch each
  /// page of the matrix twice, while reserved memory that stays unused costs nothing.
  void expect(double rows, double entries) {
    constexpr double most = 1 << 26;
    const auto reserve = [&](auto& list, double more) {
      const std::size_t wanted = list.size() + static_cast<std::size_t>(std::min(more, most));
      if (wanted > list.capacity()) list.reserve(wanted + (wanted / 2));
    };
    reserve(matrix().row_starts, rows);
    reserve(matrix().row_lower, rows);
    reserve(matrix().row_upper, rows);
    for (std::vector<engine::Position>& positions : instance_.rows.back().positions)
      reserve(positions, rows);
    reserve(matrix().columns, entries);
    reserve(matrix().coefficients, entries);
    reserve(matrix().costs, entries / 2);
    reserve(entry_of_column_, entries / 2);
  }

  /// The lower or upper bounds of a batch of rows, before each row's constant is subtracted.
  const double* limits_of(const Symbol& symbol, const engine::Frame& tuples, bool is_lower) {
    const language::ConstraintRow& row = *symbol.constraint().row;
    const std::optional<language::Expr>& limit = is_lower ? row.lower : row.upper;
    if (!limit) {
      const bool is_open = row.relation == (is_lower ? language::Operator::less_equal
                                                     : language::Operator::greater_equal);
      return engine::evaluate_column(engine_,
                                     language::constant(!is_open   ? 0
                                                        : is_lower ? -base::infinity
                                                                   : base::infinity,
                                                        {}),
                                     tuples);
    }
    if (terms_.has_unknowns(*limit)) {
      throw base::Fault(limit->span,
                        "the outer parts of 'lower <= a <= upper' cannot hold variables")
          .with_hint("write two constraints");
    }
    const double* values = engine::evaluate_column(engine_, *limit, tuples);
    for (std::size_t k = 0; k < tuples.size; ++k) {
      if (std::isnan(values[k]))
        refuse_number(engine_, symbol, *limit, tuples, k, "a bound", values[k]);
    }
    return values;
  }

  /// Sorts the terms by row, and leaves in ends_ where each row's terms end.
  void group_terms(std::size_t rows) {
    ends_.assign(rows + 1, 0);
    for (const LinearTerms::Term& term : terms_.terms) ++ends_[term.row + 1];
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    grouped_.resize(terms_.terms.size());
    for (const LinearTerms::Term& term : terms_.terms) grouped_[ends_[term.row]++] = term;
    entry_of_column_.resize(matrix().costs.size(), -1);
  }

  /// Appends a row's entries, summing the terms of each column. Returns the first coefficient that
  /// no solver accepts, or 0 if there is none.
  double add_entries(std::span<const LinearTerms::Term> terms) {
    std::vector<int>& columns = matrix().columns;
    std::vector<double>& coefficients = matrix().coefficients;
    const std::size_t start = columns.size();
    if (start + terms.size() > std::numeric_limits<int>::max())
      throw base::Fault({}, "this program has more entries than a solver can take");
    for (const auto& [row, column, coefficient] : terms) {
      int& entry = entry_of_column_[static_cast<std::size_t>(column)];
      if (entry >= 0) {
        coefficients[static_cast<std::size_t>(entry)] += coefficient;
        continue;
      }
      entry = static_cast<int>(columns.size());
      columns.push_back(column);
      coefficients.push_back(coefficient);
    }
    std::size_t kept = start;
    for (std::size_t k = start; k < columns.size(); ++k) {
      entry_of_column_[static_cast<std::size_t>(columns[k])] = -1;
      if (!(std::abs(coefficients[k]) < largest_coefficient)) return coefficients[k];
      if (base::is_zero(coefficients[k])) continue;
      columns[kept] = columns[k];
      coefficients[kept++] = coefficients[k];
    }
    columns.resize(kept);
    coefficients.resize(kept);
    return 0;
  }

  void add_batch(const Symbol& symbol, const engine::Frame& tuples) {
    constexpr double feasibility_tolerance = 1e-9;
    const engine::Scratch::Mark mark(engine_.scratch);
    const language::Expr& body = symbol.constraint().row->body;
    const double* lowers = limits_of(symbol, tuples, true);
    const double* uppers = limits_of(symbol, tuples, false);
    terms_.collect(body, tuples);
    group_terms(tuples.size);
    RowBlock& block = instance_.rows.back();
    for (std::size_t row = 0; row < tuples.size; ++row) {
      const std::size_t first = row == 0 ? 0 : ends_[row - 1];
      if (const double bad = add_entries(std::span(grouped_).subspan(first, ends_[row] - first));
          bad != 0) {
        refuse_number(engine_, symbol, body, tuples, row, "a coefficient", bad);
      }
      const double constant = terms_.constants[row];
      const double lower =
          lowers[row] == -base::infinity ? -base::infinity : base::plain(lowers[row] - constant);
      const double upper =
          uppers[row] == base::infinity ? base::infinity : base::plain(uppers[row] - constant);
      if (!(lower < largest_coefficient && upper > -largest_coefficient)) {
        refuse_number(engine_, symbol, body, tuples, row, "the right-hand side",
                      lower < largest_coefficient ? upper : lower);
      }
      const auto end = static_cast<int>(matrix().columns.size());
      if (end == matrix().row_starts.back() && lower <= feasibility_tolerance &&
          upper >= -feasibility_tolerance)
        continue;
      matrix().row_starts.push_back(end);
      matrix().row_lower.push_back(lower <= -largest_coefficient ? -base::infinity : lower);
      matrix().row_upper.push_back(upper >= largest_coefficient ? base::infinity : upper);
      for (std::size_t d = 0; d < symbol.rank(); ++d)
        block.positions[d].push_back(tuples.slots[d].positions[row]);
      ++block.count;
    }
  }

  void add_bounds(LogicalConditions& conditions) {
    grouped_ = decltype(grouped_)();
    entry_of_column_ = decltype(entry_of_column_)();
    for (ColumnBlock& block : instance_.columns) add_unused_columns(engine_, terms_, block);
    const std::size_t count = matrix().costs.size();
    matrix().column_lower.resize(count);
    matrix().column_upper.resize(count);
    matrix().is_integer.resize(count);
    for (const ColumnBlock& block : instance_.columns) {
      for (const SemiContinuous& range : fill_bounds(engine_, block, matrix()))
        conditions.add_semi_continuous(range);
    }
  }

  engine::Engine& engine_;
  const Symbol& program_;
  Instance instance_;
  LinearTerms terms_;
  std::vector<LinearTerms::Term> grouped_;
  std::vector<std::size_t> ends_;
  std::vector<int> entry_of_column_;  ///< each column's entry in the current row, or -1
};

}  // namespace

Instance generate(engine::Engine& engine, const Symbol& program, bool maximises) {
  return Generator(engine, program, maximises).run();
}

}  // namespace forecastle::optimise
