// A generated program: the matrix, and the identifier and tuple that each row and column stands
// for.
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
  /// Each row's tuple, as positions[dimension][row].
  std::vector<std::vector<engine::Position>> positions;
};

/// An auxiliary row or column, which the model does not declare. `origin` is the row or column that
/// it was added for.
struct Helper {
  std::size_t origin = 0;
  bool is_of_row = false;
  const char* role = "";  ///< the suffix of its name
};

/// A slack column that lets a row or a variable's bound be violated at a penalty.
struct Excess {
  std::size_t column = 0;
  double sign = 1;  ///< 1 above the upper bound, and -1 below the lower
  Helper serves;
};

struct Instance {
  LinearProgram matrix;
  double column_count = 0;  ///< the number of columns for the model's own variables
  std::vector<ColumnBlock> columns;
  std::vector<RowBlock> rows;
  /// The auxiliary columns and rows, which come last in the matrix.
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
  /// The block that contains the row, or null for an auxiliary row.
  [[nodiscard]] const RowBlock* block_of_row(std::size_t row) const;
};

/// Receives a frame over a symbol's own indices, with the column or row number of each tuple.
using NumberedVisitor = std::function<void(const engine::Frame& tuples, const int* numbers)>;
void for_each_column(engine::Engine& engine, const ColumnBlock& block,
                     const NumberedVisitor& visit);
void for_each_row(engine::Engine& engine, const RowBlock& block, const NumberedVisitor& visit);

/// generate.cpp: generates the matrix of a mathematical program from the current data.
[[nodiscard]] Instance generate(engine::Engine& engine, const language::Symbol& program,
                                bool maximises);

/// store_solution.cpp: stores a solution's levels, prices and violations in the model's
/// identifiers. Throws a Fault, and stores nothing, if a quadratic objective is outside its range.
void store_solution(engine::Engine& engine, const Instance& instance, const Solution& solution);

}  // namespace forecastle::optimise
