// Which displayed values are quantities of a plan, and which of those add up.
#pragma once

#include <map>

#include "optimise/instance.hpp"

namespace forecastle::report {

class PlanQuantities {
 public:
  /// Two variables add up where a constraint adds them, as in made(t) + bought(t) = need(t).
  void learn(Engine& engine, const Instance& instance);
  [[nodiscard]] bool is_empty() const { return stacks_.empty(); }

  /// For a variable, or a plain sum of one: a number from 1, which those share that add up. Else 0.
  [[nodiscard]] std::size_t stack_of(const Expr& value) const;

 private:
  std::map<const Symbol*, std::size_t> stacks_;
};

}  // namespace forecastle::report
