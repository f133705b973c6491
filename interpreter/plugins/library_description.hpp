// Checks a library's description in C, of either version, and turns it into a Library.
#pragma once

#include "language/program/library.hpp"

namespace forecastle::plugins {

/// For a description without roles, as one of version 1 is. Each goes to the first argument that
/// suits it, and that has the name which forecasting:: uses where the shape says too little.
void infer_roles(std::span<language::LibraryFormal> formals);

/// Throws a Fault without a place for a description that breaks the rules of procedure.h, or whose
/// prefix one of the `others` has. The result points into the description.
[[nodiscard]] language::Library read_description(const fc_library* description,
                                                 std::span<const language::Library> others);

}  // namespace forecastle::plugins
