// The help for a library's procedures, made from their signatures.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "language/program/library.hpp"

namespace forecastle::plugins {

/// An index with one line for each procedure and set.
[[nodiscard]] std::string procedure_index(std::span<const language::Library> libraries);
/// The help for one procedure, whose name may omit the prefix. Throws UsageError if there is no
/// such procedure.
[[nodiscard]] std::string procedure_help(std::span<const language::Library> libraries,
                                         std::string_view name);
/// The help for all procedures, as the Markdown page docs/procedures.md.
[[nodiscard]] std::string procedure_page(std::span<const language::Library> libraries);

}  // namespace forecastle::plugins
