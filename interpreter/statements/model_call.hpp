// A call of one of the model's own procedures or functions.
#pragma once

#include <functional>

#include "engine/evaluate/engine.hpp"

namespace forecastle::statements {

/// Calls it from one row of a frame. `run` runs its body.
double call_model(Engine& engine, const Call& call, const Frame& row,
                  const std::function<void()>& run);

}  // namespace forecastle::statements
