// Checking of data constants: lists, tables and composite tables.
#pragma once

#include "language/check/expressions/expressions.hpp"

namespace forecastle::language::check {

/// Checks a data constant for the slice. The caller still holds the scope in which the slice was
/// checked.
Load check_load(Checker& checker, const Slice& slice, const syntax::Node& data, bool replaces);

statement::Data check_composite(Checker& checker, const syntax::Node& table);

}  // namespace forecastle::language::check
