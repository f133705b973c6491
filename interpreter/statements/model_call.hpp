// A call of one of the model's own procedures or functions.
#pragma once

#include <functional>

#include "engine/evaluate/engine.hpp"

namespace forecastle::statements {

/// Passes the arguments for one row of a frame, calls `run` to run the body, and returns the
/// result.
double call_model(engine::Engine& engine, const language::Call& call, const engine::Frame& row,
                  const std::function<void()>& run);

}  // namespace forecastle::statements
