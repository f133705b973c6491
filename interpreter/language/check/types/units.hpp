// Conversions between an identifier's unit and base units, and warnings where units do not match.
#pragma once

#include "language/check/context/checker.hpp"

namespace forecastle::language::check {

/// Parses a unit. The result lives as long as the program.
const Unit* check_unit(Checker& checker, base::Span text);

/// Parses the Unit attribute of a declaration. A unit that cannot be parsed gets a warning, and
/// becomes a base unit.
const Unit* check_unit_attribute(Checker& checker, base::Span text);

/// from_unit() converts a value in `unit` to base units, and to_unit() converts back. The unit may
/// be null.
[[nodiscard]] Expr from_unit(Expr value, const Unit* unit);
[[nodiscard]] Expr to_unit(Expr value, const Unit* unit);
/// Undoes from_unit on a plain reference, and leaves any other expression as it is.
[[nodiscard]] Expr in_own_unit(Expr value);

/// Builds 10 [km] or (e) [km]: the bare number is taken to be in that unit, whatever unit it had.
[[nodiscard]] Expr with_unit(Expr value, const Unit& unit);

/// The value of a literal number, which may have a unit of its own, converted to `unit`.
[[nodiscard]] double number_in(Checker& checker, const syntax::Node& number, const Unit* unit);
/// Converts a value for storing in `unit`. A value that consists of bare numbers is taken to be in
/// that unit already.
Expr value_for(Checker& checker, Expr value, const Unit* unit);

/// Converts a value to a number of positions, as in t - lead. An identifier with a unit counts in
/// that unit, with a warning.
Expr as_count(Checker& checker, Expr value);
/// Warns if the expression adds or compares terms whose units do not match.
void warn_of_mixed_units(Checker& checker, const Expr& expr);

/// The base unit of an expression that involves a conversion, such as " [m]". Empty if it involves
/// none.
[[nodiscard]] std::string base_unit_text(Checker& checker, const Expr& expr);

}  // namespace forecastle::language::check
