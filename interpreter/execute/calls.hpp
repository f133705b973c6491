// Passing arguments to procedures, and taking their outputs back.
#pragma once

#include <filesystem>

#include <functional>

#include "runtime/engine.hpp"

namespace forecastle {

/// library_call.cpp: gives 1, or 0 where some series of a whole-table call could not be fitted.
double call_library(Engine& engine, const Call& call);

/// native_call.cpp: gives what the C function returns. Its library is looked for in `folder` first.
double call_native(Engine& engine, const statement::Native& call,
                   const std::filesystem::path& folder);

/// model_call.cpp: calls one of the model's own procedures or functions, from one row of a frame.
/// `run` runs its body.
double call_model(Engine& engine, const Call& call, const Frame& row,
                  const std::function<void()>& run);

}  // namespace forecastle
