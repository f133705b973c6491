#include "language/check/context/checker.hpp"

#include <algorithm>
#include <ranges>

#include "base/limits.hpp"
#include "language/check/context/unsupported.hpp"
#include "language/syntax/habits.hpp"

namespace forecastle::language::check {

using base::Fault;

std::string_view outer_prefix(std::string_view prefix) {
  const std::size_t colons = prefix.substr(0, prefix.size() - 2).rfind("::");
  return prefix.substr(0, colons == std::string_view::npos ? 0 : colons + 2);
}

Symbol& Checker::add(SymbolKind kind, std::string name, base::Span span) {
  Symbol& symbol = program.symbols.emplace_back();
  symbol.id = program.symbols.size() - 1;
  symbol.set_kind(kind);
  symbol.name = std::move(name);
  symbol.span = span;
  symbol.owner = procedure;
  if (procedure != nullptr) edit(*procedure).edit<ProcedureTraits>().locals.push_back(&symbol);
  return symbol;
}

Symbol& Checker::declare(SymbolKind kind, std::string_view name, base::Span span) {
  std::string full_name = (procedure != nullptr ? "" : prefix) + std::string(name);
  Symbol*& entry =
      (procedure != nullptr ? locals_[procedure] : program.globals)[base::fold_case(full_name)];
  if (entry != nullptr && !entry->is_redeclarable) {
    throw Fault(span, "{} is already declared, as {}", base::cite(name), describe_kind(*entry))
        .with_hint(entry->name == full_name
                       ? ""
                       : fmt::format("names ignore case, so it is {}", base::cite(entry->name)));
  }
  entry = &add(kind, std::move(full_name), span);
  return *entry;
}

Symbol& Checker::hidden(std::string name, Type type, base::Span span, const Domain& shape) {
  Symbol& symbol = add(SymbolKind::parameter, std::move(name), span);
  symbol.is_hidden = true;
  symbol.type = type;
  for (const Binding& binding : shape.bindings) {
    symbol.shape.bindings.push_back({.set = binding.set, .index = binding.index});
  }
  return symbol;
}

const Symbol* Checker::find(std::string_view name) const {
  if (name.starts_with("::")) return program.find(name.substr(2));
  for (const auto& [error_name, message] : caught | std::views::reverse) {
    if (base::same_word(error_name, name)) return message;
  }
  if (const auto scope = locals_.find(procedure); scope != locals_.end()) {
    const auto local = scope->second.find(base::fold_case(name));
    if (local != scope->second.end()) return local->second;
  }
  for (std::string_view module = prefix; !module.empty(); module = outer_prefix(module)) {
    if (const Symbol* symbol = program.find(fmt::format("{}{}", module, name))) return symbol;
  }
  return program.find(name);
}

void Checker::qualify(std::string& label, const Symbol* set) const {
  if (prefix.empty() || set == nullptr || &set->root() != program.find("AllIdentifiers")) return;
  if (const Symbol* named = find(label); named != nullptr && named->owner == nullptr)
    label = named->name;
}

void Checker::qualify(Expr& expr) const {
  if (prefix.empty()) return;
  if (auto* label = std::get_if<node::Text>(&expr.node)) qualify(label->text, expr.type.set);
  for (Expr& operand : expr.operands) qualify(operand);
}

void Checker::unknown(const syntax::Node& name) const {
  base::NearestName nearest(name.text);
  std::string hint;
  for (const Symbol& symbol : program.symbols) {
    if (find(symbol.name) != &symbol) continue;
    nearest.consider(symbol.name);
    if (base::fold_case(symbol.name).ends_with("::" + base::fold_case(name.text))) {
      hint = fmt::format("did you mean {}?", base::cite(symbol.name));
    }
  }
  for (const Function& builtin : program.functions) nearest.consider(builtin.name);
  for (const char* word :
       {"Sum", "Prod", "Count", "Exists", "ForAll", "Mean", "Median", "display"}) {
    nearest.consider(word);
  }
  if (hint.empty()) hint = nearest.hint();
  if (is_screen_name(name.text))
    throw Unsupported{Fault(name.text, "{} is not supported", base::cite(name.text)),
                      Unsupported::Cause::screen};
  if (is_unsupported_name(program, name.text)) unsupported(name.text, base::cite(name.text));
  const std::string habit = syntax::hint_for_name(name.text);
  // The name may be one of AIMMS's that we do not list, so the model must still run until it
  // reaches the name.
  if (is_part_of_model || (hint.empty() && looks_like_aimms_name(name.text)))
    throw Unsupported{Fault(name.text, "{} is not declared", base::cite(name.text)),
                      Unsupported::Cause::undeclared_name};
  throw Fault(name.text, "{} is not declared", base::cite(name.text))
      .with_hint(habit.empty() ? hint : habit);
}

const Symbol& Checker::resolve(const syntax::Node& name) {
  if (!name.is(syntax::Kind::name) && !name.is(syntax::Kind::label)) {
    throw Fault(name.text, "expected a name, but found {}", base::cite(name.text));
  }
  const Symbol* symbol = find(name.text);
  if (symbol == nullptr) unknown(name);

  if (broken.contains(symbol)) throw AlreadyReported{};
  if (symbol->refusal) {
    throw Unsupported{
        Fault(name.text, "{} cannot be used: {}", base::cite(name.text), symbol->refusal->what()),
        screen_only.contains(symbol) ? Unsupported::Cause::screen : Unsupported::Cause::language};
  }
  if (reader != nullptr) depend(*reader, *symbol);
  return *symbol;
}

void Checker::depend(const Symbol& dependent, const Symbol& input) {
  // A function's value depends on the globals that its body or its locals read.
  if (input.owner == &dependent) return;
  const bool in_function = dependent.owner != nullptr && dependent.owner->is(SymbolKind::function);
  if (in_function && input.owner == nullptr) edit(input).dependents.push_back(dependent.owner);
  std::vector<const Symbol*>& dependents = edit(input).dependents;
  if (dependents.empty() || dependents.back() != &dependent) dependents.push_back(&dependent);
  if (reads != nullptr) reads->push_back(&input);
}

bool Checker::depends_on(const Symbol& dependent, const Symbol& input) {
  const auto [entry, is_new] = closures_.try_emplace(&input);
  if (is_new) entry->second = all_dependents(input);
  return std::ranges::binary_search(entry->second, dependent.id, {}, &Symbol::id);
}

const Symbol& Checker::resolve(const syntax::Node& name, SymbolKind kind, std::string_view wanted) {
  const Symbol& symbol = resolve(name);
  if (symbol.is(kind)) return symbol;
  throw Fault(name.text, "expected {}, but {} is {}", wanted, base::cite(name.text),
              describe_kind(symbol));
}

const Function* Checker::function(std::string_view name) const {
  const auto found = std::ranges::find_if(program.functions, [&](const Function& candidate) {
    return base::same_word(candidate.name, name);
  });
  return found == program.functions.end() ? nullptr : &*found;
}

const syntax::Node* Checker::tuple_expansion(const syntax::Node& node) const {
  if (tuple_indices.empty() || !node.is(syntax::Kind::name)) return nullptr;
  const auto found = tuple_indices.find(find(node.text));
  return found != tuple_indices.end() ? &found->second : nullptr;
}

const Expr* Checker::bound(const Symbol& index) const {
  for (const auto& [symbol, element] : bound_ | std::views::reverse) {
    if (symbol == &index) return &element;
  }
  return nullptr;
}

const Symbol* Checker::free_index(const syntax::Node& node) const {
  const Symbol* symbol = node.is(syntax::Kind::name) ? find(node.text) : nullptr;
  if (symbol == nullptr || !symbol->is(SymbolKind::index) || bound(*symbol) != nullptr)
    return nullptr;
  if (broken.contains(symbol) || broken.contains(symbol->type.set)) throw AlreadyReported{};
  return symbol->refusal ? nullptr : symbol;
}

Expr Checker::bind(Domain& domain, const Symbol& set, const Symbol* index, base::Span span) {
  if (&set == program.integers) throw Fault(span, "an index cannot run over all of Integers");
  if (depth_ == limits::bound_indices) {
    throw Fault(span, "more than {} indices are bound here at once", limits::bound_indices);
  }
  if (reader != nullptr) depend(*reader, set);
  domain.bindings.push_back({.set = &set, .index = index});
  Expr element{node::Index{depth_++}, {}, {ValueKind::element, &set}, span};
  if (index != nullptr) alias(*index, element);
  return element;
}

std::size_t Checker::loops_within(const syntax::Node& name) const {
  const auto found = std::ranges::find_if(loops.rbegin(), loops.rend(), [&](const Loop& loop) {
    return base::same_word(loop.name, base::unquote(name.text));
  });
  if (found == loops.rend())
    throw Fault(name.text, "no loop around this has the name {}", name.text);
  return static_cast<std::size_t>(found - loops.rbegin());
}

}  // namespace forecastle::language::check
