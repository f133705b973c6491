#include "cli/terminal.hpp"

#include <unistd.h>

namespace forecastle {

void Terminal::output(std::string_view text) {
  if (shows_bar_ && isatty(STDOUT_FILENO) != 0) clear_bar();
  sound_ = std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && sound_;
}

// Flushing first keeps the two streams in order where they go to one place.
void Terminal::tell(std::string_view text) {
  sound_ = flush();
  clear_bar();
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void Terminal::clear_bar() {
  if (std::exchange(shows_bar_, false)) std::fputs("\r\x1B[K", stderr);
}

void Terminal::progress(std::size_t done, std::size_t total) {
  constexpr std::size_t width = 40;
  constexpr std::chrono::milliseconds pause(100);
  if (done == total) return clear_bar();
  const auto now = std::chrono::steady_clock::now();
  if (now - drawn_ < pause) return;
  drawn_ = now;
  if (isatty(STDERR_FILENO) == 0) return;
  tell(fmt::format("[{:{}}] {} of {} series", std::string(width * done / total, '#'), width, done,
                   total));
  shows_bar_ = true;
}

}  // namespace forecastle
