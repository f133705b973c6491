// The command's console. Results go to standard output, and everything else to standard error.
#pragma once

#include <chrono>
#include <cstdio>
#include <functional>

#include "base/console.hpp"

namespace forecastle::frontends {

class Terminal : public base::Console {
 public:
  void output(std::string_view text) override;
  void log(std::string_view line) override { write_error(std::string(line) + "\n"); }
  /// Uses colour if standard error is a terminal, unless NO_COLOR is set.
  void diagnose(const Diagnostic& diagnostic) override;
  /// Draws a progress bar if standard error is a terminal.
  void progress(std::size_t done, std::size_t total) override;
  [[nodiscard]] bool shows_status() const override;
  void status(std::string_view line) override;

  /// Returns whether all results were written. That fails on a full disk, for example.
  [[nodiscard]] bool flush() const { return std::fflush(stdout) == 0 && writes_succeeded_; }

  std::function<void(const Diagnostic&)> on_diagnostic;

 private:
  void write_error(std::string_view text);
  void clear_bar();

  bool writes_succeeded_ = true;
  bool shows_bar_ = false;
  std::chrono::steady_clock::time_point drawn_;
};

}  // namespace forecastle::frontends
