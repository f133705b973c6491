// What a built-in function sees of its call.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/evaluate/evaluate.hpp"

namespace forecastle::engine {

class FunctionCall {
 public:
  /// `out` is null for a function that gives a set.
  FunctionCall(Engine& owner, const language::Expr& call, const Frame& rows, double* results)
      : engine(owner), expr(call), frame(rows), out(results) {}

  /// Evaluates the arguments that are not sets, and applies the function.
  void run();

  [[nodiscard]] std::size_t count() const { return expr.operands.size(); }
  [[nodiscard]] const double* column(std::size_t k) const { return columns_[k]; }
  [[nodiscard]] const language::Type& type(std::size_t k) const { return expr.operands[k].type; }

  // The arguments in the current row.
  [[nodiscard]] bool has(std::size_t k) const;
  [[nodiscard]] double value(std::size_t k) const { return columns_[k][row]; }
  [[nodiscard]] double number(std::size_t k, double fallback = 0) const {
    return has(k) ? base::plain(value(k)) : fallback;
  }
  /// An argument that must be a whole number. It is clamped to a size that no text or set reaches.
  [[nodiscard]] std::int64_t whole(std::size_t k, std::int64_t fallback = 0) const;
  /// An argument as text: a string, an element's label, or a number as it is displayed. An argument
  /// that was left out gives "".
  [[nodiscard]] std::string text(std::size_t k) const;
  [[nodiscard]] const Members& set(std::size_t k);

  Engine& engine;
  const language::Expr& expr;
  const Frame& frame;
  double* out;
  std::size_t row = 0;
  Members members;  ///< the result of a function that gives a set

 private:
  const double** columns_ = nullptr;
  std::vector<std::optional<SetColumn>> sets_;
};

}  // namespace forecastle::engine
