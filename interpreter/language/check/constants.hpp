// Checking of data constants: lists, tables and composite tables.
#pragma once

#include "language/check/expressions.hpp"

namespace forecastle::language::check {

/// `data { a, b, k01 .. k20 }` as a set.
Expr check_data_set(const Node& data);

/// A data constant for the slice. The caller still holds the scope in which that was checked.
Load check_load(Checker& checker, const Slice& slice, const Node& data, bool replaces);

statement::Data check_composite(Checker& checker, const Node& table);

}  // namespace forecastle::language::check
