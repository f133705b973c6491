// The help for a library's procedures, made from their signatures.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "language/program/library.hpp"

namespace forecastle::plugins {

/// A line for each procedure and set.
[[nodiscard]] std::string procedure_index(std::span<const language::Library> libraries);
/// The prefix may be left out of the name. Throws UsageError where there is no such procedure.
[[nodiscard]] std::string procedure_help(std::span<const language::Library> libraries,
                                         std::string_view name);
/// All of them, as the page docs/procedures.md.
[[nodiscard]] std::string procedure_page(std::span<const language::Library> libraries);

}  // namespace forecastle::plugins
