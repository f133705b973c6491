// The lexical scanners. Each returns the length of its kind of token at the start of the text, or 0
// if the text does not start with one.
#pragma once

#include <cstddef>
#include <string_view>

namespace forecastle::language::syntax {

using Scanner = std::size_t (*)(std::string_view);

/// White space and comments. Throws a Fault for a comment that does not end.
std::size_t scan_gap(std::string_view text);
/// Letters, digits and underscores.
std::size_t scan_word(std::string_view text);
/// A word that is not reserved, with any module prefixes.
std::size_t scan_name(std::string_view text);
std::size_t scan_number(std::string_view text);
/// A string in double quotes. This and scan_element() throw a Fault if the closing quote is
/// missing.
std::size_t scan_string(std::string_view text);
/// A string and its continuations on the following lines, which is how AIMMS breaks a long string.
std::size_t scan_strings(std::string_view text);
std::size_t scan_element(std::string_view text);
/// An unquoted label or number of a data constant.
std::size_t scan_label(std::string_view text);
/// The longest operator or punctuation mark.
std::size_t scan_mark(std::string_view text);
std::size_t scan_infix(std::string_view text);
/// A unit in square brackets, as after a number.
std::size_t scan_unit(std::string_view text);
/// Unparsed text up to a semicolon, or up to a closing brace that the text did not open. Text that
/// starts with a brace ends at the matching one.
std::size_t scan_raw(std::string_view text);
/// The selectors of a switch's case, with their colon.
std::size_t scan_selectors(std::string_view text);

}  // namespace forecastle::language::syntax
