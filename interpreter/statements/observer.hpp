// Sees what a run does, without changing it.
#pragma once

#include "optimise/instance.hpp"
#include "plugins/library_call.hpp"

namespace forecastle::statements {

/// Where a run is.
struct RunPlace {
  Engine& engine;
  Span span;          ///< of the call or the statement, which tells its repeats from others
  std::string loops;  ///< the elements that the loops around it are at
};

class Observer {
 public:
  virtual ~Observer() = default;

  virtual void called(const RunPlace& run_place, const FinishedCall& finished) = 0;
  virtual void solved(const RunPlace& run_place, const Symbol& program, const Instance& instance,
                      const Solution& solution) = 0;
  virtual void displayed(const RunPlace& run_place, std::span<const View> views, int decimals) = 0;
};

}  // namespace forecastle::statements
