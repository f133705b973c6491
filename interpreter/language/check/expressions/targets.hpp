// Writing to an identifier, which assignment statements and the output arguments of calls both do.
#pragma once

#include "language/check/expressions/expressions.hpp"

namespace forecastle::language::check {

[[nodiscard]] bool is_writable(const Checker& checker, const Symbol& symbol);

void require_writable(const Checker& checker, const Symbol& symbol, base::Span span);

/// Builds an assignment, and determines its flags `sequential` and `replaces`.
Assignment make_assignment(Checker& checker, Domain domain, Expr target, Expr value);

/// Builds an assignment that restores the default in a slice.
Assignment make_clearing(Checker& checker, const Slice& slice);

/// The identifier that an assignment's left side names.
const Symbol& assigned_symbol(Checker& checker, const syntax::Node& target);

/// The left side of an assignment without its unit, and with `|` for each `$` or `onlyif`.
[[nodiscard]] syntax::Node plain_target(const syntax::Node& target);

}  // namespace forecastle::language::check
