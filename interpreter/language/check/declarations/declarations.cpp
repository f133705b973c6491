#include "language/check/declarations/declarations.hpp"

#include <algorithm>
#include <array>

#include "language/check/context/unsupported.hpp"
#include "language/check/declarations/horizons.hpp"
#include "language/check/expressions/expressions.hpp"
#include "language/syntax/habits.hpp"
#include "language/syntax/lexical.hpp"

namespace forecastle::language::check {
namespace {

using base::Fault;
using syntax::Node;

struct DeclarationKind {
  std::string_view name;
  SymbolKind kind;
  std::string_view attributes;  ///< besides Text and Comment
  ValueKind value = ValueKind::number;
};

constexpr std::string_view parameter_attributes =
    "IndexDomain Range Default Definition InitialData Property Unit";

constexpr std::array declaration_kinds{
    DeclarationKind{"Model", SymbolKind::section, "Property"},
    DeclarationKind{"Section", SymbolKind::section, "Property"},
    DeclarationKind{"DeclarationSection", SymbolKind::section, "Property"},
    DeclarationKind{"Module", SymbolKind::section, "Prefix Public Protected Property"},
    DeclarationKind{"LibraryModule", SymbolKind::section, "Prefix Property"},
    DeclarationKind{"Macro", SymbolKind::macro, "Arguments Definition"},
    DeclarationKind{"Set", SymbolKind::set,
                    "Index Parameter SubsetOf Definition InitialData OrderBy IndexDomain Property"},
    DeclarationKind{
        "Calendar", SymbolKind::set,
        "Index Parameter Unit BeginDate EndDate TimeslotFormat Horizon YearEnd Property"},
    DeclarationKind{"Horizon", SymbolKind::set,
                    "Index Parameter SubsetOf Definition CurrentPeriod IntervalLength Property"},
    DeclarationKind{"Index", SymbolKind::index, "Range"},
    DeclarationKind{"Parameter", SymbolKind::parameter, parameter_attributes},
    DeclarationKind{"StringParameter", SymbolKind::parameter, parameter_attributes,
                    ValueKind::string},
    DeclarationKind{"ElementParameter", SymbolKind::parameter, parameter_attributes,
                    ValueKind::element},
    DeclarationKind{"Variable", SymbolKind::variable,
                    "IndexDomain Range Default Definition InitialData Property Unit NonvarStatus"},
    DeclarationKind{"Constraint", SymbolKind::constraint,
                    "IndexDomain Definition Property Unit SosWeight ActivatingCondition"},
    DeclarationKind{"MathematicalProgram", SymbolKind::program,
                    "Objective Direction Constraints Variables Type ViolationPenalty"},
    DeclarationKind{"Procedure", SymbolKind::procedure, "Arguments Body Property"},
    DeclarationKind{"Function", SymbolKind::function,
                    "Arguments Body Property Range Unit IndexDomain"},
    DeclarationKind{"ExternalProcedure", SymbolKind::procedure,
                    "Arguments DllName ReturnType BodyCall Property"},
    DeclarationKind{"ExternalFunction", SymbolKind::function,
                    "Arguments DllName ReturnType BodyCall Property Range Unit IndexDomain"},
    DeclarationKind{"Assertion", SymbolKind::assertion,
                    "IndexDomain Definition Property Action AssertLimit"},
};

const DeclarationKind& kind_named(const Node& name) {
  base::NearestName nearest(name.text);
  for (const DeclarationKind& kind : declaration_kinds) {
    if (name.is(kind.name)) return kind;
    nearest.consider(kind.name);
  }
  nearest.consider("display");
  const std::string habit = syntax::hint_for_keyword(name.text);
  throw Fault(name.text, "{} starts neither a declaration nor a statement", base::cite(name.text))
      .with_hint(habit.empty() ? nearest.hint() : habit);
}

void check_attribute_name(Checker& checker, const Declaration& declaration,
                          const DeclarationKind& kind, const Node& attribute) {
  const base::Span name = attribute[0].text;
  if (is_unsupported_attribute(name)) {
    declaration.symbol->refusal = Fault(name, "the attribute {} is not supported", name);
    checker.findings.refusals.push_back(*declaration.symbol->refusal);
  } else if (base::same_word(name, "Convention")) {
    checker.findings.warnings.push_back(
        Fault(name, "a Convention has no effect here, so data is in each identifier's own unit"));
  } else if (!base::is_one_of(name, kind.attributes) && !base::same_word(name, "Text") &&
             !is_ignored_attribute(name)) {
    base::NearestName nearest(name);
    for (const std::string_view known : base::split(kind.attributes, ' ')) nearest.consider(known);
    std::string hint = nearest.hint();
    if (hint.empty() && !kind.attributes.empty())
      hint = fmt::format("it takes {}", kind.attributes);
    checker.broken.insert(declaration.symbol);
    throw Fault(name, "a {} has no attribute {}", kind.name, base::cite(name)).with_hint(hint);
  }
  for (const Node& earlier : std::span(declaration.node->children.data(), &attribute)) {
    if (earlier.is(syntax::Kind::attribute) && earlier[0].is(name))
      throw Fault(name, "the attribute {} is given twice", name);
  }
  if (attribute.size() < 2) checker.broken.insert(declaration.symbol);
}

void warn_of_unknown_properties(Checker& checker, const Node& list) {
  for (base::Span word : base::split(list.text, ',')) {
    word.remove_prefix(std::min(word.find_first_not_of("{ \t\n"), word.size()));
    word = word.substr(0, syntax::scan_word(word));
    if (word.empty() || base::is_one_of(word, known_properties())) continue;
    base::NearestName nearest(word);
    for (const std::string_view known : base::split(known_properties(), ' '))
      nearest.consider(known);
    checker.findings.warnings.push_back(
        Fault(word, "there is no property {}, so it has no effect", base::cite(word))
            .with_hint(nearest.hint()));
  }
}

bool lists(const Node& names, std::string_view name) {
  if (names.size() == 0) return base::same_word(base::unquote(names.text), name);
  return std::ranges::any_of(names.children, [&](const Node& part) { return lists(part, name); });
}

class Collector {
 public:
  explicit Collector(Checker& checker) : checker_(checker) {}

