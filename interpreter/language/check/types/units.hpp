// Conversions between an identifier's unit and base units, and warnings where units do not match.
#pragma once

#include "language/check/context/checker.hpp"

namespace forecastle::language::check {

/// The unit that the text spells. It lasts as long as the program.
const Unit* check_unit(Checker& checker, base::Span text);

/// That of a declaration. One that cannot be worked out gets a warning, and is a base unit.
const Unit* check_unit_attribute(Checker& checker, base::Span text);

/// A number in that unit, which may be null, as one in base units; and the other way.
[[nodiscard]] Expr from_unit(Expr value, const Unit* unit);
[[nodiscard]] Expr to_unit(Expr value, const Unit* unit);
/// Undoes from_unit on a plain reference, and leaves any other expression as it is.
[[nodiscard]] Expr in_own_unit(Expr value);

/// 10 [km], and (e) [km]: the bare number counts in that unit, whatever unit it had.
[[nodiscard]] Expr with_unit(Expr value, const Unit& unit);

/// A number that is written out, with a unit or without, as one in `unit`.
[[nodiscard]] double number_in(Checker& checker, const syntax::Node& number, const Unit* unit);
/// A value to be stored in that unit. One that is made of bare numbers is in it already.
Expr value_for(Checker& checker, Expr value, const Unit* unit);

/// A number of positions, as in t - lead. An identifier counts in its own unit, with a warning.
Expr as_count(Checker& checker, Expr value);
/// Warns where terms that are added or compared in it have units that do not match.
void warn_of_mixed_units(Checker& checker, const Expr& expr);

/// " [m]" for an expression that a conversion has brought to that base unit, and else nothing.
[[nodiscard]] std::string base_unit_text(Checker& checker, const Expr& expr);

}  // namespace forecastle::language::check
