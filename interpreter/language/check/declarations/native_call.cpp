// The attributes of an ExternalProcedure or ExternalFunction, which stand for a body of one call.
#include <algorithm>

#include "language/check/declarations/declarations.hpp"
#include "language/check/expressions/expressions.hpp"

namespace forecastle::language::check {
namespace {

using base::Fault;
using base::Span;

using Native = statement::Native;

/// Splits at the commas outside quotes.
std::vector<Span> native_items(Span list) {
  std::vector<Span> items;
  bool is_quoted = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= list.size() && !base::trim(list).empty(); ++at) {
    if (at < list.size() && list[at] == '"') is_quoted = !is_quoted;
    if (at < list.size() && (list[at] != ',' || is_quoted)) continue;
    items.push_back(base::trim(list.substr(start, at - start)));
    start = at + 1;
  }
  return items;
}

std::optional<Native::Type> native_type(std::string_view word) {
  if (base::is_one_of(word, "integer integer32")) return Native::Type::integer;
  if (base::same_word(word, "double")) return Native::Type::real;
  return base::same_word(word, "string") ? std::optional(Native::Type::text) : std::nullopt;
}

class NativeChecker {
 public:
  NativeChecker(Checker& checker, const Symbol& procedure)
      : checker_(checker), procedure_(procedure) {}

  /// Checks one argument of a BodyCall, such as "double array : x".
  Native::Argument argument(Span item) {
    const std::size_t colon = item.find(':');
    if (colon == Span::npos)
      throw Fault(item, "expected how to pass this argument, as in 'array : x'");
    std::string words(item.substr(0, colon));
    std::ranges::replace_if(words, base::is_space, ' ');
    std::optional<Native::Type> type;
    std::string_view way;
    for (const std::string_view word : base::split(words, ' ')) {
      if (base::is_one_of(word, "scalar array card literal work")) {
        way = word;
      } else if (native_type(word)) {
        type = native_type(word);
      } else if (!word.empty() && !base::same_word(word, "retainspecials")) {
        unsupported(item, fmt::format("{} in a BodyCall", base::cite(word)));
      }
    }
    if (way.empty()) throw Fault(item, "expected scalar, array, card, literal or work");
    const syntax::Node subject{syntax::Kind::name, base::trim(item.substr(colon + 1))};
    Native::Argument result = base::same_word(way, "literal") ? literal(subject.text, type)
                              : base::same_word(way, "card")  ? card(subject, type)
                                                              : data(subject, way, type);
    result.span = item;
    return result;
  }

 private:
  static Native::Argument literal(Span text, std::optional<Native::Type> type) {
    if (text.starts_with('"') && type.value_or(Native::Type::text) == Native::Type::text)
      return {.way = Native::Way::literal, .type = Native::Type::text, .text = base::unquote(text)};
    const std::optional<double> number = base::parse_number(text);
    if (!number || type == Native::Type::text)
      throw Fault(text, "expected a number, or text in quotes for a string");
    const bool looks_whole = text.find_first_not_of("+-0123456789") == Span::npos;
    return {.way = Native::Way::literal,
            .type = type.value_or(looks_whole ? Native::Type::integer : Native::Type::real),
            .number = *number};
  }

  Native::Argument card(const syntax::Node& name, std::optional<Native::Type> type) {
    if (type == Native::Type::text)
      throw Fault(name.text, "a card is a number, so it cannot be passed as a string");
    const Symbol& symbol = checker_.resolve(name);
    if (!symbol.is(SymbolKind::set) && !symbol.is(SymbolKind::index))
      throw Fault(name.text, "card takes a set or an index, but {} is {}", base::cite(symbol.name),
                  describe_kind(symbol));
    return {.way = Native::Way::card,
            .type = type.value_or(Native::Type::integer),
            .symbol = symbol.type.set};
  }

  Native::Argument data(const syntax::Node& name, std::string_view way,
                        std::optional<Native::Type> type) {
    const Symbol& symbol = checker_.resolve(name);
    if (!symbol.has_table() || symbol.type.kind == ValueKind::element)
      unsupported(name.text, "a set or an element as an argument in a BodyCall");
    const bool is_array = base::same_word(way, "array");
    const bool is_text = symbol.type.kind == ValueKind::string;
    if (is_array != (symbol.rank() > 0))
      throw Fault(name.text, "{} has {}, so it must be passed as {}", base::cite(symbol.name),
                  base::counted(symbol.rank(), "index", "indices"),
                  is_array ? "a scalar" : "an array");
    if (type && is_text != (type == Native::Type::text))
      throw Fault(name.text, "{} holds {}", base::cite(symbol.name),
                  is_text ? "a string" : "numbers");
    const auto& formals = procedure_.procedure().formals;
    const auto formal = std::ranges::find(formals, &symbol, &Formal::local);
    const bool is_work = base::same_word(way, "work");
    const bool is_output = !is_work && formal != formals.end() && formal->direction != FC_INPUT;
    if (is_text && (is_array || is_output || is_work))
      unsupported(name.text, "a string other than a scalar with the Property Input in a BodyCall");
    return {.way = is_work                 ? Native::Way::work
                   : is_array || is_output ? Native::Way::address
                                           : Native::Way::value,
            .type = type.value_or(is_text                        ? Native::Type::text
                                  : symbol.table().range.integer ? Native::Type::integer
                                                                 : Native::Type::real),
            .symbol = &symbol,
            .is_output = is_output};
  }

  Checker& checker_;
  const Symbol& procedure_;
};

}  // namespace

Statement check_native_call(Checker& checker, const Declaration& declaration) {
  const Symbol& procedure = *declaration.symbol;
  const syntax::Node* library = declaration.find_bare("DllName");
  const syntax::Node* call = declaration.find("BodyCall");
  if (library == nullptr || call == nullptr)
    throw Fault(procedure.span, "{} needs a DllName and a BodyCall", base::cite(procedure.name));
  if (declaration.has_property("FortranConventions"))
    unsupported(declaration.find("Property")->text, "the property FortranConventions");
  Span text = base::trim(call->text);
  if (text.starts_with('{') && text.ends_with('}'))
    text = base::trim(text.substr(1, text.size() - 2));
  if (text.ends_with(';')) text = base::trim(text.substr(0, text.size() - 1));
  const std::size_t open = std::min(text.find('('), text.size());
  if (open == 0 || (open < text.size() && !text.ends_with(')')))
    throw Fault(call->text, "a BodyCall reads: name(array : x, card : i, scalar : y)");

  Native native{.library = check_string(checker, *library),
                .function = std::string(base::trim(text.substr(0, open)))};
  if (const syntax::Node* type = declaration.find("ReturnType")) {
    native.result = native_type(declaration.text_of("ReturnType"));
    if (!native.result || native.result == Native::Type::text)
      throw Fault(type->text, "a ReturnType is integer or double");
    if (procedure.procedure().result->type.kind != ValueKind::number)
      unsupported(type->text, "an external function whose Range is not of numbers");
  }
  NativeChecker arguments(checker, procedure);
  for (const Span item :
       native_items(open < text.size() ? text.substr(open + 1, text.size() - open - 2) : Span()))
    native.arguments.push_back(arguments.argument(item));
  return {std::move(native), text};
}

}  // namespace forecastle::language::check