  void add_members(const Node& parent) {
    for (const Node& child : parent.children) {
      if (child.is(syntax::Kind::declaration)) checker_.attempt([&] { add(child); });
    }
  }

  Declarations declarations;

 private:
  Symbol& declare(SymbolKind kind, const Node& name) {
    Symbol& symbol = checker_.declare(kind, name.text, name.text);
    if (checker_.procedure != nullptr) return symbol;
    for (Symbol* section : sections_) section->edit<GroupTraits>().members.push_back(&symbol);
    return symbol;
  }

  void add(const Node& node) {
    if (node[0].is("Quantity")) return add_quantity(node);
    if (is_unsupported_kind(node[0].text)) {
      add_unsupported(node);
      return;
    }
    const DeclarationKind& kind = kind_named(node[0]);
    Symbol& symbol =
        kind.kind == SymbolKind::section ? section(node[1]) : declare(kind.kind, node[1]);
    symbol.type.kind = kind.value;
    const Declaration& declaration =
        declarations.emplace_back(Declaration{&symbol, &node, checker_.prefix});
    for (const Node& attribute : node.children) {
      if (attribute.is(syntax::Kind::attribute))
        checker_.attempt([&] { check_attribute_name(checker_, declaration, kind, attribute); });
    }
    if (const Node* list = declaration.find("Property"))
      warn_of_unknown_properties(checker_, *list);
    symbol.text = declaration.text_of("Text");
    const bool is_computed = symbol.is(SymbolKind::set) || symbol.is(SymbolKind::parameter);
    if (is_computed && declaration.find("Definition") != nullptr) checker_.defined.insert(&symbol);
    if (symbol.is(SymbolKind::set)) add_set_names(declaration);
    if (declaration.is("Model")) checker_.program.has_model_block = true;
    if (symbol.is(SymbolKind::macro)) checker_.macros[&symbol] = &node;
    if (declaration.is("Horizon")) declare_time_blocks(checker_, symbol);
    if (declaration.is("Module") || declaration.is("LibraryModule")) return add_module(declaration);
    add_children(symbol, node);
  }

  /// A conversion that cannot be parsed gets only a warning. Its units stay unrelated, so they are
  /// reported as a mismatch wherever they are combined.
  void add_quantity(const Node& node) {
    try {
      checker_.quantities.declare(node);
    } catch (Fault& fault) {
      checker_.findings.warnings.push_back(std::move(fault));
    }
  }

  void add_module(const Declaration& module) {
    const std::string own = module.text_of("Prefix");
    // An AIMMS system module has its prefix in a file that is not available.
    if (own.empty()) return add_children(*module.symbol, *module.node);
    checker_.prefix += own + "::";
    const std::string inner = checker_.prefix;
    if (module.is("LibraryModule")) checker_.program.library_prefixes.push_back(inner);
    add_children(*module.symbol, *module.node);
    checker_.prefix = module.prefix;
    if (const Node* names = module.find_bare("Public"))
      publish(*names, inner, module.find_bare("Protected"));
  }

