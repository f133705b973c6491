#include "language/syntax/lexical.hpp"

#include <algorithm>
#include <array>

#include "base/diagnostic.hpp"
#include "base/text.hpp"

namespace forecastle::language::syntax {
namespace {

constexpr std::string_view reserved_words =
    "if then elseif else endif do endwhile endrepeat endfor endswitch endblock onerror not and or "
    "xor when where";
constexpr std::string_view no_break_space = "\xC2\xA0";
/// Typographic quotes and dashes start with these bytes. They do not count as letters.
constexpr std::string_view typographic = "\xE2\x80";

char char_at(std::string_view text, std::size_t at) { return at < text.size() ? text[at] : '\0'; }

std::size_t skip_digits(std::string_view text, std::size_t at) {
  while (base::is_digit(char_at(text, at))) ++at;
  return at;
}

/// The length of a quoted text, including both quotes. Returns 0 if the line ends first or, with
/// `multiline`, if the whole text does.
std::size_t quoted_length(std::string_view text, bool multiline) {
  for (std::size_t at = 1; at < text.size() && (multiline || text[at] != '\n'); ++at) {
    if (text[at] == text.front()) return at + 1;
    if (text[at] == '\\') ++at;
  }
  return 0;
}

std::size_t scan_quoted(std::string_view text, char mark) {
  if (!text.starts_with(mark)) return 0;
  const std::size_t length = quoted_length(text, false);
  if (length == 0) throw base::Fault(text.substr(0, 1), "this {} is not closed on its line", mark);
  return length;
}

/// Detects the rest of "in merge mode", whose `in` is not the membership operator.
bool starts_with_mode(std::string_view text) {
  text.remove_prefix(scan_gap(text));
  text.remove_prefix(scan_word(text));
  text.remove_prefix(scan_gap(text));
  return base::same_word(text.substr(0, scan_word(text)), "mode");
}

}  // namespace

std::size_t scan_gap(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    if (base::is_space(rest.front())) {
      ++at;
    } else if (rest.starts_with(no_break_space)) {
      at += no_break_space.size();
    } else if (rest.front() == '!' || rest.starts_with("##")) {
      at += std::min(rest.find('\n'), rest.size());
    } else if (rest.starts_with("/*")) {
      const std::size_t end = rest.find("*/", 2);
      if (end == std::string_view::npos)
        throw base::Fault(rest.substr(0, 2), "this comment has no */");
      at += end + 2;
    } else {
      break;
    }
  }
  return at;
}

std::size_t scan_word(std::string_view text) {
  std::size_t at = 0;
  for (; at < text.size(); ++at) {
    const char c = text[at];
    if (base::is_ascii(c)
            ? !base::is_letter(c) && !base::is_digit(c) && c != '_'
            : text.substr(at, 2) == no_break_space || text.substr(at, 2) == typographic) {
      break;
    }
  }
  return at;
}

std::size_t scan_name(std::string_view text) {
  // ::name refers to the main model's identifier, whatever the current module declares.
  if (text.starts_with("::") && scan_word(text.substr(2)) > 0) return 2 + scan_name(text.substr(2));
  std::size_t at = scan_word(text);
  if (at == 0 || base::is_digit(text.front()) ||
      base::is_one_of(text.substr(0, at), reserved_words))
    return 0;
  while (text.substr(at).starts_with("::") && scan_word(text.substr(at + 2)) > 0) {
    at += 2 + scan_word(text.substr(at + 2));
  }
  return at;
}

std::size_t scan_number(std::string_view text) {
  std::size_t at = skip_digits(text, 0);
  if (at == 0 && !(text.starts_with('.') && base::is_digit(char_at(text, 1)))) return 0;
  if (char_at(text, at) == '.' && char_at(text, at + 1) != '.') at = skip_digits(text, at + 1);
  if (char_at(text, at) == 'e' || char_at(text, at) == 'E') {
    const char sign = char_at(text, at + 1);
    const std::size_t digits = at + (sign == '+' || sign == '-' ? 2 : 1);
    if (base::is_digit(char_at(text, digits))) at = skip_digits(text, digits);
  }
  return at;
}

