// A `while` loop that does only arithmetic on single numbers, as a flat list of steps on the cells'
// own addresses. Walking the tree costs several times the arithmetic there.
#pragma once

#include "engine/evaluate/engine.hpp"

namespace forecastle::statements {

/// Runs the remaining passes of the loop, if it consists of assignments to scalar numbers, `if`,
/// `while`, `break` and `skip`, and calls no procedure. Otherwise does nothing, and returns false.
bool finish_scalar_loop(engine::Engine& engine, const language::statement::While& loop,
                        base::Span span);

}  // namespace forecastle::statements
