// One model, from its text to its results.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/console.hpp"
#include "base/permissions.hpp"
#include "language/program/library.hpp"
#include "language/project/project.hpp"
#include "statements/solve_settings.hpp"

namespace forecastle::engine {
struct Engine;
}
namespace forecastle::language {
struct Symbol;
}

namespace forecastle::statements {

class Observer;

struct RunOptions {
  std::vector<std::string> procedures;  ///< the procedures to run instead of MainExecution
  std::vector<std::string> settings;    ///< settings of the form NAME=VALUE
  std::vector<std::string> displays;    ///< identifiers to show in full precision afterwards
  SolveSettings solves;
  Observer* observer = nullptr;
  bool shows_timings = false;
  /// Whether the caller is a program, which can read a solve's status itself and has no flags for
  /// messages to name.
  bool is_embedded = false;
};

class Session {
 public:
  /// Parses and checks the model, and reports its errors and warnings to the console.
  Session(language::ModelText model, std::span<const language::Library> libraries,
          base::Console& console, base::Permissions permissions = {});
  ~Session();

  [[nodiscard]] bool is_sound() const;
  /// Warns of each use of a part of AIMMS that the language lacks.
  void report_refusals() const;
  /// Runs the model, and returns whether it succeeded. Before anything runs, it may throw
  /// UsageError, or a Fault for a missing solver. A later run starts again from the host's data,
  /// unless it names a procedure: then it runs only that procedure, on the current data.
  bool run(const RunOptions& options);
  /// Makes the run in progress throw Cancellation. Any thread may call it.
  void cancel() noexcept;

  /// change() and inspect() call `work` with the named set or table, and return whether it
  /// succeeded.
  using Work = std::function<void(engine::Engine&, const language::Symbol&)>;
  bool change(std::string_view name, const Work& work);  ///< also pins the identifier
  enum class Needs : bool { sets, all_data };
  bool inspect(std::string_view name, const Work& work, Needs needs = Needs::all_data);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace forecastle::statements
