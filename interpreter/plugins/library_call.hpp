// A model's call of a library's procedure.
#pragma once

#include <functional>

#include "engine/evaluate/engine.hpp"
#include "plugins/procedure_run.hpp"

namespace forecastle::plugins {

using CallListener = std::function<void(std::span<const fc_argument>, const ProcedureResults&)>;

/// Gives 1, or 0 where some series of a whole-table call could not be fitted.
double call_library(Engine& engine, const Call& call, const CallListener& on_results);

}  // namespace forecastle::plugins
