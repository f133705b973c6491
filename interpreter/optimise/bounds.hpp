// The bounds of a variable's columns: from its range, from .Lower and .Upper, or fixed by .NonVar.
#pragma once

#include "optimise/linear_terms.hpp"

namespace forecastle::optimise {

/// Adds columns for the tuples that no row uses but whose level must not be 0: those that are
/// fixed, and those whose bounds exclude 0.
void add_unused_columns(engine::Engine& engine, LinearTerms& terms, ColumnBlock& block);

/// A column that is either 0 or lies in a range that excludes 0.
struct SemiContinuous {
  std::size_t column = 0;
  double lower = 0;
  double upper = 0;
};

/// Fills in the bounds and integrality of the block's columns. A semi-continuous column's bounds
/// are widened to include 0. Returns the semi-continuous columns with their original ranges.
std::vector<SemiContinuous> fill_bounds(engine::Engine& engine, const ColumnBlock& block,
                                        LinearProgram& matrix);

/// Whether the model fixes any of the variable's tuples, or might.
[[nodiscard]] bool may_be_fixed(engine::Engine& engine, const language::Symbol& variable);

/// The lower and the upper bound of a variable without indices.
[[nodiscard]] std::pair<double, double> scalar_bounds(engine::Engine& engine,
                                                      const language::Symbol& variable);

}  // namespace forecastle::optimise
