// Checking of assignments, which also serve for definitions and initial data.
#pragma once

#include "language/check/expressions/expressions.hpp"

namespace forecastle::language::check {

/// Checks `left operation value`, where the operation is := or a compound one such as +=. It does
/// not check that the target is writable.
Statement check_assignment(Checker& checker, const syntax::Node& left, std::string_view operation,
                           const syntax::Node& value);

}  // namespace forecastle::language::check
