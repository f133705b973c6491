// Finds the symbol that each name in a model stands for, for an editor.
#pragma once

#include "language/check/context/checker.hpp"

namespace forecastle::language::check {

/// Adds every place that names a symbol to the findings, even in statements that have faults.
void find_uses(Checker& checker, const Declarations& declarations, const syntax::Node& tree);

}  // namespace forecastle::language::check
