#include "optimise/naming.hpp"

#include <algorithm>

#include "engine/evaluate/elements.hpp"

namespace forecastle::optimise {
namespace {

std::string short_text(double value) {
  return std::isfinite(value) ? fmt::format("{:.10g}", value + 0.0) : base::exact_text(value);
}

std::string row_text(const LinearProgram& matrix, const Names& names, std::size_t row) {
  constexpr std::size_t most_terms = 6;
  std::string sum;
  std::size_t shown = 0;
  // Most constraints are typed with their first term positive.
  const auto entries = matrix.entries_of(row);
  const double sign = !entries.empty() && matrix.coefficients[entries.front()] < 0 ? -1 : 1;
  for (const std::size_t entry : entries) {
    if (shown++ == most_terms) {
      sum += fmt::format(" + {} more terms", entries.size() - most_terms);
      break;
    }
    const double coefficient = sign * matrix.coefficients[entry];
    if (!sum.empty()) sum += coefficient < 0 ? " - " : " + ";
    if (std::abs(coefficient) != 1) sum += short_text(std::abs(coefficient)) + " * ";
    sum += names.columns[static_cast<std::size_t>(matrix.columns[entry])];
  }
  if (sum.empty()) sum = "0";
  const double lower = sign > 0 ? matrix.row_lower[row] : -matrix.row_upper[row];
  const double upper = sign > 0 ? matrix.row_upper[row] : -matrix.row_lower[row];
  if (lower == upper) return fmt::format("{} = {}", sum, short_text(lower));
  if (upper == base::infinity) return fmt::format("{} >= {}", sum, short_text(lower));
  return fmt::format("{}{} <= {}", lower > -base::infinity ? short_text(lower) + " <= " : "", sum,
                     short_text(upper));
}

}  // namespace

Names names_of(engine::Engine& engine, const Instance& instance) {
  Names names{std::vector<std::string>(instance.matrix.costs.size()),
              std::vector<std::string>(instance.matrix.row_lower.size())};
  const auto namer = [&](const language::Symbol& symbol, std::vector<std::string>& all) {
    return [&](const engine::Frame& tuples, const int* numbers) {
      for (std::size_t k = 0; k < tuples.size; ++k)
        all[static_cast<std::size_t>(numbers[k])] =
            engine::cell_text(engine, symbol.name, tuples, k);
    };
  };
  for (const ColumnBlock& block : instance.columns)
    for_each_column(engine, block, namer(*block.variable, names.columns));
  for (const RowBlock& block : instance.rows)
    for_each_row(engine, block, namer(*block.constraint, names.rows));
  const auto name_helpers = [&](const std::vector<Helper>& helpers, std::vector<std::string>& all) {
    std::size_t next = all.size() - helpers.size();
    for (const auto& [origin, is_of_row, role] : helpers)
      all[next++] = fmt::format("{}.{}", (is_of_row ? names.rows : names.columns)[origin], role);
  };
  name_helpers(instance.helper_columns, names.columns);
  name_helpers(instance.helper_rows, names.rows);
  return names;
}

base::Fault describe_coefficient_range(engine::Engine& engine, const Instance& instance,
                                       std::size_t row) {
  const LinearProgram& matrix = instance.matrix;
  const Names names = names_of(engine, instance);
  const auto [smallest, largest] = std::ranges::minmax(
      matrix.entries_of(row), {}, [&](std::size_t k) { return std::abs(matrix.coefficients[k]); });
  const auto text = [&](std::size_t entry) {
    return fmt::format("{:g} for {}", std::abs(matrix.coefficients[entry]),
                       names.columns[matrix.column_at(entry)]);
  };
  const RowBlock* block = instance.block_of_row(row);
  return base::Fault(block != nullptr ? block->constraint->span : base::Span(),
                     "{} has the coefficient {} beside {}", names.rows[row], text(largest),
                     text(smallest))
      .with_hint(
          matrix.is_integer[matrix.column_at(largest)] != 0
              ? "make a big M no larger than it has to be, or use an IndicatorConstraint"
              : "choose units that bring them closer, or round tiny values in the data to 0");
}

std::vector<std::string> describe_conflict(engine::Engine& engine, const Instance& instance,
                                           const Conflict& conflict) {
  const LinearProgram& matrix = instance.matrix;
  const Names names = names_of(engine, instance);
  std::vector<std::string> lines;
  for (const int number : conflict.rows) {
    const auto row = static_cast<std::size_t>(number);
    const RowBlock* block = instance.block_of_row(row);
    const std::string text = block != nullptr ? block->constraint->text : "";
    const Indicator* indicator = matrix.indicator_of(row);
    lines.push_back(fmt::format(
        "{}: {}{}{}", names.rows[row], row_text(matrix, names, row),
        indicator == nullptr
            ? ""
            : fmt::format(" if {} = {:d}", names.columns[indicator->column], indicator->value),
        text.empty() ? "" : "  ! " + text));
  }
  for (const bool is_lower : {true, false}) {
    for (const int number : is_lower ? conflict.lower_bounds : conflict.upper_bounds) {
      const auto column = static_cast<std::size_t>(number);
      lines.push_back(
          fmt::format("the {}bound {} {} {}", matrix.is_integer[column] != 0 ? "integer " : "",
                      names.columns[column], is_lower ? ">=" : "<=",
                      short_text((is_lower ? matrix.column_lower : matrix.column_upper)[column])));
    }
  }
  return lines;
}

}  // namespace forecastle::optimise
