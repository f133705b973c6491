// Warnings of what is legal in a program, and probably a slip.
#pragma once

#include "optimise/linear_terms.hpp"

namespace forecastle::optimise {

/// Of a constraint that has no Definition or none of the program's variables, and of a row or an
/// objective that reads them through a parameter, which a solve takes as a constant.
void warn_of_constant_rows(engine::Engine& engine, LinearTerms& terms,
                           const language::Symbol& symbol);
void warn_of_frozen_parameters(engine::Engine& engine, const LinearTerms& terms,
                               const language::Expr& expr);
/// Of a generated program whose sets, or whose costs, seem never to have been filled.
void warn_of_empty_data(engine::Engine& engine, const language::Symbol& program,
                        const Instance& instance);

}  // namespace forecastle::optimise
