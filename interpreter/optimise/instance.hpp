// A generated program: the matrix, and which tuple of which identifier each row and column is.
#pragma once

#include <functional>
#include <vector>

#include "engine/evaluate/engine.hpp"
#include "optimise/linear_program.hpp"

namespace forecastle::optimise {

/// A variable gets a column for a tuple when a row first needs it, so one that is declared over a
/// huge domain costs only what the constraints use of it.
struct ColumnBlock {
  const Symbol* variable = nullptr;
  Table numbers;  ///< a tuple's column plus 1, or 0
};

struct RowBlock {
  const Symbol* constraint = nullptr;
  int first = 0;
  int count = 0;
  std::vector<std::vector<Position>> positions;  ///< for each dimension, and in it each row
};

struct Instance {
  LinearProgram matrix;
  double column_count = 0;
  std::vector<ColumnBlock> columns;
  std::vector<RowBlock> rows;
  /// The objective variable, where its definition serves as the objective and it has no column.
  const Symbol* inlined_objective = nullptr;
};

/// Gets a frame over a symbol's own indices, with the column or row of each of its tuples.
using NumberedVisitor = std::function<void(const Frame& tuples, const int* numbers)>;
void for_each_column(Engine& engine, const ColumnBlock& block, const NumberedVisitor& visit);
void for_each_row(Engine& engine, const RowBlock& block, const NumberedVisitor& visit);

/// generate.cpp
[[nodiscard]] Instance generate(Engine& engine, const Symbol& program);

/// Stores a solution's levels, reduced costs and shadow prices in the model's identifiers.
void store_solution(Engine& engine, const Instance& instance, const Solution& solution);

}  // namespace forecastle::optimise
