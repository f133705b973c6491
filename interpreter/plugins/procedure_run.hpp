// Runs a library's procedure on plain arrays, and collects what it reports.
#pragma once

#include <atomic>
#include <span>
#include <string>
#include <vector>

#include "language/program/library.hpp"

namespace forecastle::plugins {

struct ProcedureReport {
  fc_severity severity = FC_WARNING;
  std::size_t series = FC_NONE;
  std::size_t argument = FC_NONE;
  std::size_t position = FC_NONE;
  std::string message;

  bool operator==(const ProcedureReport&) const = default;
};

struct ProcedureText {
  std::size_t argument = 0;
  std::size_t series = 0;
  std::string text;
};

/// What a procedure reported. A series, argument or position that is out of range becomes FC_NONE
/// in a report, and causes a text to be dropped.
struct ProcedureResults {
  std::vector<ProcedureReport> reports;
  std::vector<ProcedureText> texts;
};

/// What a procedure gets besides its arguments.
struct CallSetting {
  const fc_calendar* calendar = nullptr;
  const std::atomic<bool>* is_cancelled = nullptr;
};

/// A procedure that does not need the whole table gets this many series at a time, so that a
/// cancellation can take effect between two calls.
inline constexpr std::size_t series_at_once = 4096;

/// Runs the procedure on all series. Throws Cancellation.
[[nodiscard]] ProcedureResults run_procedure(const language::LibraryProcedure& procedure,
                                             std::span<const fc_argument> arguments,
                                             std::size_t series_count, const CallSetting& setting);

}  // namespace forecastle::plugins
