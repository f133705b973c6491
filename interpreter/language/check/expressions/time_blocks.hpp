// A Horizon's three time blocks in expressions: the past, the planning interval and the beyond.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "language/check/context/checker.hpp"

namespace forecastle::language::check {

inline constexpr std::array<std::string_view, 3> block_names{"Past", "Planning", "Beyond"};

/// The subset that Periods.Past, .Planning or .Beyond names, or null for any other node.
[[nodiscard]] const Symbol* time_block(Checker& checker, const syntax::Node& node);

/// Warns of a lag or lead of a defined identifier over a Horizon. A Definition holds only in the
/// planning interval, so the lag finds no value beyond its edge.
void warn_of_lag_out_of_planning(Checker& checker, const Symbol& defined,
                                 std::span<const Expr> elements);

/// The condition that each of the symbol's indices over a horizon lies in its planning interval.
/// Returns nothing if the symbol has no such index.
[[nodiscard]] std::optional<Expr> within_planning(Checker& checker, const Symbol& symbol);

}  // namespace forecastle::language::check
