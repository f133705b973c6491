// Runs the statements `read` and `write`. The file's extension chooses the format.
#pragma once

#include "engine/evaluate/engine.hpp"

namespace forecastle::transfer {

/// A read does not change pinned identifiers, whose values the caller has set.
void run_transfer(engine::Engine& engine, const language::statement::Transfer& transfer);

}  // namespace forecastle::transfer
