// The interface that receives all the text of a run. The interpreter itself never prints.
#pragma once

#include <string_view>

#include "base/diagnostic.hpp"

namespace forecastle::base {

class Console {
 public:
  virtual ~Console() = default;
  /// Receives results, which are what `display` shows.
  virtual void output(std::string_view text) = 0;
  /// Receives one line of progress, or a message from the model, without its line end.
  virtual void log(std::string_view line) = 0;
  /// Receives the progress of a long batch. The last call has `done` equal to `total`.
  virtual void progress(std::size_t /*done*/, std::size_t /*total*/) {}
  /// Whether status lines are shown to anyone. If not, the run need not produce them.
  [[nodiscard]] virtual bool shows_status() const { return false; }
  /// Receives a status line, which replaces the previous one. An empty line clears it. The call
  /// comes from another thread, while the run's own thread waits for a solver.
  virtual void status(std::string_view /*line*/) {}
  virtual void diagnose(const Diagnostic& diagnostic) = 0;
};

}  // namespace forecastle::base
