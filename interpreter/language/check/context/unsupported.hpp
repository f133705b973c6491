// Distinguishes the parts of AIMMS that the language lacks from misspellings.
#pragma once

#include <cstdint>
#include <string_view>

#include "language/program/program.hpp"

namespace forecastle::language::check {

/// Thrown for a part of AIMMS that the language lacks.
struct Unsupported {
  enum class Cause : std::uint8_t {
    language,
    screen,          ///< the feature would only have affected AIMMS's user interface
    undeclared_name  ///< a name that is not declared, but looks like one of AIMMS's own
  };
  base::Fault fault;
  Cause cause = Cause::language;
};

[[noreturn]] void unsupported(base::Span span, std::string_view what);

/// Whether the name is a function, procedure or predeclared identifier of AIMMS, or belongs to a
/// library that is not loaded.
[[nodiscard]] bool is_unsupported_name(const Program& program, std::string_view name);
/// Whether the name is one of AIMMS's that only affects its user interface.
[[nodiscard]] bool is_screen_name(std::string_view name);
/// Whether the name starts like a family of AIMMS's names, as CurrentStock starts like CurrentCase.
[[nodiscard]] bool looks_like_aimms_name(std::string_view name);
[[nodiscard]] bool is_unsupported_kind(std::string_view kind);
[[nodiscard]] bool is_unsupported_suffix(std::string_view suffix);

/// Whether the suffix sets a callback that can only observe a solve.
[[nodiscard]] bool is_progress_suffix(std::string_view suffix);
/// Whether the attribute changes no result, like a hint for AIMMS's pages.
[[nodiscard]] bool is_ignored_attribute(std::string_view name);
/// All of AIMMS's properties, separated by spaces, whether or not they have an effect here.
[[nodiscard]] std::string_view known_properties();
/// Whether the attribute is one that the language lacks and that would change a result.
[[nodiscard]] bool is_unsupported_attribute(std::string_view name);

}  // namespace forecastle::language::check
