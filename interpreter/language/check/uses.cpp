// The other passes cannot tell an editor which symbol each name stands for: they stop at a
// statement's first fault, and see a macro only where it is called.
#include "language/check/uses.hpp"

#include <algorithm>

#include <utility>
#include "language/syntax/lexical.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Kind;
using syntax::Node;

class UseFinder {
 public:
  explicit UseFinder(Checker& checker)
      : checker_(checker), identifiers_(checker.program.find("AllIdentifiers")) {}

  void declaration(const Declaration& declared) {
    const Symbol& symbol = *declared.symbol;
    const bool has_locals = symbol.is(SymbolKind::procedure) || symbol.is(SymbolKind::function);
    checker_.procedure = has_locals ? &symbol : symbol.owner;
    checker_.prefix = declared.prefix;
    if (const std::string own = declared.text_of("Prefix"); !own.empty())
      checker_.prefix += own + "::";
    macro_arguments_ = symbol.is(SymbolKind::macro) ? declared.find("Arguments") : nullptr;
    for (const Node& child : declared.node->children) {
      if (!child.is(Kind::attribute) || child.size() < 2) continue;
      labels_are_names_ = lies_over_identifiers(&symbol) &&
                          base::is_one_of(child[0].text, "Definition InitialData Default");
      attribute(child[0], child[1]);
    }
    checker_.procedure = nullptr;
    checker_.prefix.clear();
    macro_arguments_ = nullptr;
    labels_are_names_ = false;
  }

  void visit(const Node& node) {
    switch (node.kind) {
      case Kind::block:
        return with_labels(false, node.children);
      case Kind::declaration:
        return;  // declarations are visited separately
      case Kind::name:
        return add(node.text);
      case Kind::label:
      case Kind::element:
        if (labels_are_names_)
          add(node.text.starts_with('\'') ? node.text.substr(1, node.text.size() - 2) : node.text);
        return;
      case Kind::suffix:
        return visit(node[0]);
      case Kind::named:
        return visit(node[1]);
      case Kind::call:
        return call(node);
      case Kind::assignment:
        return assignment(node);
      case Kind::chain:
      case Kind::switch_:
        return comparison(node);
      case Kind::transfer:
        return transfer(node);
      case Kind::solve:
        visit(node[0]);
        return visit(node[2]);
      case Kind::composite:
        return composite(node);
      case Kind::foreign:
        return words(node.text);
      default:
        for (const Node& child : node.children) visit(child);
    }
  }

 private:
  [[nodiscard]] bool holds_identifiers(const Symbol* set) const {
    return set != nullptr && &set->root() == identifiers_;
  }

  [[nodiscard]] bool lies_over_identifiers(const Symbol* symbol) const {
    const auto is_axis = [&](const Binding& binding) { return holds_identifiers(binding.set); };
    return symbol != nullptr && (holds_identifiers(symbol->type.set) ||
                                 std::ranges::any_of(symbol->shape.bindings, is_axis));
  }

  void with_labels(bool are_names, std::span<const Node> nodes) {
    const bool before = std::exchange(labels_are_names_, are_names);
    for (const Node& node : nodes) visit(node);
    labels_are_names_ = before;
  }

  /// Visits a comparison or a switch, whose labels may name identifiers, as in 'x' in Chosen or v =
  /// 'x'.
  void comparison(const Node& node) {
    const bool is_of_identifiers = std::ranges::any_of(node.children, [&](const Node& operand) {
      const Symbol* symbol = subject(operand.unwrapped());
      return symbol != nullptr && holds_identifiers(symbol->type.set);
    });
    with_labels(labels_are_names_ || is_of_identifiers, node.children);
  }

  [[nodiscard]] const Symbol* subject(const Node& node) const {
    const Node* part = &node;
    while (part->is(Kind::call) || part->is(Kind::suffix)) part = part->children.data();
    return part->is(Kind::name) ? checker_.find(part->text) : nullptr;
  }

  static bool names(const Node& list, base::Span name) {
    return list.is(name) ||
           std::ranges::any_of(list.children, [&](const Node& one) { return names(one, name); });
  }

  void add(base::Span name) {
    if (macro_arguments_ != nullptr && names(*macro_arguments_, name)) return;
    if (const Symbol* symbol = checker_.find(name))
      checker_.findings.uses.push_back({name, symbol});
  }

