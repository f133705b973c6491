#include "language/syntax/builder.hpp"

#include <algorithm>
#include <iterator>

#include "base/limits.hpp"
#include "language/syntax/habits.hpp"

namespace forecastle::language::syntax {
namespace {

using base::Fault;

base::Span first_token(std::string_view text) {
  const std::size_t length = std::max(scan_word(text), scan_mark(text));
  return text.substr(0, std::max(length, base::offset_of(text, 1)));
}

}  // namespace

std::string_view Builder::rest(Iterator at) const {
  const std::string_view text = text_.substr(static_cast<std::size_t>(at - text_.data()));
  try {
    return text.substr(scan_gap(text));
  } catch (Fault& fault) {
    throw FatalFault{std::move(fault)};
  }
}

void Builder::consume(Iterator& at, base::Span token) {
  at = token_end_ = token.data() + token.size();
  const std::string_view rest(at, text_.data() + text_.size());
  const std::string_view next = rest.substr(rest.starts_with(' ') ? 1 : 0, 3);
  if (!next.starts_with("!=") || next == "!==" || base::is_one_of(token, "; { } , do then else"))
    return;
  warnings.push_back(
      Fault(next.substr(0, 2), "'!' starts a comment, so the rest of this line is ignored")
          .with_hint("to compare, write <> for 'is not equal to'"));
}

std::vector<Node> Builder::pop_to(std::size_t height) {
  const auto first = stack_.begin() + static_cast<std::ptrdiff_t>(height);
  std::vector<Node> nodes(std::make_move_iterator(first), std::make_move_iterator(stack_.end()));
  stack_.erase(first, stack_.end());
  return nodes;
}

Builder::Level::Level(Builder& builder, base::Span where) : builder_(builder) {
  if (builder.depth_ >= limits::nesting) {
    throw FatalFault{Fault(where, "this is nested more than {} deep", limits::nesting)};
  }
  ++builder.depth_;
}

Fault Builder::expected(std::string_view what, Iterator at) const {
  const base::Span found = first_token(rest(at));
  if (found.empty())
    return {base::Span(token_end_, 0), "expected {}, but the file ends here", what};
  Fault fault(found, "expected {}, but found {}", what, base::cite(found));
  if (!base::is_ascii(found.front()) && scan_word(found) == 0) {
    fault.hint = "type a plain ', \" or - instead of a typographic one";
  } else {
    const std::string_view before(text_.data(), found.data());
    fault.hint = hint_for_habit(before.substr(before.rfind('\n') + 1), rest(at));
  }
  return fault;
}

void Builder::report(Fault fault) {
  if (faults.size() + 1 >= limits::reported_faults) throw FatalFault{std::move(fault)};
  faults.push_back(std::move(fault));
}

void Builder::end_statement(Iterator& at) {
  const std::string_view next = rest(at);
  if (next.starts_with(';')) {
    consume(at, next.substr(0, 1));
    return;
  }
  const bool line_ends = std::find(token_end_, next.data(), '\n') != next.data();
  // AIMMS allows the last statement of a block to omit its semicolon. At the end of the file it is
  // required unless a brace comes last, since the file may have been truncated.
  if (next.empty()
          ? token_end_[-1] == '}'
          : base::is_one_of(
                first_token(next),
                "} endif else elseif endwhile endfor endrepeat endswitch endblock onerror"))
    return;
  if (!next.empty() && !(line_ends && scan_word(next) > 0)) {
    throw expected("';'", at);
  }
  const std::string_view before(text_.data(), token_end_);
  report(Fault(base::Span(token_end_, 0), "expected ';' here")
             .with_hint(hint_for_habit(before.substr(before.rfind('\n') + 1), "")));
}

// Skips to the semicolon that ends the item, past any blocks and braces that the item opened.
void Builder::recover(Fault fault, Iterator& at) {
  const Iterator fault_at = fault.span.data();

  report(std::move(fault));
  std::size_t blocks = 0;
  std::size_t braces = 0;
  for (std::string_view next = rest(at); !next.empty(); next = rest(at)) {
    base::Span token = first_token(next);
    if (token == "\"" || token == "'") {
      token = next.substr(
          0, std::min(next.find_first_of(std::string(token) + '\n', 1), next.size() - 1) + 1);
    }
    const bool past_fault = token.data() >= fault_at;
    if (token == "}" && braces == 0 && token.data() > fault_at) return;
    consume(at, token);
    // An unclosed quote hid the semicolon.
    if (token.ends_with('\n') && blocks + braces == 0) return;
    if (base::is_one_of(token, "if while repeat for switch block")) ++blocks;
    if (base::is_one_of(token, "endif endwhile endrepeat endfor endswitch endblock") && blocks > 0)
      --blocks;
    if (token == "{") ++braces;
    if (token == "}" && braces > 0) {
      --braces;
      // Text on the same line, as after AMPL's sum {i in S}, starts a new item only if it is a
      // declaration.
      const std::string_view after = rest(at);
      const bool is_new = std::find(at, after.data(), '\n') != after.data() ||
                          scan_name(rest(after.data() + scan_word(after))) > 0;
      if (braces == 0 && past_fault && is_new && scan_word(after) > 0) return;
    }
    const bool brace_follows = braces > 0 && rest(at).starts_with('}');
    if (token == ";" && past_fault && blocks == 0 && !brace_follows) return;
  }
}

}  // namespace forecastle::language::syntax
