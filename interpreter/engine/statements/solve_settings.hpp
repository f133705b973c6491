// What the caller of a run says about its solves.
#pragma once

#include <atomic>
#include <filesystem>
#include <string>

#include "interpreter_layers.hpp"

namespace forecastle::engine::statements {

/// Lets a signal handler, or another thread, stop the solve that is in progress.
struct SolveInterrupt {
  std::atomic<bool> is_solving = false;
  std::atomic<bool> is_requested = false;
};

struct SolveSettings {
  std::string solver = "cbc";          ///< or "highs"
  std::filesystem::path problem_file;  ///< each program is written here, unless this is empty
  bool solves = true;                  ///< or else only generates
  SolveInterrupt* interrupt = nullptr;
};

}  // namespace forecastle::engine::statements
