// A program's ViolationPenalty: rows and bounds that may be missed, at a price for each unit.
#pragma once

#include "optimise/instance.hpp"

namespace forecastle::optimise {

/// Adds an excess column for each finite bound that has a penalty. ZERO is a penalty that costs
/// nothing; on the objective variable's definition, it leaves the penalties as the whole objective.
void add_violations(engine::Engine& engine, const language::Symbol& penalties,
                    const language::Symbol* objective, Instance& instance);

}  // namespace forecastle::optimise
