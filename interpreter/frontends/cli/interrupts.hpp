// Handles Ctrl-C. The first one during a solve stops the solver, which keeps its best solution, and
// the model continues. Any other ends the process, after removing unfinished files.
#pragma once

#include "statements/solve_settings.hpp"

namespace forecastle::frontends {

/// Installs the handler.
statements::SolveInterrupt* catch_interrupts();

}  // namespace forecastle::frontends
