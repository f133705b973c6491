#include "frontends/cli/interrupts.hpp"

#include <csignal>
#include "base/unfinished_writes.hpp"

namespace forecastle::frontends {
namespace {

statements::SolveInterrupt interrupt;  // a signal handler can reach nothing but a global

extern "C" void on_interrupt(int number) {
  if (number == SIGINT && interrupt.is_solving && !interrupt.is_requested.exchange(true)) return;
  if (!base::abandon_writes(number)) return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

statements::SolveInterrupt* catch_interrupts() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    // Under nohup, a hang-up is to be ignored.
    if (std::signal(number, on_interrupt) == SIG_IGN && number != SIGINT)
      std::signal(number, SIG_IGN);
  }
  return &interrupt;
}

}  // namespace forecastle::frontends
