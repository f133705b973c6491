#include "optimise/bounds.hpp"

#include <algorithm>

#include "engine/evaluate/evaluate.hpp"
#include "optimise/bad_numbers.hpp"

namespace forecastle::optimise {
namespace {

using language::Expr;
using language::Suffix;

class Bounds {
 public:
  Bounds(engine::Engine& engine, const language::Symbol& variable)
      : engine_(engine), variable_(variable) {}

  /// The lower and upper bounds of the tuples. The arrays are valid as long as the caller's
  /// Scratch::Mark.
  std::pair<double*, double*> of(const engine::Frame& tuples) const {
    double* lower = side(tuples, true);
    double* upper = side(tuples, false);
    for (std::size_t k = 0; k < tuples.size && variable_.variable().is_semi_continuous; ++k) {
      const bool is_empty = lower[k] > upper[k];
      lower[k] = is_empty ? 0 : std::min(lower[k], 0.0);
      upper[k] = is_empty ? 0 : std::max(upper[k], 0.0);
    }
    const Expr nonvar = suffix(Suffix::nonvar);
    for (const Expr* status :
         {variable_.variable().nonvar_status ? &*variable_.variable().nonvar_status : nullptr,
          is_set(Suffix::nonvar) ? &nonvar : nullptr}) {
      if (status == nullptr) continue;
      const engine::Selection fixed = engine::rows_where(engine_, *status, {tuples});
      const Expr level = language::whole_view(variable_, variable_.span).value;
      const double* levels = engine::evaluate_column(engine_, level, fixed.frame);
      for (std::size_t k = 0; k < fixed.frame.size; ++k) {
        if (!std::isfinite(levels[k]))
          refuse_number(engine_, variable_, level, fixed.frame, k, "the fixed level", levels[k]);
        lower[fixed.origin(k)] = upper[fixed.origin(k)] = levels[k];
      }
    }
    return {lower, upper};
  }

  [[nodiscard]] Expr suffix(Suffix which) const {
    return language::whole_view(*variable_.suffixes().at(which), variable_.span).value;
  }

  [[nodiscard]] bool is_set(Suffix which) const {
    return !engine::table_of(engine_, *variable_.suffixes().at(which)).is_untouched();
  }

  /// The lower or the upper bounds, from .Lower or .Upper where those are set, and otherwise from
  /// the range.
  [[nodiscard]] double* side(const engine::Frame& tuples, bool is_lower) const {
    const std::optional<Expr>& declared =
        is_lower ? variable_.table().range.lower : variable_.table().range.upper;
    const double open_end = is_lower ? -base::infinity : base::infinity;
    const Expr usual = language::constant(open_end, variable_.span);
    const Expr& bound = declared ? *declared : usual;
    double* values = engine::evaluate_column(engine_, bound, tuples);
    const Suffix which = is_lower ? Suffix::lower : Suffix::upper;
    if (is_set(which)) {
      const double* assigned = engine::evaluate_column(engine_, suffix(which), tuples);
      for (std::size_t k = 0; k < tuples.size; ++k)
        values[k] = std::isnan(assigned[k]) ? values[k] : assigned[k];
    }
    for (std::size_t k = 0; k < tuples.size; ++k) {
      if (std::abs(values[k]) < largest_coefficient) continue;
      if (!(values[k] * open_end > 0))
        refuse_number(engine_, variable_, bound, tuples, k,
                      is_lower ? "the lower bound" : "the upper bound", values[k]);
      values[k] = open_end;
    }
    return values;
  }

 private:
  engine::Engine& engine_;
  const language::Symbol& variable_;
};

}  // namespace

void add_unused_columns(engine::Engine& engine, LinearTerms& terms, ColumnBlock& block) {
  const language::Symbol& variable = *block.variable;
  if (variable.variable().is_inline || !engine::is_in_force(engine, variable)) return;
  const Bounds bounds(engine, variable);
  const std::vector<Expr> suffixes = language::operands_of(
      bounds.suffix(Suffix::lower), bounds.suffix(Suffix::upper), bounds.suffix(Suffix::nonvar));
  const auto support = [&](engine::SupportPlanner& planner) {
    engine::Support result =
        variable.variable().nonvar_status
            ? planner.of(*variable.variable().nonvar_status, variable.rank()).resting_at(0)
            : engine::Support{engine::Support::Kind::none};
    for (const Expr& suffix : suffixes)
      result = engine::either(std::move(result), planner.entries(suffix));
    for (const double sign : {1.0, -1.0}) {
      const std::optional<Expr>& bound =
          sign > 0 ? variable.table().range.lower : variable.table().range.upper;
      engine::Support where = bound ? planner.of(*bound, variable.rank())
                                    : engine::Support{engine::Support::Kind::none};
      // An upper bound that is data, such as a capacity, is rarely negative, so it is not worth a
      // sweep of the whole domain.
      if (sign > 0 || !where.is_all())
        result = engine::either(std::move(result),
                                sign * where.rest <= 0 ? std::move(where) : engine::Support());
    }
    return result;
  };
  engine::for_each_batch(
      engine, variable.domain, {},
      [&](const engine::Selection& batch) {
        const engine::Scratch::Mark mark(engine.scratch);
        auto* numbers = engine.scratch.take<double>(batch.frame.size);
        block.numbers.read(batch.frame, numbers);
        const engine::Frame unused = engine.scratch.keep({batch.frame}, numbers, false).frame;
        const auto [lower, upper] = bounds.of(unused);
        for (std::size_t k = 0; k < unused.size; ++k)
          numbers[k] = static_cast<double>(lower[k] > 0 || upper[k] < 0);
        terms.columns_of(block, engine.scratch.keep({unused}, numbers, true).frame);
      },
      {.support = support});
}

std::vector<SemiContinuous> fill_bounds(engine::Engine& engine, const ColumnBlock& block,
                                        LinearProgram& matrix) {
  std::vector<SemiContinuous> semi_continuous;
  const Bounds bounds(engine, *block.variable);
  const bool is_integer = block.variable->table().range.integer;
  for_each_column(engine, block, [&](const engine::Frame& tuples, const int* columns) {
    const engine::Scratch::Mark mark(engine.scratch);
    const auto [lower, upper] = bounds.of(tuples);
    for (std::size_t k = 0; k < tuples.size; ++k) {
      const auto column = static_cast<std::size_t>(columns[k]);
      matrix.column_lower[column] = base::plain(lower[k]);
      matrix.column_upper[column] = base::plain(upper[k]);
      matrix.is_integer[column] = static_cast<char>(is_integer);
    }
    if (!block.variable->variable().is_semi_continuous) return;
    const double* least = bounds.side(tuples, true);
    const double* most = bounds.side(tuples, false);
    for (std::size_t k = 0; k < tuples.size; ++k) {
      if (lower[k] < upper[k] && (base::plain(least[k]) > 0 || base::plain(most[k]) < 0))
        semi_continuous.push_back({static_cast<std::size_t>(columns[k]), least[k], most[k]});
    }
  });
  std::ranges::sort(semi_continuous, {}, &SemiContinuous::column);
  return semi_continuous;
}

bool may_be_fixed(engine::Engine& engine, const language::Symbol& variable) {
  return variable.variable().nonvar_status || Bounds(engine, variable).is_set(Suffix::nonvar);
}

std::pair<double, double> scalar_bounds(engine::Engine& engine, const language::Symbol& variable) {
  const engine::Scratch::Mark mark(engine.scratch);
  const auto [lower, upper] = Bounds(engine, variable).of({});
  return {*lower, *upper};
}

}  // namespace forecastle::optimise
