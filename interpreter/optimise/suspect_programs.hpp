// Warnings for programs that are legal, but probably contain a mistake.
#pragma once

#include "optimise/linear_terms.hpp"

namespace forecastle::optimise {

/// Warns of a constraint that has no Definition, or none of the program's variables. Also calls
/// warn_of_frozen_parameters() for its row.
void warn_of_constant_rows(engine::Engine& engine, LinearTerms& terms,
                           const language::Symbol& symbol);
/// Warns if the expression reads a parameter that is defined by the program's variables, since a
/// solve treats every parameter as a constant.
void warn_of_frozen_parameters(engine::Engine& engine, const LinearTerms& terms,
                               const language::Expr& expr);
/// Warns if a generated program's sets or costs seem never to have been filled.
void warn_of_empty_data(engine::Engine& engine, const language::Symbol& program,
                        const Instance& instance);

}  // namespace forecastle::optimise
