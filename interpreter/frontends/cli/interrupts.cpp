#include "frontends/cli/interrupts.hpp"

#include <csignal>

namespace forecastle::frontends {
namespace {

SolveInterrupt interrupt;  // a signal handler can reach nothing but a global

extern "C" void on_interrupt(int number) {
  std::signal(number, SIG_DFL);
  if (!interrupt.is_solving) std::raise(number);
  interrupt.is_requested = true;
}

}  // namespace

SolveInterrupt* catch_interrupts() {
  std::signal(SIGINT, on_interrupt);
  return &interrupt;
}

}  // namespace forecastle::frontends
