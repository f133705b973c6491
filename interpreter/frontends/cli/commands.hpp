// The subcommands. Each one describes its flags, and is run after those have been parsed.
#pragma once

#include <oneapi/tbb/global_control.h>

#include <optional>

#include "frontends/cli/parser.hpp"
#include "frontends/cli/terminal.hpp"
#include "report/report.hpp"

namespace forecastle::frontends {

enum class ExitStatus : std::uint8_t { done = 0, fault = 1, wrong_command_line = 2 };

/// The list of subcommands, with the flags and the state that they share.
class CommandLine {
 public:
  explicit CommandLine(Terminal& output);

  /// Parses the arguments and runs their subcommand. Throws UsageError or Fault.
  ExitStatus run(int argc, char** argv);

  Command& add_command(const char* name, const char* help, std::vector<std::string> examples);
  void add_threads(Command& command);
  void add_report(Command& command);
  /// Runs `work`, which returns whether it succeeded. If the user asked for a report, `work` gets
  /// one to fill, and otherwise null. The file `subject` gives the report its default title.
  void perform(const std::filesystem::path& subject,
               const std::function<bool(report::Report*)>& work);

  [[nodiscard]] const std::filesystem::path& report_file() const { return report_file_; }

  Terminal& terminal;
  std::deque<Command> commands;
  ExitStatus status = ExitStatus::done;

 private:
  std::optional<tbb::global_control> threads_;
  std::filesystem::path report_file_;
  std::string report_title_;
};

/// Accepts a file name that ends in one of the space-separated `extensions`.
[[nodiscard]] Flag::Check ending_in(const char* extensions);

/// model_commands.cpp: run, check, doc and lsp.
void add_model_commands(CommandLine& line);
/// batch_commands.cpp: forecast, backtest and compare.
void add_batch_commands(CommandLine& line);
/// shell_support.cpp: completion and man.
void add_shell_commands(CommandLine& line);

}  // namespace forecastle::frontends
