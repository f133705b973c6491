// Results go to standard output, and all else to standard error.
#pragma once

#include <chrono>
#include <cstdio>
#include <functional>

#include "base/console.hpp"

namespace forecastle::frontends {

class Terminal : public base::Console {
 public:
  void output(std::string_view text) override;
  void log(std::string_view line) override { tell(std::string(line) + "\n"); }
  /// In colour where standard error is a terminal, unless NO_COLOR is set.
  void diagnose(const Diagnostic& diagnostic) override;
  /// Draws a bar where standard error is a terminal.
  void progress(std::size_t done, std::size_t total) override;
  [[nodiscard]] bool shows_status() const override;
  void status(std::string_view line) override;

  /// Whether all results got through, which they do not on a full disk.
  [[nodiscard]] bool flush() const { return std::fflush(stdout) == 0 && sound_; }

  std::function<void(const Diagnostic&)> on_diagnostic;

 private:
  void tell(std::string_view text);
  void clear_bar();

  bool sound_ = true;
  bool shows_bar_ = false;
  std::chrono::steady_clock::time_point drawn_;
};

}  // namespace forecastle::frontends
