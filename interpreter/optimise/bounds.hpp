// The bounds of a variable's columns: from its range, from .Lower and .Upper, or fixed by .NonVar.
#pragma once

#include "optimise/linear_terms.hpp"

namespace forecastle::optimise {

/// Gives columns to the tuples that no row uses but that must not come back as 0: those that are
/// fixed, and those whose bounds leave 0 out.
void add_idle_columns(engine::Engine& engine, LinearTerms& terms, ColumnBlock& block);

/// A column that is 0, or else lies in a range that leaves 0 out.
struct SemiContinuous {
  std::size_t column = 0;
  double lower = 0;
  double upper = 0;
};

/// The bounds of a semi-continuous column take in 0. Returns those columns, with their ranges.
std::vector<SemiContinuous> fill_bounds(engine::Engine& engine, const ColumnBlock& block,
                                        LinearProgram& matrix);

/// Whether the model fixes any of the variable's tuples, or might.
[[nodiscard]] bool may_be_fixed(engine::Engine& engine, const language::Symbol& variable);

/// The lower and the upper bound of a variable without indices.
[[nodiscard]] std::pair<double, double> scalar_bounds(engine::Engine& engine,
                                                      const language::Symbol& variable);

}  // namespace forecastle::optimise
