// The command `forecastle`.
#include "frontends/cli/commands.hpp"

namespace forecastle::frontends {
namespace {

/// Runs the command, and turns any exception into a message and an exit status.
ExitStatus run_command(int argc, char** argv) {
  Terminal terminal;
  ExitStatus status = ExitStatus::fault;
  try {
    const ExitStatus outcome = CommandLine(terminal).run(argc, argv);
    if (!terminal.flush()) throw base::Fault({}, "cannot write to standard output");
    status = outcome;
  } catch (const base::UsageError& error) {
    terminal.diagnose({.message = error.what()});
    status = ExitStatus::wrong_command_line;
  } catch (const base::Fault& fault) {
    terminal.diagnose(base::diagnostic_of(fault));
  } catch (const base::Cancellation&) {
    // Catching it unwinds the stack, which rolls back an interrupted transaction. The rollback then
    // ends the process.
    terminal.diagnose({.message = "the run was interrupted"});
  } catch (const std::bad_alloc&) {
    terminal.diagnose({.message = "there is not enough memory"});
  } catch (const std::exception& error) {
    terminal.diagnose({.message = error.what()});
  }
  return status;
}

}  // namespace
}  // namespace forecastle::frontends

int main(int argc, char** argv) {
  return static_cast<int>(forecastle::frontends::run_command(argc, argv));
}
