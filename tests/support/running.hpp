// Runs models, in this process or through the command.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "statements/session.hpp"

namespace forecastle::testing {

struct ModelRun {
  bool succeeded = false;
  std::string output;
  std::string log;
  std::vector<Diagnostic> diagnostics;

  /// The diagnostics as they are printed.
  [[nodiscard]] std::string messages() const;
  /// The number that the output gives a scalar.
  [[nodiscard]] double scalar(const std::string& name) const;
};

ModelRun run_model(std::string text, const std::filesystem::path& folder = {},
                   const statements::RunOptions& options = {});

struct CommandRun {
  int status = 0;
  std::string output;
  std::string errors;
};

/// Runs a program, which is looked for on the PATH unless it has a folder.
CommandRun run_program(std::vector<std::string> arguments);
CommandRun run_command(std::vector<std::string> arguments);

}  // namespace forecastle::testing
