// Passing arguments to procedures, and taking their outputs back.
#pragma once

#include <filesystem>

#include <functional>

#include "engine/evaluate/engine.hpp"
#include "plugins/procedure_run.hpp"

namespace forecastle {

using CallListener = std::function<void(std::span<const fc_argument>, const ProcedureResults&)>;

/// library_call.cpp: gives 1, or 0 where some series of a whole-table call could not be fitted.
double call_library(Engine& engine, const Call& call, const CallListener& on_results);

/// native_call.cpp: gives what the C function returns. Its library is looked for in `folder` first.
double call_native(Engine& engine, const statement::Native& call,
                   const std::filesystem::path& folder);

/// model_call.cpp: calls one of the model's own procedures or functions, from one row of a frame.
/// `run` runs its body.
double call_model(Engine& engine, const Call& call, const Frame& row,
                  const std::function<void()>& run);

}  // namespace forecastle
