// A call of one of the model's own procedures or functions.
#pragma once

#include <functional>

#include "engine/evaluate/engine.hpp"

namespace forecastle::statements {

/// Calls it from one row of a frame. `run` runs its body.
double call_model(engine::Engine& engine, const language::Call& call, const engine::Frame& row,
                  const std::function<void()>& run);

}  // namespace forecastle::statements
