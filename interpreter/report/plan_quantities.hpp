// Finds which displayed values are a plan's decision variables, and which of those can be stacked
// in one bar chart.
#pragma once

#include <map>

#include "optimise/instance.hpp"

namespace forecastle::report {

class PlanQuantities {
 public:
  /// Puts variables into one stack if a constraint adds them, as in made(t) + bought(t) = need(t).
  void learn(engine::Engine& engine, const optimise::Instance& instance);
  [[nodiscard]] bool is_empty() const { return stacks_.empty(); }

  /// The number of the stack, from 1, if `value` is a variable or a plain Sum of one; otherwise 0.
  [[nodiscard]] std::size_t stack_of(const language::Expr& value) const;

 private:
  std::map<const language::Symbol*, std::size_t> stacks_;
};

}  // namespace forecastle::report
