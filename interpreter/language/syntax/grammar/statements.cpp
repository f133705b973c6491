// Statements.
#include "language/syntax/grammar/rules.hpp"

namespace forecastle::language::syntax {
namespace {

/// An option may have its solver's name as a prefix, as in 'CPLEX 22.1'.threads.
constexpr auto option_name =
    name | node(Kind::name)[leaf("a name", scan_element, Kind::element) > word(".") > name];
constexpr auto setting = node(Kind::named)[option_name > word(":= =") > expression];
constexpr auto loop_name = leaf("a string", scan_string, Kind::string) | blank;
constexpr auto options = node(Kind::list)[-(word("where") > commas(setting))];
constexpr auto when = -(word("when") > expression);
constexpr auto mode = (word("in") > name > word("mode")) | blank;

constexpr auto if_statement =
    node(Kind::if_)[word("if") > expression > word("then") > statements >
                    *(word("elseif") > expression > word("then") > statements) >
                    -(word("else") > statements) > word("endif")];

constexpr auto loop_body = word("do") > loop_name > statements;
/// In AIMMS, `ordered`, `unordered` and `sparse` choose how a loop visits its tuples. Here a loop
/// always visits them in order.
constexpr auto for_word = word("for") | (word("ordered unordered sparse") >> word("for"));
constexpr auto loop =
    node(Kind::while_)[word("while") > expression > loop_body > word("endwhile")] |
    node(Kind::repeat)[word("repeat") > loop_name > statements > word("endrepeat")] |
    node(Kind::for_)[for_word > expressions > loop_body > word("endfor")];

constexpr auto case_body =
    node(Kind::block)[*(!(block_end | ahead(scan_selectors)) >> recovering[x3::expect[statement]])];
constexpr auto switch_statement =
    node(Kind::switch_)[word("switch") > expression > word("do") >
                        *(expressions > word(":") > case_body) > word("endswitch")];

constexpr auto guarded =
    node(Kind::guarded)[word("block") > options > -word(";") > statements >
                        -(word("onerror") > name > word("do") > statements) > word("endblock")];

/// An error's code is parsed and then dropped, since nothing reads it.
constexpr auto error_code =
    gathering([](Builder& builder, std::size_t height, base::Span /*span*/) {
      builder.pop_to(height);
    })[word("code") > expression];

constexpr auto jump =
    node(
        Kind::jump)[((token("break skip") > loop_name) | (token("return") > (expression | blank)) |
                     (token("halt") > ((word("with") > expression) | expression | blank))) > when] |
    node(Kind::raise)[word("raise") > (token("error warning") | blank) > expression > -error_code >
                      when];

constexpr auto transfer = node(Kind::transfer)
    [token("read write") > node(Kind::list)[-(!word("from to") >> commas(expression))] >
     word("from to") > token("file table") > expression > mode > options >
     *(token("filtering checking") >
       node(Kind::list)[expression >> *(word(",") >> !word("filtering checking") >> expression)] >
       -word(","))];

constexpr auto command =
    node(Kind::assert_)[word("assert") > (expressions | node(Kind::list)[x3::eps])] |
    node(Kind::include)[word("include") >> leaf("a string", scan_string, Kind::string)] |
    node(Kind::empty)[word("empty") > expressions] |
    node(Kind::option)[word("option") > node(Kind::list)[commas(setting)]] |
    node(Kind::display)[word("display") > expressions > options] |
    node(Kind::solve)[word("solve") > name > mode > options] |
    (word("composite") >> word("table") > -word(":") > raw_text > then(lay_out_composite_table));

/// AIMMS statements that the language lacks. The lookahead keeps their keywords usable as names.
constexpr auto foreign =
    node(Kind::foreign)[token("empty") >> word("table") >> ahead(scan_name) >> raw_text] |
    node(Kind::foreign)[token("put putclose puthd putft putpage update cleanup cleandependents "
                              "rebuild property truncate") >>
                        !(word("( [ . |") | word(":= += -= *= /= ^=")) >> -raw_text];

constexpr auto assignment_or_call =
    gathering([](Builder& builder, std::size_t height, base::Span span) {
      builder.reduce(builder.height() == height + 1 ? Kind::evaluation : Kind::assignment, height,
                     span);
    })[expression >>
       -(token(":= += -= *= /= ^= :=$ +=$ -=$ *=$ /=$ $:= $+= $-= $*= $/= ++= --=") > expression)];

constexpr auto statement_def =
    word(";") | (nested[if_statement | loop | switch_statement | guarded] > semicolon) |
    ((jump | transfer | foreign | command | assignment_or_call) > semicolon);

}  // namespace

BOOST_SPIRIT_DEFINE(statement)
BOOST_SPIRIT_INSTANTIATE(StatementRule, Iterator, Context)

}  // namespace forecastle::language::syntax
