// Hints for users who write GAMS, AMPL or Python syntax out of habit. Each hint gives this
// language's form.
#pragma once

#include <string>
#include <string_view>

namespace forecastle::language::syntax {

/// The hint for a syntax error, given the line's text `before` the error and the text `from` it
/// onwards. Empty if no habit is recognised.
[[nodiscard]] std::string hint_for_habit(std::string_view before, std::string_view from);

/// The hints for an unknown word: where a kind of declaration is expected, in an expression, and
/// after a dot. Each is empty if no habit is recognised.
[[nodiscard]] std::string hint_for_keyword(std::string_view word);
[[nodiscard]] std::string hint_for_name(std::string_view name);
[[nodiscard]] std::string hint_for_suffix(std::string_view suffix);

}  // namespace forecastle::language::syntax
