// Throws a Fault before the thread's stack overflows. Nesting and calls each have a limit, but
// their product, or a long chain of definitions, could still exhaust the stack.
#pragma once

#include <cstdint>

#include "base/diagnostic.hpp"

namespace forecastle::base {

class StackGuard {
 public:
  /// Guards the stack of the calling thread.
  StackGuard();

  void check(Span span) const {
    if (reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) < floor_) fail(span);
  }

 private:
  [[noreturn]] static void fail(Span span);

  std::uintptr_t floor_ = 0;
};

}  // namespace forecastle::base
