// A program's ViolationPenalty: rows and bounds that may be violated, at a cost per unit.
#pragma once

#include "optimise/instance.hpp"

namespace forecastle::optimise {

/// Adds an excess column for each finite bound that has a penalty. A penalty of ZERO allows a
/// violation at no cost. On the objective variable's definition, ZERO makes the penalties the whole
/// objective.
void add_violations(engine::Engine& engine, const language::Symbol& penalties,
                    const language::Symbol* objective, Instance& instance);

}  // namespace forecastle::optimise
