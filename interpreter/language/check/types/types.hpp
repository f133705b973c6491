// The types of expressions, and the implicit conversions between them.
#pragma once

#include <string>

#include "language/program/symbol.hpp"

namespace forecastle::language::check {

Expr coerce(Expr expr, Type wanted);

Expr as_condition(Expr expr);

/// The type that both expressions can be converted to.
Type common_type(const Expr& a, const Expr& b);

[[nodiscard]] bool is_integer_element(const Type& type);

[[nodiscard]] std::string describe(const Type& type);

}  // namespace forecastle::language::check
