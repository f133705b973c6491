// Sees what a run does, without changing it.
#pragma once

#include "optimise/instance.hpp"
#include "plugins/library_call.hpp"

namespace forecastle::statements {

/// Where a run is.
struct RunPlace {
  engine::Engine& engine;
  base::Span span;    ///< of the call or the statement, which tells its repeats from others
  std::string loops;  ///< the elements that the loops around it are at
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
