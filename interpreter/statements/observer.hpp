// The interface for watching a run without changing it, as a report does.
#pragma once

#include "optimise/instance.hpp"
#include "plugins/library_call.hpp"

namespace forecastle::statements {

/// The point that a run has reached.
struct RunPlace {
  engine::Engine& engine;
  base::Span span;    ///< the call or statement, which identifies its repeats in a loop
  std::string loops;  ///< the current elements of the enclosing loops
};

class Observer {
 public:
  virtual ~Observer() = default;

  virtual void called(const RunPlace& run_place, const plugins::FinishedCall& finished) = 0;
  virtual void solved(const RunPlace& run_place, const language::Symbol& program,
                      const optimise::Instance& instance, const optimise::Solution& solution) = 0;
  virtual void displayed(const RunPlace& run_place, std::span<const language::View> views,
                         int decimals) = 0;
};

}  // namespace forecastle::statements
