// A model's call of a library's procedure.
#pragma once

#include <functional>

#include "engine/evaluate/engine.hpp"
#include "plugins/procedure_run.hpp"

namespace forecastle::plugins {

/// A call whose procedure has run, but whose outputs are not yet stored.
struct FinishedCall {
  const language::Call& call;
  std::span<const fc_argument> arguments;
  const CallSetting& setting;
  const ProcedureResults& results;
};
using CallListener = std::function<void(const FinishedCall&)>;

/// Runs the call. Returns 1, or 0 if some series of a whole-table call could not be fitted.
double call_library(engine::Engine& engine, const language::Call& call,
                    const CallListener& on_results);

}  // namespace forecastle::plugins
