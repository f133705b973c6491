// Turns a syntax tree into a resolved program. Nothing runs until the whole model has been checked.
#pragma once

#include <span>

#include "language/check/context/findings.hpp"
#include "language/program/program.hpp"
#include "language/syntax/tree.hpp"

namespace forecastle::language {

enum class Purpose : bool { run, edit };

/// Fills `program`, whose table of functions must be set. The program may run only if there are no
/// errors.
[[nodiscard]] Findings check_model(const syntax::Node& tree, std::span<const Library> libraries,
                                   Program& program, Purpose purpose = Purpose::run);

/// The statements of a data file, which may only give constants to the program's identifiers.
/// Adds hidden symbols to the program. Throws the first Fault.
[[nodiscard]] Block check_data_file(const syntax::Node& tree, Program& program);

}  // namespace forecastle::language
