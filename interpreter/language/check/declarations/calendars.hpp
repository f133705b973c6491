// A Calendar's attributes.
#pragma once

#include "language/check/declarations/declarations.hpp"

namespace forecastle::language::check {

[[nodiscard]] CalendarTraits check_calendar(Checker& checker, const Declaration& declaration);

}  // namespace forecastle::language::check
