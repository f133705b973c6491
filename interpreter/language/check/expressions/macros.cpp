#include "language/check/expressions/macros.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "language/check/expressions/expressions.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Kind;
using syntax::Node;

std::size_t height_of(const Node& node) {
  std::size_t below = 0;
  for (const Node& child : node.children) below = std::max(below, height_of(child));
  return below + 1;
}

struct Substitution {
  Checker& checker;
  base::Span call;
  std::vector<const Node*> formals;
  std::span<const Node> arguments;
  std::string_view prefix;  ///< the prefix of the macro's own module

  Node copy(const Node& node, bool is_argument) {
    if (++checker.macro_nodes > limits::macro_nodes)
      throw base::Fault(call, "the macros expand to more than {} names, numbers and operators",
                        limits::macro_nodes);
    for (std::size_t k = 0; k < formals.size() && !is_argument && node.is(Kind::name); ++k) {
      if (node.is(formals[k]->text)) return copy(arguments[k], true);
    }
    Node result{node.kind, node.text};
    // Names in the Definition are looked up in the macro's module, and names in the arguments in
    // the caller's.
    for (std::string_view module = prefix; !is_argument && node.is(Kind::name) && !module.empty();
         module = outer_prefix(module)) {
      if (const Symbol* own = checker.program.find(fmt::format("{}{}", module, node.text)))
        return {Kind::name, own->name};
    }
    for (const Node& child : node.children) {
      const bool is_own_word =
          result.children.empty() ? node.is(Kind::named) : node.is(Kind::suffix);
      result.children.push_back(copy(child, is_argument || is_own_word));
    }
    return result;
  }
};

}  // namespace

const Symbol* macro_called(const Checker& checker, const Node& node) {
  const Node& name = node.is(Kind::call) ? node[0] : node;
  const Symbol* symbol =
      !checker.macros.empty() && name.is(Kind::name) ? checker.find(name.text) : nullptr;
  return symbol != nullptr && symbol->is(SymbolKind::macro) ? symbol : nullptr;
}

MacroExpansion::MacroExpansion(Checker& checker, const Symbol& macro, const Node& call)
    : checker_(checker), outer_depth_(checker.macro_depth) {
  const ReferenceSyntax syntax(call);
  checker.resolve(*syntax.name);
  const Declaration declaration{.node = checker.macros.at(&macro)};
  const Node* definition = declaration.find_bare("Definition");
  if (definition == nullptr)
    throw base::Fault(call.text, "the macro {} has no Definition", base::cite(macro.name));
  Substitution substitution{.checker = checker, .call = call.text, .arguments = syntax.arguments};
  if (const Node* formals = declaration.find_bare("Arguments"))
    substitution.formals = domain_items(*formals);
  if (substitution.formals.size() != syntax.arguments.size()) {
    throw base::Fault(call.text, "{} takes {}, but has {} here", base::cite(macro.name),
                      base::counted(substitution.formals.size(), "argument", "arguments"),
                      syntax.arguments.size());
  }
  const std::size_t depth = outer_depth_ + height_of(*definition);
  if (depth > limits::nesting) {
    throw base::Fault(call.text, "macros are nested more than {} deep here", limits::nesting)
        .with_hint("a macro cannot use itself");
  }
  if (const std::size_t colons = macro.name.rfind("::"); colons != std::string::npos)
    substitution.prefix = std::string_view(macro.name).substr(0, colons + 2);
  tree_ = substitution.copy(*definition, false);
  checker.macro_depth = depth;
  // The attribute's outer braces have been stripped, and they may have been those of a set builder.
  if (tree_.is_chain("|") && is_domain(checker, tree_)) tree_ = {Kind::braces, tree_.text, {tree_}};
}

MacroExpansion::~MacroExpansion() { checker_.macro_depth = outer_depth_; }

}  // namespace forecastle::language::check
