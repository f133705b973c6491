// One model, from its text to its results. The front ends use nothing else of the interpreter.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/console.hpp"
#include "execute/solve_settings.hpp"
#include "forecastle/procedure.h"

namespace forecastle {

struct ModelText {
  std::string name;
  std::string text;
  std::filesystem::path folder;  ///< that its paths are relative to

  /// Throws a Fault without a place.
  static ModelText from_file(const std::filesystem::path& path);
};

struct RunOptions {
  std::optional<std::string> procedure;  ///< in place of MainExecution
  std::vector<std::string> settings;     ///< each NAME=VALUE
  std::vector<std::string> displays;     ///< identifiers to show in full precision afterwards
  SolveSettings solves;
};

class Session {
 public:
  /// Parses and checks the model, and reports its errors to the console.
  Session(ModelText model, std::span<const fc_library* const> libraries, Console& console);
  ~Session();

  [[nodiscard]] bool is_sound() const;
  /// Warns of each use of a part of AIMMS that the language lacks.
  void report_refusals() const;

  /// Returns whether the run ended well. Before anything runs it throws UsageError, or a Fault for
  /// a solver that is missing.
  bool run(const RunOptions& options);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace forecastle
