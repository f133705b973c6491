// The subcommands. Each adds its flags to the application, and runs when those have been parsed.
#pragma once

#include <oneapi/tbb/global_control.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <optional>

#include "frontends/cli/terminal.hpp"
#include "report/report.hpp"

namespace forecastle::frontends {

enum class ExitStatus : std::uint8_t { done = 0, fault = 1, wrong_command_line = 2 };

/// What the subcommands share.
class CommandLine {
 public:
  explicit CommandLine(Terminal& output);

  /// Throws UsageError or Fault.
  ExitStatus run(int argc, char** argv);

  /// `examples` are whole command lines, for the help and the manual page.
  CLI::App& add_command(const char* name, const char* help,
                        std::initializer_list<const char*> examples);
  void add_threads(CLI::App& command);
  void add_report(CLI::App& command);
  /// Runs `work`, which gets a report to fill if the user wants one, and says whether it ended
  /// well.
  void perform(const std::filesystem::path& subject, const std::function<bool(Report*)>& work);

  [[nodiscard]] const std::filesystem::path& report_file() const { return report_file_; }

  Terminal& terminal;
  CLI::App app{"Forecasts time series, and plans on the forecasts.", "forecastle"};
  ExitStatus status = ExitStatus::done;

 private:
  std::optional<tbb::global_control> threads_;
  std::filesystem::path report_file_;
  std::string report_title_;
};

[[nodiscard]] CLI::Validator from_one_to(std::size_t most);
/// `extensions` have spaces between them.
[[nodiscard]] CLI::Validator ending_in(const char* extensions);

/// model_commands.cpp: run, check, doc and lsp.
void add_model_commands(CommandLine& line);
/// batch_commands.cpp: forecast, backtest and compare.
void add_batch_commands(CommandLine& line);
/// shell_support.cpp: completion and man.
void add_shell_commands(CommandLine& line);

}  // namespace forecastle::frontends
