// Ctrl-C. The first one during a solve stops the solver, which keeps its best solution, and the
// model goes on. Any other ends the process, and leaves no unfinished file behind.
#pragma once

#include "statements/solve_settings.hpp"

namespace forecastle::frontends {

/// Installs the handler.
statements::SolveInterrupt* catch_interrupts();

}  // namespace forecastle::frontends
