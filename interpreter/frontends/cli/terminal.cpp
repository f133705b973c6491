#include "frontends/cli/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

namespace forecastle::frontends {
namespace {

bool wants_colour() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value != nullptr ? value : "");
  };
  return isatty(STDERR_FILENO) != 0 && variable("NO_COLOR").empty() && variable("TERM") != "dumb";
}

/// Colours the severity's name, and the caret under the excerpt.
std::string coloured_text(Diagnostic diagnostic) {
  constexpr std::array colours{"\x1B[1;36m", "\x1B[1;33m", "\x1B[1;31m"};
  const char* colour = colours.at(static_cast<std::size_t>(diagnostic.severity));
  std::string& excerpt = diagnostic.place.excerpt;
  if (const std::size_t caret = excerpt.rfind('^'); caret != std::string::npos) {
    excerpt.insert(excerpt.size() - 1, "\x1B[0m");
    excerpt.insert(caret, colour);
  }
  std::string text = to_text(diagnostic);
  const std::string severity = fmt::format(" {}:", base::name_of(diagnostic.severity));
  const std::size_t at = text.find(severity, diagnostic.place.file.size());
  return text.insert(at + severity.size(), "\x1B[0m").insert(at + 1, colour);
}

}  // namespace

void Terminal::diagnose(const Diagnostic& diagnostic) {
  if (on_diagnostic) on_diagnostic(diagnostic);
  write_error(wants_colour() ? coloured_text(diagnostic) : to_text(diagnostic));
}

void Terminal::output(std::string_view text) {
  if (shows_bar_ && isatty(STDOUT_FILENO) != 0) clear_bar();
  writes_succeeded_ =
      std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && writes_succeeded_;
}

// Flushing first keeps the two streams in order if both go to the same file or terminal.
void Terminal::write_error(std::string_view text) {
  writes_succeeded_ = flush();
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
  if (!shows_status()) return;
  status(fmt::format("[{:{}}] {} of {} series", std::string(width * done / total, '#'), width, done,
                     total));
}

bool Terminal::shows_status() const { return isatty(STDERR_FILENO) != 0; }

// The line is cut to the terminal's width, because a line that has wrapped cannot be erased.
void Terminal::status(std::string_view line) {
  winsize window{};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
  write_error(window.ws_col > 0 ? line.substr(0, window.ws_col - 1U) : line);
  shows_bar_ = !line.empty();
}

}  // namespace forecastle::frontends
