// The bounds of a variable's columns: from its range, from .Lower and .Upper, or fixed by .NonVar.
#pragma once

#include "optimise/linear_terms.hpp"

namespace forecastle::optimise {

/// Gives columns to the tuples that no row uses but that must not come back as 0: those that are
/// fixed, and those whose bounds leave 0 out.
void add_idle_columns(Engine& engine, LinearTerms& terms, ColumnBlock& block);

void fill_bounds(Engine& engine, const ColumnBlock& block, LinearProgram& matrix);

/// Whether a variable without indices is free in both directions.
[[nodiscard]] bool is_unbounded_scalar(Engine& engine, const Symbol& variable);

}  // namespace forecastle::optimise
