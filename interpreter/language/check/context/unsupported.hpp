// Tells the parts of AIMMS that the language lacks from misspellings.
#pragma once

#include <cstdint>
#include <string_view>

#include "language/program/program.hpp"

namespace forecastle::language::check {

/// Thrown for a part of AIMMS that the language lacks.
struct Unsupported {
  enum class Cause : std::uint8_t {
    language,
    screen,  ///< what it stops would only have shown on AIMMS's screens
    slip     ///< a name that is not declared, but looks like one of AIMMS's own
  };
  base::Fault fault;
  Cause cause = Cause::language;
};

[[noreturn]] void unsupported(base::Span span, std::string_view what);

/// A function, procedure or predeclared identifier of AIMMS, or of a library that is not loaded.
[[nodiscard]] bool is_unsupported_name(const Program& program, std::string_view name);
/// One of those that only concerns AIMMS's screens.
[[nodiscard]] bool is_screen_name(std::string_view name);
/// Whether it starts as a family of AIMMS's names does, as CurrentStock starts like CurrentCase.
[[nodiscard]] bool looks_like_aimms_name(std::string_view name);
[[nodiscard]] bool is_unsupported_kind(std::string_view kind);
[[nodiscard]] bool is_unsupported_suffix(std::string_view suffix);

/// A callback that can only watch a solve.
[[nodiscard]] bool is_progress_suffix(std::string_view suffix);
/// An attribute that changes no result, such as a hint for AIMMS's pages.
[[nodiscard]] bool is_idle_attribute(std::string_view name);
/// One of AIMMS's, whether or not it has an effect here.
[[nodiscard]] std::string_view known_properties();
/// An attribute that would change a result.
[[nodiscard]] bool is_unsupported_attribute(std::string_view name);

}  // namespace forecastle::language::check
