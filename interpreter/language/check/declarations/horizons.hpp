// A Horizon is a set of periods in three blocks: the past, the planning interval and the beyond.
#pragma once

#include "language/check/declarations/declarations.hpp"

namespace forecastle::language::check {

/// Declares the horizon's three subsets. define_time_blocks() gives them their members later, once
/// expressions can be checked.
void declare_time_blocks(Checker& checker, Symbol& horizon);
void define_time_blocks(Checker& checker, const Declaration& declaration);

}  // namespace forecastle::language::check
