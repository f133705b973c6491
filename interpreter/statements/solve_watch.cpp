#include "statements/solve_watch.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <condition_variable>
#include <cstdio>
#include <mutex>

namespace forecastle::statements {

std::string gap_text(double objective, double bound) {
  const double gap = optimise::relative_gap(objective, bound);
  return std::isfinite(gap) ? fmt::format("{:.3g}%", 100 * gap) : "unknown";
}

SolveWatch::SolveWatch(const SolveSettings& settings, base::Console& console, std::string title,
                       double sign)
    : interrupt_(settings.interrupt) {
  if (interrupt_ != nullptr) interrupt_->is_solving = true;
  // In rare cases the solvers print regardless of their log level, and that would end up among the
  // results.
  if (settings.owns_standard_output && std::fflush(stdout) == 0) {
    standard_output_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC); nowhere >= 0) {
      if (standard_output_ >= 0) dup2(nowhere, STDOUT_FILENO);
      close(nowhere);
    }
  }
  if (!console.shows_status()) return;
  ticker_ = std::jthread([this, &console, title = std::move(title),
                          sign](const std::stop_token& stop) { tick(stop, console, title, sign); });
}

SolveWatch::~SolveWatch() {
  ticker_ = {};
  if (standard_output_ >= 0) {
    std::fflush(stdout);
    dup2(standard_output_, STDOUT_FILENO);
    close(standard_output_);
  }
  if (interrupt_ == nullptr) return;
  interrupt_->is_solving = false;
  interrupt_->is_requested = false;
}

// The solvers can be silent for minutes, so the time comes from a thread of its own.
void SolveWatch::tick(const std::stop_token& stop, base::Console& console, const std::string& title,
                      double sign) const {
  const auto start = std::chrono::steady_clock::now();
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any sleeper;
  for (int seconds = 1;; ++seconds) {
    sleeper.wait_until(lock, stop, start + std::chrono::seconds(seconds), [] { return false; });
    if (stop.stop_requested()) return console.status("");
    const double objective = sign * progress_.objective;
    const double bound = sign * progress_.bound;
    std::string line = fmt::format("{}: {} s", title, seconds);
    if (!std::isnan(objective)) line += fmt::format(", best {:.8g}", objective + 0.0);
    if (!std::isnan(bound)) line += fmt::format(", bound {:.8g}", bound + 0.0);
    if (!std::isnan(objective + bound)) line += ", gap " + gap_text(objective, bound);
    console.status(line);
  }
}

}  // namespace forecastle::statements
