#include "frontends/lsp/surroundings.hpp"

#include <algorithm>

#include <utility>
#include "base/text.hpp"
#include "language/syntax/lexical.hpp"

namespace forecastle::frontends::lsp {
namespace {

using base::Span;

std::size_t token_length(Span text) {
  if (text[0] == '"' || text[0] == '\'') {
    try {
      return std::max(language::syntax::scan_string(text), language::syntax::scan_element(text));
    } catch (const base::Fault&) {
      return std::min(text.find('\n'), text.size());  // it is not closed on its line
    }
  }
  const std::size_t name = language::syntax::scan_name(text);
  if (name > 0 && text.substr(name) == "::") return text.size();
  return std::max({name, language::syntax::scan_number(text), language::syntax::scan_word(text),
                   language::syntax::scan_mark(text)});
}

}  // namespace

Surroundings::Surroundings(Span before) : word(before.substr(before.size())) {
  Span earlier;  // the token before `previous`
  Span closed;   // the name in front of the latest closed brackets
  for (Span rest = before; !rest.empty();) {
    try {
      const Span gap = rest.substr(0, language::syntax::scan_gap(rest));
      rest.remove_prefix(gap.size());
      const Span last_line = gap.substr(gap.rfind('\n') + 1);
      is_in_text = last_line.find_first_of("!#") != Span::npos;
    } catch (const base::Fault&) {
      is_in_text = true;  // a comment without its end
      return;
    }
    if (rest.empty()) break;
    const Span token = rest.substr(0, token_length(rest));
    rest.remove_prefix(token.size());
    is_in_text = token[0] == '"' || token[0] == '\'' || base::is_digit(token[0]);
    if (rest.empty() && language::syntax::scan_word(token) > 0) {
      word = token;
      break;
    }
    if (token == "(" || token == "[")
      open.push_back({token[0], language::syntax::scan_name(previous) > 0 ? previous : Span()});
    const bool declares =
        language::syntax::scan_name(previous) > 0 && language::syntax::scan_name(earlier) > 0;
    if (token == "{") open.push_back({'{', previous, declares ? earlier : Span()});
    // A bracket that was never closed ends with its statement.
    while ((token == ";" || token == "}") && !open.empty() && open.back().mark != '{')
      open.pop_back();
    if (!open.empty() &&
        (token == "}" || (base::is_one_of(token, ") ]") && open.back().mark != '{'))) {
      closed = open.back().name;
      open.pop_back();
    }
    if (!open.empty() && previous == ":" && base::same_word(earlier, "Prefix"))
      open.back().prefix = token;
    earlier = std::exchange(previous, token);
  }
  if (previous == ".") owner = base::is_one_of(earlier, ") ]") ? closed : earlier;
}

}  // namespace forecastle::frontends::lsp
