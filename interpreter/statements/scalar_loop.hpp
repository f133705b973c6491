// Compiles a `while` loop that only does scalar arithmetic into a flat list of steps on the cells'
// addresses. In such a loop, walking the expression tree costs several times as much as the
// arithmetic.
#pragma once

#include "engine/evaluate/engine.hpp"

namespace forecastle::statements {

/// Runs the remaining passes of the loop, if it consists of assignments to scalar numbers, `if`,
/// `while`, `break` and `skip`, and calls no procedure. Otherwise does nothing, and returns false.
bool finish_scalar_loop(engine::Engine& engine, const language::statement::While& loop,
                        base::Span span);

}  // namespace forecastle::statements
