// The settings that the caller of a run gives for its solves.
#pragma once

#include <atomic>
#include <filesystem>
#include <optional>
#include <string>

namespace forecastle::statements {

/// Lets a signal handler, or another thread, stop the solve that is in progress.
struct SolveInterrupt {
  std::atomic<bool> is_solving = false;
  std::atomic<bool> is_requested = false;
};

struct SolveSettings {
  /// These three override the model's options, except that a solver of "auto" does not.
  std::string solver = "auto";
  std::optional<double> time_limit;
  std::optional<double> relative_gap;

  std::filesystem::path problem_file;  ///< each program is written here, unless this is empty
  bool solves = true;                  ///< false to generate each program without solving it
  SolveInterrupt* interrupt = nullptr;
  /// Whether standard output may be redirected to /dev/null during a solve. No other thread may
  /// need it then.
  bool owns_standard_output = false;
};

}  // namespace forecastle::statements
