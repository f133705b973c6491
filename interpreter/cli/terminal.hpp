// Results go to standard output, and all else to standard error.
#pragma once

#include <cstdio>

#include "execute/console.hpp"

namespace forecastle {

class Terminal : public Console {
 public:
  void output(std::string_view text) override { put(text, stdout); }
  void log(std::string_view line) override { tell(std::string(line) + "\n"); }
  void diagnose(const Diagnostic& diagnostic) override { tell(to_text(diagnostic)); }

  /// Whether all results got through, which they do not on a full disk.
  [[nodiscard]] bool flush() { return std::fflush(stdout) == 0 && sound_; }

 private:
  void put(std::string_view text, std::FILE* stream) {
    const bool written = std::fwrite(text.data(), 1, text.size(), stream) == text.size();
    sound_ = sound_ && (written || stream == stderr);
  }

  /// Keeps the two streams in order where they go to one place.
  void tell(std::string_view text) {
    sound_ = flush();
    put(text, stderr);
  }

  bool sound_ = true;
};

}  // namespace forecastle
