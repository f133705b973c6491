// Evaluation of expressions, a frame at a time.
#pragma once

#include <memory>
#include <string>

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine {

// evaluate.cpp
/// Writes a value for each row of the frame. The expression is not a set.
void evaluate(Engine& engine, const language::Expr& expr, const Frame& frame, double* out);
/// Like evaluate(), but returns the values in scratch memory. As for every function that returns a
/// column, the caller must hold a Scratch::Mark.
double* evaluate_column(Engine& engine, const language::Expr& expr, const Frame& frame);
/// Evaluates a condition to a column in which 0 is false. NA and UNDF throw a Fault.
double* evaluate_condition(Engine& engine, const language::Expr& condition, const Frame& frame);
[[noreturn]] void refuse_condition(Engine& engine, const language::Expr& condition, double flag,
                                   const Frame& frame, std::size_t row);
/// The rows at which the condition holds.
Selection rows_where(Engine& engine, const language::Expr& condition, const Selection& rows);

double evaluate_scalar(Engine& engine, const language::Expr& expr, const Frame& row = {});
bool holds(Engine& engine, const language::Expr& condition);
/// False for a scalar symbol whose domain condition fails. Such a symbol's Domain has no binding to
/// hold the condition, so callers must test it here.
inline bool is_in_force(Engine& engine, const language::Symbol& symbol) {
  return symbol.rank() > 0 || !symbol.condition || holds(engine, *symbol.condition);
}
inline const std::string& evaluate_string(Engine& engine, const language::Expr& expr) {
  return engine.strings.text(evaluate_scalar(engine, expr));
}

// cell_access.cpp
/// The cells that a reference names.
struct Cells {
  /// The rows of the frame whose cell lies within the symbol's sets and its domain condition.
  Selection rows;
  /// The cell of each of those rows, as a frame over the symbol's own indices.
  Frame tuples;
};
enum class Access : std::uint8_t {
  read,
  write,  ///< a literal element that its set lacks is a fault
  clear   ///< the domain condition does not apply
};
Cells locate(Engine& engine, const language::Expr& reference, const Frame& frame, Access access);
void evaluate_reference(Engine& engine, const language::Expr& reference, const Frame& frame,
                        double* out);
/// The position in `set` of the element that the expression gives in each row, or `nowhere`.
const Position* positions_in(Engine& engine, const language::Symbol& set,
                             const language::Expr& element, const Frame& frame);
void evaluate_lag(Engine& engine, const language::Expr& lag, const Frame& frame, double* out);

// reductions.cpp
void evaluate_aggregate(Engine& engine, const language::Expr& aggregate, const Frame& frame,
                        double* out);

// set_values.cpp
std::shared_ptr<const Members> evaluate_set(Engine& engine, const language::Expr& expr,
                                            const Frame& row);

/// A set expression's value for each row of a frame, computed once if it is the same for all.
class SetColumn {
 public:
  SetColumn(Engine& engine, const language::Expr& set, const Frame& frame);
  /// The set in one row. The reference is valid until the next call.
  const Members& operator[](std::size_t row);

 private:
  Engine& engine_;
  const language::Expr& set_;
  const Frame& frame_;
  bool varies_;
  std::shared_ptr<const Members> value_;
};

}  // namespace forecastle::engine
