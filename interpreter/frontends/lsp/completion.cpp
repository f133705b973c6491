// The names, attributes, suffixes and arguments that may stand at the cursor.

#include <ranges>

#include "frontends/lsp/features.hpp"
#include "frontends/lsp/surroundings.hpp"
#include "language/check/declarations/declarations.hpp"
#include "language/check/expressions/expressions.hpp"

namespace forecastle::frontends::lsp {
namespace {

/// The protocol's CompletionItemKind.
enum class Icon : std::uint8_t {
  function = 3,
  argument = 5,
  variable = 6,
  declaration = 7,
  attribute = 10,
  set = 13,
  keyword = 14
};

constexpr std::string_view statement_words =
    "if elseif else endif while endwhile repeat endrepeat for endfor switch endswitch block "
    "onerror "
    "endblock break skip return halt raise assert empty option display solve read write include";
constexpr std::string_view inner_words =
    "and or xor not in onlyif if then else endif do where when from to file table data NA INF "
    "LoopCount nonnegative nonpositive free binary integer minimize maximize";

class Completion {
 public:
  explicit Completion(const Cursor& cursor)
      : at_(base::Span(cursor.file->text.data(), cursor.address)),
        range_(cursor.file->lines.range(at_.word)) {
    // A half-written declaration hides those after it, so the last version that parsed is searched
    // too.
    const Analysis* whole = cursor.workspace.last_parsed(*cursor.analysis);
    programs_.push_back(&cursor.analysis->model.program);
    if (whole != nullptr && whole != cursor.analysis.get())
      programs_.push_back(&whole->model.program);
    for (const Surroundings::Bracket& bracket : at_.open) {
      if (!bracket.prefix.empty()) prefix_.append(bracket.prefix).append("::");
      if (base::is_one_of(bracket.kind, "Procedure Function"))
        procedure_ = prefix_ + std::string(bracket.name);
    }
  }

  Json items() && {
    if (at_.is_in_text) return items_;
    if (at_.previous == ".") {
      add_suffixes();
      return items_;
    }
    const Surroundings::Bracket inner =
        at_.open.empty() ? Surroundings::Bracket() : at_.open.back();
    const bool starts_item =
        at_.previous.empty() || base::is_one_of(at_.previous, "; { } do then else repeat");
    if (starts_item && add_attributes(inner.kind)) return items_;
    if (inner.mark == '(' && base::is_one_of(at_.previous, "( ,")) add_arguments(inner.name);
    add_names();
    if (starts_item && at_.open.empty()) add_kinds();
    for (const std::string_view word :
         base::split(starts_item ? statement_words : inner_words, ' '))
      add(word, Icon::keyword);
    return items_;
  }

 private:
  /// Adds a completion item. Editors sort by sortText, which preserves the order of the calls.
  void add(std::string_view label, Icon icon, std::string_view detail = {},
           std::string_view ending = {}, std::string_view help = {}) {
    if (!offered_.insert(base::fold_case(label) + std::string(ending)).second) return;
    Json item{{"label", label},
              {"kind", icon},
              {"sortText", fmt::format("{:06}", items_.size())},
              {"textEdit", {{"range", range_}, {"newText", fmt::format("{}{}", label, ending)}}}};
    if (!detail.empty()) item["detail"] = detail;
    if (!help.empty()) item["documentation"] = help;
    items_.push_back(std::move(item));
  }

  /// Finds a symbol. The last version that parsed is searched first, since in the current text the
  /// symbol may lack its attributes.
  [[nodiscard]] const language::Symbol* find(base::Span name) const {
    for (const language::Program* program : programs_ | std::views::reverse) {
      const language::Symbol* own = program->find(prefix_ + std::string(name));
      if (const language::Symbol* symbol = own != nullptr ? own : program->find(name))
        return symbol;
    }
    return nullptr;
  }

  void add_suffixes() {
    const language::Symbol* symbol = find(at_.owner);
    if (symbol == nullptr) return;
    for (const auto& [suffix, table] : symbol->suffixes())
      add(table->name.substr(table->name.rfind('.') + 1), Icon::attribute);
  }

  void add_kinds() {
    for (const auto& [kind, attributes] : language::check::declaration_words())
      add(kind, Icon::declaration);
    add("Quantity", Icon::declaration);
  }

  /// Adds the attributes of a kind of declaration. Returns false if `declared` is not such a kind.
  bool add_attributes(base::Span declared) {
    for (const auto& [kind, attributes] : language::check::declaration_words()) {
      if (!base::same_word(kind, declared)) continue;
      for (const std::string_view name : base::split(attributes, ' '))
        add(name, Icon::attribute, {}, ": ");
      for (const char* name : {"Text", "Comment"}) add(name, Icon::attribute, {}, ": ");
      if (base::is_one_of(
              kind,
              "Model Section DeclarationSection Module LibraryModule Procedure Function "
              "ExternalProcedure ExternalFunction"))
        add_kinds();
      return true;
    }
    return false;
  }

  void add_arguments(base::Span called) {
    const language::Symbol* symbol = find(called);
    if (symbol == nullptr) return;
    const language::ProcedureTraits& traits = symbol->procedure();
    for (std::size_t k = 0; k < traits.formals.size(); ++k) {
      const language::Formal& formal = traits.formals[k];
      const std::string_view help = traits.external != nullptr ? traits.external->formals[k].help
                                    : formal.local != nullptr ? std::string_view(formal.local->text)
                                                              : "";
      add(formal.name, Icon::argument, formal.optional ? "optional argument" : "argument", " : ",
          help);
    }
  }

  void add_symbol(const language::Symbol& symbol) {
    const bool is_called =
        symbol.is(language::SymbolKind::procedure) || symbol.is(language::SymbolKind::function);
    const language::LibraryProcedure* external = symbol.procedure().external;
    add(std::string_view(symbol.name).substr(symbol.name.starts_with(prefix_) ? prefix_.size() : 0),
        is_called                              ? Icon::function
        : symbol.is(language::SymbolKind::set) ? Icon::set
                                               : Icon::variable,
        short_form(symbol), {}, external != nullptr ? external->help : symbol.text);
  }

  /// Adds the names in scope, with the model's own first.
  void add_names() {
    for (const bool is_own : {true, false}) {
      for (const language::Program* program : programs_) {
        for (const language::Symbol& symbol : program->symbols) {
          if (symbol.is_hidden == is_own) continue;
          const bool is_in_reach = symbol.owner != nullptr
                                       ? is_own && base::same_word(symbol.owner->name, procedure_)
                                       : program->find(symbol.name) == &symbol;
          if (is_in_reach && !symbol.is(language::SymbolKind::section)) add_symbol(symbol);
        }
      }
    }
    for (const std::string_view word : language::check::aggregate_words())
      add(word, Icon::function);
    for (const language::Program* program : programs_) {
      for (const language::Function& function : program->functions) {
        if (base::is_letter(function.name[0]))
          add(function.name, Icon::function, short_form(function));
      }
    }
  }

  Surroundings at_;
  Json range_;
  std::vector<const language::Program*> programs_;
  std::string prefix_;     ///< the prefix of the module around the cursor
  std::string procedure_;  ///< the procedure around the cursor
  std::set<std::string> offered_;
  Json items_ = Json::array();
};

}  // namespace

Json completion(const Cursor& cursor) { return Completion(cursor).items(); }

}  // namespace forecastle::frontends::lsp
