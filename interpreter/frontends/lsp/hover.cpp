// What a name is: its declaration, its unit and its text, or a procedure's help.

#include <algorithm>

#include "frontends/lsp/features.hpp"
#include "language/syntax/lexical.hpp"
#include "plugins/help.hpp"

namespace forecastle::frontends::lsp {
namespace {

using base::Span;

using language::syntax::Kind;
using language::syntax::Node;

/// Escapes Markdown, so that the user's text does not turn into links or images.
std::string as_prose(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("\\`*_[]<>&#|~!$").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string as_code(std::string_view text, std::string_view language) {
  std::string fence = "```";
  while (text.find(fence) != std::string_view::npos) fence += '`';
  return fmt::format("{0}{1}\n{2}\n{0}", fence, language, base::trim(text));
}

bool lies_in(Span inner, Span outer) {
  return std::less_equal()(outer.data(), inner.data()) &&
         std::less()(inner.data(), outer.data() + outer.size());
}

/// The innermost declaration that contains the name. Children are searched first, since those from
/// an included file lie outside their parent's text.
const Node* declaration_holding(const Node& parent, Span name) {
  for (const Node& child : parent.children) {
    if (!child.is(Kind::declaration)) continue;
    if (const Node* inner = declaration_holding(child, name)) return inner;
    if (lies_in(name, child.text)) return &child;
  }
  return nullptr;
}

/// The declaration for a tooltip. It omits the Text and the Comment, which are shown as prose, and
/// the Body. Long values are shortened.
std::string declaration_text(const Node& declaration) {
  constexpr std::size_t longest = 400;
  std::string attributes;
  for (const Node& child : declaration.children) {
    if (!child.is(Kind::attribute) || child.size() < 2 ||
        base::is_one_of(child[0].text, "Text Comment Body"))
      continue;
    const Span value = base::trim(child[1].text);
    const std::size_t shown = base::offset_of(value, longest);
    attributes += fmt::format("\n    {}: {}{};", child[0].text, value.substr(0, shown),
                              shown < value.size() ? " ..." : "");
  }
  return fmt::format("{} {}{}", declaration[0].text, declaration[1].text,
                     attributes.empty() ? ";" : " {" + attributes + "\n}");
}

std::string description(const Cursor& cursor, const language::Symbol& symbol) {
  if (symbol.procedure().external != nullptr)
    return as_code(plugins::procedure_help(cursor.workspace.libraries(), symbol.name), "text");
  const Node* declaration =
      symbol.span.empty() ? nullptr : declaration_holding(cursor.analysis->model.tree, symbol.span);
  std::vector<std::string> parts{
      fmt::format("`{}` is {}", short_form(symbol), language::describe_kind(symbol))};
  if (symbol.is(language::SymbolKind::index) && symbol.type.set != nullptr)
    parts[0] += fmt::format(" of `{}`", symbol.type.set->name);
  if (!symbol.text.empty()) parts.push_back(as_prose(symbol.text));
  if (declaration == nullptr) return base::join(parts, "\n\n");
  parts.push_back(as_code(declaration_text(*declaration), "forecastle"));
  for (const Node& child : declaration->children) {
    if (!child.is(Kind::attribute) || child.size() < 2 || !child[0].is("Comment")) continue;
    const Span comment = base::trim(child[1].text);
    parts.push_back(as_prose(base::unquote(
        comment.starts_with('{') ? base::trim(comment.substr(1, comment.size() - 2)) : comment)));
  }
  return base::join(parts, "\n\n");
}

Span word_at(const Cursor& cursor) {
  const Span text = cursor.file->text;
  auto start = static_cast<std::size_t>(cursor.address - text.data());
  while (start > 0 && language::syntax::scan_word(text.substr(start - 1, 1)) > 0) --start;
  return text.substr(start, language::syntax::scan_word(text.substr(start)));
}

}  // namespace

std::string short_form(const language::Symbol& symbol) {
  std::vector<std::string> names;
  for (const language::Binding& binding : symbol.shape.bindings) {
    if (const language::Symbol* named = binding.index != nullptr ? binding.index : binding.set)
      names.push_back(named->name);
  }
  for (const language::Formal& formal : symbol.procedure().formals) {
    if (!formal.optional) names.push_back(formal.name);
  }
  return symbol.name + (names.empty() ? "" : "(" + base::join(names, ", ") + ")") +
         (symbol.unit != nullptr ? " [" + symbol.unit->text + "]" : "");
}

std::string short_form(const language::Function& function) {
  const std::map<char, std::string_view> kinds{{'n', "number"},
                                               {'s', "string"},
                                               {'e', "element"},
                                               {'E', "element"},
                                               {'o', "element parameter"},
                                               {'S', "set"},
                                               {'O', "set"},
                                               {'u', "unit"},
                                               {'*', "..."}};
  const std::vector<std::string_view> names = base::split(function.argument_names, ',');
  std::vector<std::string> arguments;
  bool is_optional = false;
  for (const char letter : function.arguments) {
    is_optional = is_optional || letter == '|';
    if (letter == '|') continue;
    const std::string_view name = arguments.size() < names.size() ? names[arguments.size()]
                                  : kinds.contains(letter)        ? kinds.at(letter)
                                                                  : "value";
    arguments.push_back(is_optional && letter != '*' ? fmt::format("[{}]", name)
                                                     : std::string(name));
  }
  return fmt::format("{}({})", function.name, base::join(arguments, ", "));
}

Json hover(const Cursor& cursor) {
  const auto answer = [&](const std::string& text, Span span) -> Json {
    return {{"contents", {{"kind", "markdown"}, {"value", text}}},
            {"range", cursor.file->lines.range(span)}};
  };
  if (cursor.use != nullptr)
    return answer(description(cursor, *cursor.use->symbol), cursor.use->span);
  const Span word = word_at(cursor);
  const Span text = cursor.file->text;
  if (!Span(word.data() + word.size(), text.data() + text.size()).starts_with('(')) return nullptr;
  for (const language::Function& function : cursor.analysis->model.program.functions) {
    if (base::same_word(word, function.name))
      return answer(as_code(short_form(function), "forecastle"), word);
  }
  return nullptr;
}

}  // namespace forecastle::frontends::lsp
