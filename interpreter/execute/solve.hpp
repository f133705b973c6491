// The statement `solve`.
#pragma once

#include <string_view>

#include "base/console.hpp"
#include "execute/options.hpp"

namespace forecastle {

inline constexpr std::string_view solve_option_names = "time_limit direction type";

/// `options` are those in force, with the statement's own on top.
void run_solve(Engine& engine, const Symbol& program, const Options& options, Console& console,
               Span span);

}  // namespace forecastle
