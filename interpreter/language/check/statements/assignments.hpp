// Checking of assignments, which also serve for definitions, initial data and the outputs of calls.
#pragma once

#include "language/check/expressions/expressions.hpp"

namespace forecastle::language::check {

/// `left operation value`, where operation is := or one like +=. Does not ask whether the target
/// may be written to.
Statement check_assignment(Checker& checker, const syntax::Node& left, std::string_view operation,
                           const syntax::Node& value);

}  // namespace forecastle::language::check
