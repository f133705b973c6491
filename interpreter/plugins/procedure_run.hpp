// Runs a library's procedure on plain arrays, and collects what it reports.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "forecastle/procedure.h"
#include "interpreter_layers.hpp"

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

/// Numbers that are out of range are left out, or become FC_NONE.
struct ProcedureResults {
  std::vector<ProcedureReport> reports;
  std::vector<ProcedureText> texts;
};

/// Passes a few thousand series at a time. `between` runs before each such step, and may throw.
[[nodiscard]] ProcedureResults run_procedure(const fc_procedure& procedure,
                                             std::span<const fc_argument> arguments,
                                             std::size_t series_count,
                                             const std::function<void()>& between);

}  // namespace forecastle::plugins
