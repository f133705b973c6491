#include "base/stack_guard.hpp"

#include <pthread.h>

#include <algorithm>

namespace forecastle::base {

StackGuard::StackGuard() {
  constexpr std::size_t reserve = std::size_t{1} << 20U;  // kept for solvers and library procedures
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return;
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  floor_ = reinterpret_cast<std::uintptr_t>(lowest) + std::min(reserve, size / 4);
}

void StackGuard::fail(Span span) {
  throw Fault(span, "calls, definitions and expressions are nested too deeply here");
}

}  // namespace forecastle::base
