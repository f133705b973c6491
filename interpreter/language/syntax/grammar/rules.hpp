// The rules that the grammar files share. Each is compiled once, in its own file.
#pragma once

#include "language/syntax/grammar/parsers.hpp"

namespace forecastle::language::syntax {

using ExpressionRule = x3::rule<struct ExpressionId>;
using StatementRule = x3::rule<struct StatementId>;
BOOST_SPIRIT_DECLARE(ExpressionRule, StatementRule)

inline constexpr ExpressionRule expression = "an expression";
inline constexpr StatementRule statement = "a statement";

/// One or more items, separated by commas.
template <class Item>
constexpr auto commas(const Item& item) {
  return item >> *(word(",") > item);
}

inline constexpr auto expressions = node(Kind::list)[commas(expression)];

/// Statements, up to a word that ends a block.
inline constexpr auto block_end =
    word("endif elseif else endwhile endrepeat endfor endswitch endblock onerror }") | end_of_file;
inline constexpr auto statements =
    node(Kind::block)[*(!block_end >> recovering[x3::expect[statement]])];

}  // namespace forecastle::language::syntax