std::size_t scan_string(std::string_view text) { return scan_quoted(text, '"'); }

std::size_t scan_strings(std::string_view text) {
  std::size_t end = scan_string(text);
  while (end > 0) {
    const std::size_t next = text.find_first_not_of(" \t\n", end);
    const bool is_on_next_line = next != std::string_view::npos &&
                                 text.substr(end, next - end).find('\n') != std::string_view::npos;
    if (!is_on_next_line || scan_string(text.substr(next)) == 0) break;
    end = next + scan_string(text.substr(next));
  }
  return end;
}

std::size_t scan_element(std::string_view text) { return scan_quoted(text, '\''); }

std::size_t scan_label(std::string_view text) {
  std::size_t at = 0;
  while (true) {
    at += scan_word(text.substr(at));
    if (at > 0 && text.substr(at).starts_with("::") && scan_word(text.substr(at + 2)) > 0) {
      at += 2;
      continue;
    }
    const char c = char_at(text, at);
    if (c != '+' && c != '-' && (c != '.' || char_at(text, at + 1) == '.')) return at;
    ++at;
  }
}

std::size_t scan_mark(std::string_view text) {
  constexpr std::array pairs{
      ":=", "+=", "-=", "*=", "/=", "^=", "<=", ">=", "<>", "++", "--", "/$", "..", "::", "**"};
  if (text.empty() || scan_word(text) > 0) return 0;
  if (base::is_one_of(text.substr(0, 3), ":=$ +=$ -=$ *=$ /=$ $:= $+= $-= $*= $/= ++= --="))
    return 3;
  return std::ranges::find(pairs, text.substr(0, 2)) != pairs.end() ? 2 : 1;
}

std::size_t scan_infix(std::string_view text) {
  if (const std::size_t next = text.find_first_not_of(' ', 1);
      text.starts_with('/') && char_at(text, next) == '$')
    return next + 1;
  const std::size_t length = std::max(scan_word(text), scan_mark(text));
  const std::string_view token = text.substr(0, length);
  if (base::same_word(token, "in")) return starts_with_mode(text.substr(length)) ? 0 : length;
  return base::is_one_of(token,
                         "+ - * / = < > <= >= <> | $ ^ ** /$ ++ -- .. and or xor onlyif cross by")
             ? length
             : 0;
}

std::size_t scan_unit(std::string_view text) {
  if (!text.starts_with('[')) return 0;
  const std::size_t end = text.find_first_of("];,\n");
  return char_at(text, end) == ']' ? end + 1 : 0;
}

std::size_t scan_raw(std::string_view text) {
  std::size_t depth = 0;
  std::size_t at = 0;
  while (true) {
    at += scan_gap(text.substr(at));
    if (at == text.size()) return at;
    const char c = text[at];
    if (depth == 0 && (c == ';' || c == '}')) return at;
    if (c == '{') ++depth;
    if (c == '}' && --depth == 0 && text.front() == '{') return at + 1;
    const bool quote = c == '"' || c == '\'';
    at += quote ? std::max<std::size_t>(quoted_length(text.substr(at), c == '"'), 1) : 1;
  }
}

std::size_t scan_selectors(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    const std::string_view mark = rest.substr(0, scan_mark(rest));
    if (mark == ":") return at + 1;
    std::size_t length =
        std::max({scan_name(rest), scan_number(rest), scan_element(rest), scan_string(rest)});
    if (length == 0 && base::is_one_of(mark, ", .. - { }")) length = mark.size();
    if (length == 0) break;
    at += length + scan_gap(rest.substr(length));
  }
  return 0;
}

}  // namespace forecastle::language::syntax
