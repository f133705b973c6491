// Declarations, and the file as a whole.
#include "language/syntax/grammar/rules.hpp"
#include "language/syntax/parse.hpp"

namespace forecastle::language::syntax {
namespace {

/// Matches the two names that start a declaration, its kind and its own name, unless the first is a
/// keyword that starts a statement.
std::size_t scan_declaration_head(std::string_view text) {
  const std::size_t kind = scan_name(text);
  if (kind == 0 ||
      base::is_one_of(
          text.substr(0, kind),
          "while repeat for switch block return halt raise assert empty display "
          "solve read write break skip composite put putclose update cleanup "
          "cleandependents rebuild option ordered unordered sparse property truncate")) {
    return 0;
  }
  std::size_t at = kind + scan_gap(text.substr(kind));
  const bool same_line = text.substr(0, at).find('\n') == std::string_view::npos;
  const std::size_t own_name = scan_name(text.substr(at));
  if (own_name == 0 || !same_line || scan_infix(text.substr(at)) > 0) return 0;
  return at + own_name;
}

/// A value in braces needs no semicolon after it.
constexpr Terminal value_end("';'", [](Builder& builder, Iterator& at) {
  if (at[-1] != '}' || builder.rest(at).starts_with(';')) builder.end_statement(at);
  return true;
});

constexpr auto heading(std::string_view names) { return token(names, Kind::name) >> word(":"); }

constexpr auto interval =
    node(Kind::interval)[token("( [") >> expression >> word(",") > expression > token(") ]")];
constexpr auto range =
    interval | (word("{") >> interval > -word(";") > word("}")) | expressions | blank;

constexpr auto weight_list =
    node(Kind::list)[commas(node(Kind::named)[expression > word(":") > expression])];
constexpr auto sos_weights =
    (word("{") > weight_list > -word(";") > word("}")) | weight_list | blank;

/// Detects `IndexDomain: | condition`, which is parsed as an empty list of indices with that
/// condition.
std::size_t scan_bar(std::string_view text) {
  if (text.starts_with('{')) text.remove_prefix(1 + scan_gap(text.substr(1)));
  return text.starts_with('|') ? 1 : 0;
}
constexpr auto bar_condition =
    node(Kind::chain)[node(Kind::list)[x3::eps] >> token("|") > expression];
constexpr auto scalar_domain = (word("{") > bar_condition > word("}")) | bar_condition;

/// Detects the form in which a Convention gives a format for each calendar: Days : "%d".
std::size_t scan_calendar_label(std::string_view text) {
  if (text.starts_with('{')) text.remove_prefix(1 + scan_gap(text.substr(1)));
  const std::size_t name = scan_name(text);
  return name > 0 && text.substr(name + scan_gap(text.substr(name))).starts_with(':') ? name : 0;
}

/// Braces around any number of items. The parser recovers from a fault in each item separately.
template <class Item>
constexpr auto braced(const Item& item) {
  return word("{") > *(!(word("}") | end_of_file) >> recovering[x3::expect[item]]) > word("}") >
         -word(";");
}

constexpr auto body = node(Kind::block)[braced(statement) | statement];

/// The attributes whose values are parsed as expressions. The others hold words, units or text, or
/// belong to unsupported declarations.
constexpr auto formula_heading = heading(
    "Index Parameter SubsetOf Definition InitialData OrderBy IndexDomain Default BeginDate EndDate "
    "TimeslotFormat Horizon NonvarStatus Objective Direction Constraints Variables Type Arguments "
    "DllName ActivatingCondition ViolationPenalty CurrentPeriod IntervalLength Public Protected "
    "AssertLimit");

constexpr auto attribute =
    node(Kind::attribute)[heading("Body Action") > body] |
    node(Kind::attribute)[heading("Range") > recovering[range > value_end]] |
    node(Kind::attribute)[heading("IndexDomain") >> ahead(scan_bar) >
                          recovering[scalar_domain > value_end]] |
    node(Kind::attribute)[heading("TimeslotFormat") >> ahead(scan_calendar_label) > raw_text >
                          value_end] |
    node(Kind::attribute)[heading("SosWeight") > recovering[sos_weights > value_end]] |
    node(Kind::attribute)[formula_heading > recovering[(expressions | blank) > value_end]] |
    node(Kind::attribute)[name >> word(":") > (raw_text | blank) > value_end];

using DeclarationRule = x3::rule<struct DeclarationId>;
using MemberRule = x3::rule<struct MemberId>;
constexpr DeclarationRule declaration = "a declaration";
constexpr MemberRule member = "an attribute or a declaration";

constexpr auto kind_name = leaf("a kind of declaration", scan_name, Kind::name);
constexpr auto member_def =
    attribute | declaration |
    (node(Kind::include)[word("include") >> leaf("a string", scan_string, Kind::string)] >
     word(";"));
constexpr auto declaration_def =
    ahead(scan_declaration_head) >>
    nested[node(Kind::declaration)[kind_name > name > (braced(member) | semicolon)]];
BOOST_SPIRIT_DEFINE(member, declaration)

constexpr auto file = *(!end_of_file >> recovering[declaration | x3::expect[statement]]);

}  // namespace

Parsed parse(std::string_view text) {
  Builder builder(text);
  Parsed parsed;
  try {
    Iterator at = text.data();
    file.parse(at, text.data() + text.size(), Context(builder), x3::unused, x3::unused);
    parsed.tree = {Kind::block, text, builder.pop_to(0)};
  } catch (FatalFault& fatal) {
    builder.faults.push_back(std::move(fatal.fault));
    parsed.complete = false;
  }
  parsed.faults = std::move(builder.faults);
  parsed.warnings = std::move(builder.warnings);
  return parsed;
}

}  // namespace forecastle::language::syntax
