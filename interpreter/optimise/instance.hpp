// A generated program: the matrix, and which tuple of which identifier each row and column is.
#pragma once

#include <functional>
#include <vector>

#include "engine/evaluate/engine.hpp"
#include "optimise/solvers/linear_program.hpp"
#include "optimise/solvers/solution.hpp"

namespace forecastle::optimise {

/// A variable gets a column for a tuple when a row first needs it, so one that is declared over a
/// huge domain costs only what the constraints use of it.
struct ColumnBlock {
  const language::Symbol* variable = nullptr;
  engine::Table numbers;  ///< a tuple's column plus 1, or 0
};

struct RowBlock {
  const language::Symbol* constraint = nullptr;
  int first = 0;
  int count = 0;
  std::vector<std::vector<engine::Position>> positions;  ///< for each dimension, and in it each row
};

/// A row or a column that the model does not declare, and the one that it serves.
struct Helper {
  std::size_t origin = 0;
  bool is_of_row = false;
  const char* role = "";  ///< ends its name
};

/// A column that lets a row, or a variable's bounds, be missed at a penalty.
struct Excess {
  std::size_t column = 0;
  double sign = 1;  ///< 1 above the upper bound, and -1 below the lower
  Helper serves;
};

struct Instance {
  LinearProgram matrix;
  double column_count = 0;  ///< of the model's own
  std::vector<ColumnBlock> columns;
  std::vector<RowBlock> rows;
  /// The matrix's last columns and rows.
  std::vector<Helper> helper_columns;
  std::vector<Helper> helper_rows;
  bool has_penalties = false;
  std::vector<Excess> excesses;
  /// The objective variable, where its definition serves as the objective and it has no column.
  const language::Symbol* inlined_objective = nullptr;

  std::size_t add_helper_column(Helper helper, double cost, double upper, bool is_integer) {
    helper_columns.push_back(helper);
    return matrix.add_column(cost, 0, upper, is_integer);
  }
  std::size_t end_helper_row(Helper helper, double lower, double upper) {
    helper_rows.push_back(helper);
    return matrix.end_row(lower, upper);
  }
  /// Null for a helper row.
  [[nodiscard]] const RowBlock* block_of_row(std::size_t row) const;
};

/// Gets a frame over a symbol's own indices, with the column or row of each of its tuples.
using NumberedVisitor = std::function<void(const engine::Frame& tuples, const int* numbers)>;
void for_each_column(engine::Engine& engine, const ColumnBlock& block,
                     const NumberedVisitor& visit);
void for_each_row(engine::Engine& engine, const RowBlock& block, const NumberedVisitor& visit);

/// generate.cpp
[[nodiscard]] Instance generate(engine::Engine& engine, const language::Symbol& program,
                                bool maximises);

/// store_solution.cpp: stores a solution's levels, prices and violations in the model's
/// identifiers. Throws a Fault, and stores nothing, if a quadratic objective is outside its range.
void store_solution(engine::Engine& engine, const Instance& instance, const Solution& solution);

}  // namespace forecastle::optimise
