// Statements.
#include "language/syntax/grammar/rules.hpp"

namespace forecastle::language::syntax {
namespace {

constexpr auto setting = node(Kind::named)[name > word(":=") > expression];
constexpr auto options = node(Kind::list)[-(word("where") > commas(setting))];
constexpr auto when = -(word("when") > expression);
constexpr auto mode = (word("in") > name > word("mode")) | blank;

constexpr auto if_statement =
    node(Kind::if_)[word("if") > expression > word("then") > statements >
                    *(word("elseif") > expression > word("then") > statements) >
                    -(word("else") > statements) > word("endif")];

constexpr auto loop_body = word("do") > statements;
constexpr auto loop =
    node(Kind::while_)[word("while") > expression > loop_body > word("endwhile")] |
    node(Kind::repeat)[word("repeat") > statements > word("endrepeat")] |
    node(Kind::for_)[word("for") > expressions > loop_body > word("endfor")];

constexpr auto case_body =
    node(Kind::block)[*(!(block_end | ahead(scan_selectors)) >> recovering[x3::expect[statement]])];
constexpr auto switch_statement =
    node(Kind::switch_)[word("switch") > expression > word("do") >
                        *(expressions > word(":") > case_body) > word("endswitch")];

constexpr auto guarded =
    node(Kind::guarded)[word("block") > options > -word(";") > statements >
                        -(word("onerror") > name > word("do") > statements) > word("endblock")];

constexpr auto jump =
    node(Kind::jump)[((token("break skip") > blank) | (token("return") > (expression | blank)) |
                      (token("halt") > ((word("with") > expression) | blank))) > when] |
    node(Kind::raise)[word("raise") > (token("error warning") | blank) > expression > when];

constexpr auto transfer =
    node(Kind::transfer)[token("read write") >
                         node(Kind::list)[-(!word("from to") >> commas(expression))] >
                         word("from to") > token("file table") > expression > mode > options];

constexpr auto command =
    node(Kind::assert_)[word("assert") > expressions] |
    node(Kind::empty)[word("empty") > expressions] |
    node(Kind::option)[word("option") > node(Kind::list)[commas(setting)]] |
    node(Kind::display)[word("display") > expressions > options] |
    node(Kind::solve)[word("solve") > name > mode > options] |
    (word("composite") >> word("table") > -word(":") > raw_text > then(lay_out_composite_table));

/// The lookahead leaves these words free as names.
constexpr auto foreign = node(Kind::foreign)
    [token("put putclose puthd putft putpage update cleanup cleandependents apply rebuild") >>
     !(word("( [ . |") | word(":= += -= *= /= ^=")) >> -raw_text];

constexpr auto assignment_or_call = gathering([](Builder& builder, std::size_t height, Span span) {
  builder.reduce(builder.height() == height + 1 ? Kind::evaluation : Kind::assignment, height,
                 span);
})[expression >> -(token(":= += -= *= /= ^=") > expression)];

constexpr auto statement_def =
    word(";") | (nested[if_statement | loop | switch_statement | guarded] > semicolon) |
    ((jump | transfer | command | foreign | assignment_or_call) > semicolon);

}  // namespace

BOOST_SPIRIT_DEFINE(statement)
BOOST_SPIRIT_INSTANTIATE(StatementRule, Iterator, Context)

}  // namespace forecastle::language::syntax
