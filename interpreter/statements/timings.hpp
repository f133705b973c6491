// How long each statement takes.
#pragma once

#include <chrono>
#include <map>

#include "base/source.hpp"

namespace forecastle::statements {

class Timings {
  using Clock = std::chrono::steady_clock;

 public:
  /// Times a statement for the lifetime of this object.
  class Watch {
   public:
    Watch(Timings& timings, base::Span span);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

   private:
    Timings& timings_;
    const char* outer_;
  };

  /// A table of the slowest statements.
  [[nodiscard]] std::string text(const base::Sources& sources) const;

 private:
  struct Sum {
    base::Span span;
    std::size_t runs = 0;
    std::chrono::duration<double> time{};  ///< the time, excluding nested statements
  };

  void switch_to(const char* statement);

  std::map<const char*, Sum> sums_;
  const char* current_ = nullptr;
  Clock::time_point since_;
};

}  // namespace forecastle::statements