  /// Finds the names in text that the grammar does not parse.
  void words(base::Span text) {
    while (!(text = text.substr(syntax::scan_gap(text))).empty()) {
      const std::size_t length = syntax::scan_name(text);
      if (length > 0) add(text.substr(0, length));
      const bool is_quote = text[0] == '"' || text[0] == '\'';
      const std::size_t quoted =
          is_quote ? std::min(text.find(text[0], 1), text.size() - 1) + 1 : 1;
      text.remove_prefix(std::max({length, syntax::scan_word(text), quoted}));
    }
  }

  void attribute(const Node& name, const Node& value) {
    const base::Span word = value.unwrapped().text;
    if (name.is("Type") ||
        (base::is_one_of(name.text, "Range Direction OrderBy") &&
         base::is_one_of(
             word, "free real integer binary nonnegative nonpositive minimize maximize user")))
      return;
    if (base::is_one_of(name.text, "Interface BodyCall")) {
      const bool names_c_function = name.is("BodyCall") && value.text.find('(') != base::Span::npos;
      words(value.text.substr(names_c_function ? value.text.find('(') : 0));
    }
    visit(value);
  }

  void call(const Node& node) {
    const Symbol* called = subject(node);
    // A scalar parameter called "count" or "max" does not hide the function of that name.
    const bool is_builtin = called != nullptr && called->has_table() && called->rank() == 0 &&
                            !checker_.broken.contains(called);
    if (!is_builtin) visit(node[0]);
    for (std::size_t k = 0; k + 1 < node.size(); ++k) {
      const Node& argument = node[k + 1];
      const bool is_index = called != nullptr && k < called->rank();
      with_labels(is_index ? holds_identifiers(called->shape.bindings[k].set)
                           : labels_are_names_ || lies_over_identifiers(called),
                  {&argument, 1});
      if (called == nullptr || !argument.is(Kind::named)) continue;
      for (const Formal& formal : called->procedure().formals) {
        if (formal.local != nullptr && argument[0].is(formal.name))
          checker_.findings.uses.push_back({argument[0].text, formal.local});
      }
    }
  }
  void assignment(const Node& node) {
    visit(node[0]);
    with_labels(lies_over_identifiers(subject(node[0])), {&node[2], 1});
  }

  /// An option such as c := "city" gives the column of an index, or of what is read or written.
  void transfer(const Node& node) {
    constexpr std::size_t mode = 4;
    constexpr std::size_t options = 5;
    for (std::size_t k = 0; k < node.size(); ++k) {
      if (k != mode) visit(node[k]);
    }
    for (const Node& option : node[options].children) {
      const Symbol* named = checker_.find(option[0].text);
      if (named != nullptr && (named->is(SymbolKind::index) || named->is(SymbolKind::set) ||
                               std::ranges::any_of(node[1].children, [&](const Node& item) {
                                 return subject(item) == named;
                               })))
        add(option[0].text);
    }
  }

  void composite(const Node& node) {
    if (node.size() == 0) return;
    for (const Node& heading : node[0].children) words(heading.text);
  }

  Checker& checker_;
  const Symbol* identifiers_;
  const Node* macro_arguments_ = nullptr;
  /// Whether labels name identifiers here, as the elements of AllVariables do.
  bool labels_are_names_ = false;
};

}  // namespace

void find_uses(Checker& checker, const Declarations& declarations, const Node& tree) {
  std::vector<Use>& uses = checker.findings.uses;
  for (const Symbol& symbol : checker.program.symbols) {
    if (!symbol.span.empty() && (!symbol.is_hidden || symbol.is(SymbolKind::section)))
      uses.push_back({symbol.span, &symbol});
  }
  UseFinder finder(checker);
  for (const Declaration& declaration : declarations) {
    checker.attempt([&] { finder.declaration(declaration); });
  }
  checker.attempt([&] { finder.visit(tree); });
  const auto address = [](const Use& use) { return use.span.data(); };
  std::ranges::stable_sort(uses, std::less(), address);
  uses.erase(std::ranges::unique(uses, {}, address).begin(), uses.end());
}

}  // namespace forecastle::language::check
