// The sizes past which input is refused. docs/limits.md lists them for users.
#pragma once

#include <cstddef>

namespace forecastle::limits {

inline constexpr std::size_t nesting = 256;
inline constexpr std::size_t call_depth = 1000;
inline constexpr std::size_t rank = 16;
/// Indices that are bound at once: those of a statement and of all the sums around an expression.
inline constexpr std::size_t bound_indices = 48;
inline constexpr std::size_t model_bytes = std::size_t{256} << 20U;
inline constexpr std::size_t set_size = 100'000'000;
/// Checking goes on after a fault, but a file that is no model at all should not fill the screen.
inline constexpr std::size_t reported_faults = 100;

}  // namespace forecastle::limits
