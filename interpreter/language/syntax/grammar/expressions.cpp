// Expressions and data constants.
#include "language/syntax/grammar/rules.hpp"

namespace forecastle::language::syntax {
namespace {

constexpr auto string = leaf("a string", scan_strings, Kind::string);
constexpr auto element = leaf("an element", scan_element, Kind::element);

constexpr auto label = leaf("a label", scan_label, Kind::label) | element;
constexpr auto key =
    node(Kind::label_range)[label >> word("..") > label > -(word("by") > label)] | label |
    node(Kind::brackets)[word("(") > commas(label | node(Kind::list)[word("[") > commas(label) >
                                                                     word("]")]) > word(")")];
constexpr auto members = node(Kind::data)[word("{") > -commas(node(Kind::entry)[key]) > word("}")];
constexpr auto unit = leaf("a unit", scan_unit, Kind::raw);
/// Makes a unit that follows a leaf its child.
constexpr auto with_unit = gathering([](Builder& builder, std::size_t height, base::Span /*span*/) {
  std::vector<Node> units = builder.pop_to(height + 1);
  builder.top().children = std::move(units);
});
constexpr auto datum = with_unit[leaf("a value", scan_label, Kind::label) >> -unit] | element |
                       string | members | unit;
constexpr auto entry = node(Kind::entry)[key >> -(word(":") > datum)];
constexpr auto data_list =
    node(Kind::data)[word("data") >> word("{") > *(entry > (word(",") | &word("}"))) > word("}")];
constexpr auto data_table = word("data") >> word("table") > raw_text > then(lay_out_data_table);

constexpr auto number = with_unit[leaf("a number", scan_number, Kind::number) >> -unit];

constexpr auto conditional =
    node(Kind::conditional)[word("if") > expression > word("then") > expression >
                            *(word("elseif") > expression > word("then") > expression) >
                            -(word("else") > expression) > word("endif")];

/// Round or square brackets around what `inside` matches.
template <class Inside>
constexpr auto bracketed(const Inside& inside) {
  return (word("(") > inside > word(")")) | (word("[") > inside > word("]"));
}

using ArgumentRule = x3::rule<struct ArgumentId>;
constexpr ArgumentRule argument = "an argument";
constexpr auto argument_def =
    node(Kind::named)[name >> word(":") > (expression | (&word(", )") >> blank))] | expression |
    token(".", Kind::dot);
BOOST_SPIRIT_DEFINE(argument)

/// Builds a node whose first child is the node on top of the stack, and whose other children are
/// those that the subject pushes.
constexpr auto extending(Kind kind) {
  return gathering([kind](Builder& builder, std::size_t height, base::Span span) {
    builder.reduce(kind, height - 1, span);
    builder.top().text = base::cover(builder.top()[0].text, span);
  });
}

constexpr auto suffix = extending(Kind::suffix)[word(".") >> name];
constexpr auto call = extending(Kind::call)[bracketed(-commas(argument))];
constexpr auto reference = name >> *suffix >>
                           -(call >> *suffix >> -(extending(Kind::in_unit)[unit] | call));

/// An interval, as in x in (0, 1], may close with the other kind of bracket.
constexpr auto closing =
    Terminal("')'", [](Builder& builder, Iterator& at) { return word(") ]").match(builder, at); });
constexpr auto brackets = gathering([](Builder& builder, std::size_t height, base::Span span) {
  builder.reduce(Kind::brackets, height, span);
  if (builder.top().size() != 2 && (span.front() == '(') != (span.back() == ')'))
    throw base::Fault(span.substr(span.size() - 1), "expected '{}', but found '{}'",
                      span.front() == '(' ? ')' : ']', span.back());
})[word("( [") > commas(expression) > closing];

/// Matches a unit that is used as a value and would not parse as brackets, such as [%] or [$/kg].
std::size_t scan_symbolic_unit(std::string_view text) {
  const std::string_view whole = text.substr(0, scan_unit(text));
  return whole.starts_with("[%") || whole.starts_with("[$") || whole.ends_with("$]") ||
                 whole == "[-]"
             ? whole.size()
             : 0;
}

/// In braces, 'a' : 1 is an entry of a list.
constexpr auto item = expression >> -extending(Kind::named)[word(":") > expression];

constexpr auto operand = data_list | data_table | reference | number | string | element |
                         leaf("a unit", scan_symbolic_unit, Kind::raw) |
                         (brackets >> -extending(Kind::in_unit)[unit]) | conditional |
                         node(Kind::braces)[word("{") > -commas(item) > -word(";") > word("}")];

using TermRule = x3::rule<struct TermId>;
constexpr TermRule term = "an expression";
constexpr auto term_def = *token("- + not") >> operand;
BOOST_SPIRIT_DEFINE(term)

constexpr auto by_precedence =
    gathering([](Builder& builder, std::size_t height, base::Span /*span*/) {
      apply_precedence(builder, height);
    });

constexpr auto expression_def =
    nested[by_precedence[term >> *(leaf("an operator", scan_infix, Kind::token) > term)]];

}  // namespace

BOOST_SPIRIT_DEFINE(expression)
BOOST_SPIRIT_INSTANTIATE(ExpressionRule, Iterator, Context)

}  // namespace forecastle::language::syntax
