// Checks a library's description in C, of either version, and turns it into a Library.
#pragma once

#include "language/program/library.hpp"

namespace forecastle::plugins {

/// Infers the roles for a description that has none, as in version 1. Each role goes to the first
/// argument of a suitable shape. Where the shape is not enough, the argument must also have the
/// name that forecasting:: uses.
void infer_roles(std::span<language::LibraryFormal> formals);

/// Throws a Fault without a place for a description that breaks the rules of procedure.h, or whose
/// prefix one of the `others` has. The result points into the description.
[[nodiscard]] language::Library read_description(const fc_library* description,
                                                 std::span<const language::Library> others);

}  // namespace forecastle::plugins
