// The outline of a file: its declarations, with their nesting.

#include "frontends/lsp/features.hpp"

namespace forecastle::frontends::lsp {
namespace {

/// The protocol's SymbolKind, which chooses an icon.
int icon_of(std::string_view kind) {
  constexpr std::array<std::pair<std::string_view, int>, 6> icons{
      {{"Model Section DeclarationSection Module LibraryModule", 3},         // namespace
       {"MathematicalProgram", 5},                                           // class
       {"Set Calendar Horizon", 10},                                         // enum
       {"Procedure Function ExternalProcedure ExternalFunction Macro", 12},  // function
       {"Variable", 13},
       {"Constraint Assertion", 25}}};  // operator
  constexpr int constant = 14;
  for (const auto& [kinds, icon] : icons) {
    if (base::is_one_of(kind, kinds)) return icon;
  }
  return constant;
}

void add_declarations(const Cursor& cursor, const language::syntax::Node& parent, Json& found) {
  for (const language::syntax::Node& node : parent.children) {
    if (!node.is(language::syntax::Kind::declaration)) continue;
    if (&cursor.analysis->file_of(node.text) != cursor.file) {
      add_declarations(cursor, node, found);  // the requested file may be included inside it
      continue;
    }
    Json children = Json::array();
    add_declarations(cursor, node, children);
    found.push_back({{"name", node[1].text},
                     {"detail", node[0].text},
                     {"kind", icon_of(node[0].text)},
                     {"range", cursor.file->lines.range(node.text)},
                     {"selectionRange", cursor.file->lines.range(node[1].text)},
                     {"children", std::move(children)}});
  }
}

}  // namespace

Json outline(const Cursor& cursor) {
  Json found = Json::array();
  add_declarations(cursor, cursor.analysis->model.tree, found);
  return found;
}

}  // namespace forecastle::frontends::lsp
