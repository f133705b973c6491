// The building blocks of the Spirit X3 grammar. No rule has an attribute: terminals push leaves on
// the Builder's stack, and node(kind)[...] gathers what was pushed inside it. That keeps each
// grammar file quick to compile, and gives every node its span.
#pragma once

#include <algorithm>
#include <boost/spirit/home/x3/auxiliary.hpp>
#include <boost/spirit/home/x3/core.hpp>
#include <boost/spirit/home/x3/directive/expect.hpp>
#include <boost/spirit/home/x3/nonterminal.hpp>
#include <boost/spirit/home/x3/operator.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "language/syntax/builder.hpp"

namespace forecastle::language::syntax {

namespace x3 = boost::spirit::x3;

/// The terminals skip white space and comments themselves, so the context holds only the builder.
using Context = x3::context<Builder, Builder>;

/// A parser made of a function (Builder&, Iterator&) -> bool, with its name for messages.
template <class Match>
struct Terminal : x3::parser<Terminal<Match>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  constexpr Terminal(std::string_view description, Match function)
      : name(description), match(function) {}

  template <class AnyContext, class Rule, class Attribute>
  bool parse(Iterator& at, const Iterator& /*end*/, const AnyContext& context, Rule& /*rule*/,
             Attribute& /*attribute*/) const {
    return match(x3::get<Builder>(context), at);
  }

  std::string_view name;
  Match match;
};

/// A parser that runs its subject through a function (Builder&, Iterator&, subject) -> bool.
template <class Subject, class Wrap>
struct Wrapped : x3::unary_parser<Subject, Wrapped<Subject, Wrap>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  constexpr Wrapped(const Subject& inner, Wrap function)
      : x3::unary_parser<Subject, Wrapped>(inner), wrap(function) {}

  template <class AnyContext, class Rule, class Attribute>
  bool parse(Iterator& at, const Iterator& end, const AnyContext& context, Rule& /*rule*/,
             Attribute& /*attribute*/) const {
    Builder& builder = x3::get<Builder>(context);
    return wrap(builder, at, [&] {
      return this->subject.parse(at, end, Context(builder), x3::unused, x3::unused);
    });
  }

  Wrap wrap;
};

template <class Wrap>
struct Directive {
  template <class Subject>
  constexpr Wrapped<Subject, Wrap> operator[](const Subject& subject) const {
    return {subject, wrap};
  }
  Wrap wrap;
};
template <class Wrap>
Directive(Wrap) -> Directive<Wrap>;

/// Matches one of `words` (keywords or punctuation, separated by spaces), or else what `scan`
/// finds. Pushes a leaf if `kind` is set.
struct TokenMatch {
  std::string_view words;
  Scanner scan = nullptr;
  std::optional<Kind> kind;

  bool operator()(Builder& builder, Iterator& at) const {
    const std::string_view rest = builder.rest(at);
    const base::Span token =
        rest.substr(0, scan != nullptr ? scan(rest) : std::max(scan_word(rest), scan_mark(rest)));
    if (token.empty() || (scan == nullptr && !base::is_one_of(token, words))) return false;
    builder.consume(at, token);
    if (kind) builder.push({*kind, token});
    return true;
  }
};

/// Matches one of the words, and adds nothing to the tree.
constexpr Terminal<TokenMatch> word(std::string_view words) { return {{}, {.words = words}}; }
/// Matches one of the words, and pushes it as a leaf.
constexpr Terminal<TokenMatch> token(std::string_view words, Kind kind = Kind::token) {
  return {{}, {.words = words, .kind = kind}};
}
constexpr Terminal<TokenMatch> leaf(std::string_view name, Scanner scan, Kind kind) {
  return {name, {.scan = scan, .kind = kind}};
}

/// Tests the text ahead without consuming it.
constexpr auto ahead(Scanner scan) {
  return Terminal("",
                  [scan](Builder& builder, Iterator& at) { return scan(builder.rest(at)) > 0; });
}

/// Changes the nodes on the stack without consuming any text.
constexpr auto then(void (*action)(Builder&)) {
  return Terminal("", [action](Builder& builder, Iterator& /*at*/) {
    action(builder);
    return true;
  });
}

/// Runs `finish(builder, height, span)` if the subject matches, and undoes its work if not.
template <class Finish>
constexpr auto gathering(Finish finish) {
  return Directive{[finish](Builder& builder, Iterator& at, const auto& subject) {
    const std::size_t height = builder.height();
    const Iterator before = at;
    if (!subject()) {
      builder.pop_to(height);
      at = before;
      return false;
    }
    finish(builder, height, base::Span(std::min(builder.rest(before).data(), at), at));
    return true;
  }};
}

struct Reduce {
  Kind kind;
  void operator()(Builder& builder, std::size_t height, base::Span span) const {
    builder.reduce(kind, height, span);
  }
};
constexpr auto node(Kind kind) { return gathering(Reduce{kind}); }

/// Limits the depth of nesting. X3 has no such guard, so every recursive rule goes through this.
inline constexpr Directive nested{[](Builder& builder, Iterator& at, const auto& subject) {
  const Builder::Level level(builder, builder.rest(at).substr(0, 1));
  return subject();
}};

/// Reports a fault in the subject and skips past it, so that later faults are found too.
inline constexpr Directive recovering{[](Builder& builder, Iterator& at, const auto& subject) {
  const std::size_t height = builder.height();
  const Iterator before = at;
  std::optional<base::Fault> fault;
  try {
    return subject();
  } catch (const x3::expectation_failure<Iterator>& failure) {
    fault = builder.expected(failure.which(), failure.where());
  } catch (base::Fault& thrown) {
    fault = std::move(thrown);
  }
  builder.pop_to(height);
  at = before;
  builder.recover(std::move(*fault), at);
  return true;
}};

inline constexpr auto name = leaf("a name", scan_name, Kind::name);
inline constexpr auto blank = node(Kind::blank)[x3::eps];
inline constexpr auto raw_text = leaf("a value", scan_raw, Kind::raw);
inline constexpr Terminal semicolon("';'", [](Builder& builder, Iterator& at) {
  builder.end_statement(at);
  return true;
});
inline constexpr Terminal end_of_file("the end of the file", [](Builder& builder, Iterator& at) {
  return builder.rest(at).empty();
});

}  // namespace forecastle::language::syntax

// The name of each parser in an "expected ..." message. X3's default is a mangled type name.
namespace boost::spirit::x3 {

template <class Match>
struct get_info<forecastle::language::syntax::Terminal<Match>> {
  std::string operator()(const forecastle::language::syntax::Terminal<Match>& terminal) const {
    if constexpr (std::is_same_v<Match, forecastle::language::syntax::TokenMatch>) {
      const std::string_view words = terminal.match.words;
      if (!words.empty()) return forecastle::base::cite(words.substr(0, words.find(' ')));
    }
    return std::string(terminal.name);
  }
};

template <class Subject, class Wrap>
struct get_info<forecastle::language::syntax::Wrapped<Subject, Wrap>> {
  std::string operator()(const auto& parser) const { return what(parser.subject); }
};

template <class Left, class Right>
struct get_info<sequence<Left, Right>> {
  std::string operator()(const auto& parser) const { return what(parser.left); }
};

template <class Left, class Right>
struct get_info<alternative<Left, Right>> {
  std::string operator()(const auto& parser) const { return what(parser.left); }
};

}  // namespace boost::spirit::x3
