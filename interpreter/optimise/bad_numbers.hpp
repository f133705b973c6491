// Reports a number that no solver accepts, such as NA, and traces it to the data that it came from.
#pragma once

#include <string_view>

#include "engine/evaluate/engine.hpp"

namespace forecastle::optimise {

/// Solvers take anything beyond this as infinite.
inline constexpr double largest_coefficient = 1e20;

/// Throws a Fault which says that `value` cannot be the `role` of `owner`, such as "a coefficient".
/// `expr` gave the value in one row of a frame over the indices of `owner`.
[[noreturn]] void refuse_number(engine::Engine& engine, const language::Symbol& owner,
                                const language::Expr& expr, const engine::Frame& tuples,
                                std::size_t row, std::string_view role, double value);

}  // namespace forecastle::optimise