  /// Makes each name in a Public attribute visible in the enclosing module too, unless the
  /// Protected list `kept` has it.
  void publish(const Node& names, const std::string& inner, const Node* kept) {
    for (const Node& part : names.children) publish(part, inner, kept);
    const Symbol* symbol =
        names.size() == 0 ? checker_.program.find(inner + base::unquote(names.text)) : nullptr;
    if (symbol == nullptr || (kept != nullptr && lists(*kept, base::unquote(names.text)))) return;
    Symbol*& entry =
        checker_.program.globals[base::fold_case(checker_.prefix + base::unquote(names.text))];
    if (entry != nullptr && !entry->is_redeclarable)
      throw Fault(names.text, "{} is already declared outside the module, as {}",
                  base::cite(names.text), describe_kind(*entry));
    entry = &checker_.edit(*symbol);
  }

  Symbol& section(const Node& name) {
    Symbol& symbol = checker_.hidden(std::string(name.text), {}, name.text);
    symbol.set_kind(SymbolKind::section);
    return symbol;
  }

  void add_children(Symbol& symbol, const Node& node) {
    if (symbol.is(SymbolKind::section)) {
      sections_.push_back(&symbol);
      add_members(node);
      sections_.pop_back();
    } else if (checker_.procedure == nullptr &&
               (symbol.is(SymbolKind::procedure) || symbol.is(SymbolKind::function))) {
      checker_.procedure = &symbol;
      add_members(node);
      checker_.procedure = nullptr;
    } else if (const auto inner =
                   std::ranges::find(node.children, syntax::Kind::declaration, &Node::kind);
               inner != node.children.end()) {
      throw Fault((*inner)[0].text, "{} cannot hold declarations", base::cite(symbol.name))
          .with_hint("is a '}' missing before this?");
    }
  }

  void add_set_names(const Declaration& declaration) {
    Symbol& set = *declaration.symbol;
    set.type = {ValueKind::element, &set};
    if (declaration.is("Calendar")) {
      set.edit<SetTraits>().calendar.emplace();
      set.edit<SetTraits>().universe = Universe::periods;
    }
    for (const SymbolKind kind : {SymbolKind::index, SymbolKind::parameter}) {
      const Node* names = declaration.find_bare(kind == SymbolKind::index ? "Index" : "Parameter");
      for (const Node* name :
           names != nullptr ? domain_items(*names) : std::vector<const Node*>()) {
        if (!name->is(syntax::Kind::name))
          throw Fault(name->text, "expected a name, but found {}", base::cite(name->text));
        Symbol& symbol = declare(kind, *name);
        symbol.type = set.type;
        if (kind == SymbolKind::index) set.edit<SetTraits>().indices.push_back(&symbol);
      }
    }
  }

  void add_unsupported(const Node& node) {
    const Fault refusal(node[0].text, "a {} is not supported", node[0].text);
    // One that has rows is declared as a constraint. It is then in AllConstraints, so no program is
    // solved without its rows.
    const bool has_rows =
        base::is_one_of(node[0].text, "Node Arc ComplementarityVariable Resource");
    declare(has_rows ? SymbolKind::constraint : SymbolKind::unsupported, node[1]).refusal = refusal;
    checker_.findings.refusals.push_back(refusal);
    if (node[0].is("ComplementarityVariable"))
      checker_
          .declare(SymbolKind::unsupported, fmt::format("{}_complement", node[1].text),
                   node[1].text)
          .refusal = refusal;
    const Declaration declaration{.node = &node};
    for (const char* attribute : {"Index", "Parameter"}) {
      const Node* names = declaration.find_bare(attribute);
      for (const Node* name :
           names != nullptr ? domain_items(*names) : std::vector<const Node*>()) {
        declare(SymbolKind::unsupported, *name).refusal = refusal;
      }
    }
  }

  Checker& checker_;
  std::vector<Symbol*> sections_;
};

}  // namespace

Declarations collect_declarations(Checker& checker, const Node& tree) {
  Collector collector(checker);
  collector.add_members(tree);
  // A section's name is entered last, so that any identifier with the same name takes precedence.
  for (const Declaration& declaration : collector.declarations) {
    Symbol& symbol = *declaration.symbol;
    if (symbol.is(SymbolKind::section) && symbol.owner == nullptr)
      checker.program.globals.try_emplace(base::fold_case(declaration.prefix + symbol.name),
                                          &symbol);
  }
  return std::move(collector.declarations);
}

std::vector<std::pair<std::string_view, std::string_view>> declaration_words() {
  std::vector<std::pair<std::string_view, std::string_view>> words;
  for (const DeclarationKind& kind : declaration_kinds)
    words.emplace_back(kind.name, kind.attributes);
  return words;
}

}  // namespace forecastle::language::check
