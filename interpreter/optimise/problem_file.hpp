// A generated program as a file that other solvers read.
#pragma once

#include <filesystem>

#include "optimise/naming.hpp"

namespace forecastle::optimise {

/// Writes free MPS for the extension .mps, and else the CPLEX LP format.
void write_problem(LinearProgram matrix, Names names, std::string_view title,
                   const std::filesystem::path& path);

}  // namespace forecastle::optimise
