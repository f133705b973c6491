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
  std::vector<std::string> procedures;  ///< in place of MainExecution
  std::vector<std::string> settings;    ///< each NAME=VALUE
  std::vector<std::string> displays;    ///< identifiers to show in full precision afterwards
  SolveSettings solves;
  Observer* observer = nullptr;
  bool shows_timings = false;
  /// The caller is a program, which can look at a solve's status itself and knows no flags.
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
  /// Returns whether the run ended well. Before anything runs it throws UsageError, or a Fault for
  /// a solver that is missing. A later run starts afresh from the host's data; but one that names a
  /// procedure runs just that, on the data as it is.
  bool run(const RunOptions& options);
  /// Makes the run in progress throw Cancellation. Any thread may call it.
  void cancel() noexcept;

  /// Each gives `work` a set or an identifier with a table, and returns whether it ended well.
  using Work = std::function<void(engine::Engine&, const language::Symbol&)>;
  bool change(std::string_view name, const Work& work);  ///< pins it
  enum class Needs : bool { sets, all_data };
  bool inspect(std::string_view name, const Work& work, Needs needs = Needs::all_data);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace forecastle::statements
