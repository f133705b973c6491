// What a name stands for in an expression, with its arguments and its suffix.
#include <algorithm>

#include "language/check/context/unsupported.hpp"
#include "language/check/expressions/expressions.hpp"
#include "language/check/expressions/macros.hpp"
#include "language/check/expressions/time_blocks.hpp"
#include "language/check/types/units.hpp"
#include "language/syntax/habits.hpp"

namespace forecastle::language::check {
namespace {

using base::Fault;
using syntax::Node;

const Symbol& suffix_table(Checker& checker, const Symbol& table) {
  if (checker.reader != nullptr) checker.depend(*checker.reader, table);
  return table;
}

Expr check_index(Checker& checker, const Symbol& index, base::Span span) {
  const Expr* element = checker.bound(index);
  if (element == nullptr) {
    throw UnboundIndex(Fault(span, "the index {} is not bound here", base::cite(span))
                           .with_hint(fmt::format(
                               "sum over {0}, or put {0} on the left side or in a for loop", span)),
                       index);
  }
  Expr copy = *element;
  copy.span = span;
  return copy;
}

std::vector<Expr> check_elements(Checker& checker, const Symbol& symbol,
                                 const ReferenceSyntax& syntax) {
  std::vector<Expr> elements = check_tuple(checker, syntax.arguments);
  const bool names_member = symbol.is(SymbolKind::relation) && elements.size() == symbol.rank();
  if (!names_member) require_rank(symbol, elements.size(), syntax.span);
  for (std::size_t k = 0; k < elements.size(); ++k) {
    elements[k] = as_argument(symbol, k, std::move(elements[k]));
  }
  return elements;
}

/// A section in a set expression stands for the names of its members.
Expr section_members(Checker& checker, const Symbol& section, base::Span span) {
  Expr names{node::SetList{}, {}, {ValueKind::set, checker.program.find("AllIdentifiers")}, span};
  for (const Symbol* member : section.members()) {
    names.operands.push_back(
        {node::Text{member->name}, {}, {ValueKind::element, names.type.set}, span});
  }
  return names;
}

bool asks_user(std::string_view name) {
  const std::string folded = base::fold_case(name);
  return folded == "dialogask" || folded.find("get") != std::string::npos;
}

std::string declared_form(const Symbol& symbol) {
  std::vector<std::string> indices;
  for (const Binding& binding :
       std::span(symbol.shape.bindings).first(symbol.rank() - symbol.table().member_rank))
    indices.push_back(binding.index != nullptr ? binding.index->name : binding.set->name);
  return indices.empty()
             ? ""
             : fmt::format("it is declared as {}({})", symbol.name, base::join(indices, ", "));
}

/// S(i) is 1 where i is in the set.
Expr check_indicator(Checker& checker, const Symbol& set, const ReferenceSyntax& syntax) {
  Expr element = check_as(checker, syntax.arguments[0], set.type);
  return {node::Member{},
          operands_of(std::move(element), whole_view(set, syntax.span).value),
          {},
          syntax.span};
}

/// Checks a built-in name, which applies unless the model declares the same name. Returns nothing
/// for any other name.
std::optional<Expr> check_keyword(Checker& checker, const ReferenceSyntax& syntax) {
  const Node& name = *syntax.name;
  if (const auto special = base::parse_number(name.text); special && !syntax.has_brackets) {
    return constant(*special, name.text);
  }
  if (name.is("LoopCount") || (name.is("FailCount") && checker.in_action)) {
    if (checker.loops.empty()) throw Fault(name.text, "LoopCount is outside any loop");
    const std::size_t inner = name.is("FailCount") ? checker.loops.size() - 1
                              : syntax.arguments.empty()
                                  ? 0
                                  : checker.loops_within(syntax.arguments[0]);
    const Symbol*& counter = checker.loops[checker.loops.size() - 1 - inner].counter;
    if (counter == nullptr) counter = &checker.hidden("LoopCount", {}, name.text);
    return reference_to(*counter, {}, name.text);
  }
  if (name.is("Apply") && !syntax.arguments.empty()) return check_apply(checker, syntax);
  // A call that asks the user a question returns 0, as if the user had closed the dialog.
  if (is_screen_name(name.text) && name.text.find("::") == base::Span::npos &&
      !base::fold_case(name.text).starts_with("current"))
    return screen_call(checker, syntax.span, static_cast<double>(!asks_user(name.text)));
  if (base::is_one_of(name.text, "DistributionCumulative CumulativeDistribution"))
    return check_distribution(checker, syntax, false);
  if (base::is_one_of(name.text, "DistributionInverseCumulative InverseCumulativeDistribution"))
    return check_distribution(checker, syntax, true);
  if (auto timed = check_time_function(checker, syntax)) return timed;
  if (auto aggregate = check_aggregate(checker, syntax)) return aggregate;
  if (const Function* function = checker.function(name.text))
    return check_builtin(checker, *function, syntax);
  return std::nullopt;
}

}  // namespace

ReferenceSyntax::ReferenceSyntax(const Node& node) : span(node.text) {
  const Node* part = &node;
  for (; part->is(syntax::Kind::suffix) || part->is(syntax::Kind::call);
       part = part->children.data()) {
    if (part->is(syntax::Kind::call)) {
      if (std::exchange(has_brackets, true))
        unsupported(node.text, "indexing the result of a function");
      arguments = std::span(part->children).subspan(1);
    } else if (std::exchange(suffix, &(*part)[1]) != nullptr) {
      unsupported(node.text, "a suffix of a suffix");
    }
  }
  if (part->is(syntax::Kind::name)) name = part;
}

const Symbol& resolve_table(Checker& checker, const ReferenceSyntax& syntax) {
  if (syntax.name == nullptr) {
    throw Fault(syntax.span, "expected an identifier, but found {}", base::cite(syntax.span));
  }
  const Symbol& symbol = checker.resolve(*syntax.name);
  if (syntax.suffix == nullptr || (syntax.suffix->is("Level") && symbol.is(SymbolKind::variable))) {
    if (symbol.has_table()) return symbol;
    if (symbol.constraint().is_named_for_level)
      return suffix_table(checker, *symbol.suffixes().at(Suffix::level));
    if (symbol.is(SymbolKind::function) && &symbol == checker.procedure)
      return *symbol.procedure().result;
    throw Fault(syntax.name->text, "{} is {}, which has no value here", base::cite(symbol.name),
                describe_kind(symbol));
  }
  std::vector<std::string> known;
  for (const auto& [suffix, table] : symbol.suffixes()) {
    known.push_back(table->name.substr(table->name.rfind('.') + 1));
    if (syntax.suffix->is(known.back()) ||
        (suffix == Suffix::objective && syntax.suffix->is("objval")))
      return suffix_table(checker, *table);
  }
  const base::Span suffix = syntax.suffix->text;
  if (is_unsupported_suffix(suffix) || (!known.empty() && base::is_one_of(suffix, "Lower Upper"))) {
    unsupported(suffix, fmt::format("the suffix .{} of {}", suffix, describe_kind(symbol)));
  }
  std::string hint = language::syntax::hint_for_suffix(suffix);
  if (hint.empty()) hint = "it has ." + base::join(known, ", .");
  throw Fault(suffix, "{} is {}, which has no suffix .{}", base::cite(symbol.name),
              describe_kind(symbol), suffix)
      .with_hint(known.empty() ? "" : hint);
}

void require_rank(const Symbol& symbol, std::size_t count, base::Span span) {
  const std::size_t rank = symbol.rank() - symbol.table().member_rank;
  if (count == rank) return;
  throw Fault(span, "{} takes {}, but has {} here", base::cite(symbol.name),
              base::counted(rank, "index", "indices"), count)
      .with_hint(declared_form(symbol));
}

Expr as_argument(const Symbol& symbol, std::size_t dimension, Expr element) {
  const Symbol* set = element.is(ValueKind::element) ? element.type.set : nullptr;
  try {
    return coerce(std::move(element), {ValueKind::element, &symbol.axis(dimension)});
  } catch (Fault& fault) {
    const auto takes_it = [&](const Binding& other) { return other.set->shares_elements(*set); };
    if (set != nullptr && std::ranges::any_of(symbol.shape.bindings, takes_it))
      fault.hint = "are the indices in the wrong order? " + declared_form(symbol);
    throw;
  }
}

std::span<const Node> tuple_parts(const Checker& checker, const Node& node) {
  if (node.is(syntax::Kind::brackets)) return node.children;
  const bool is_tuple =
      node.is(syntax::Kind::call) && node[0].is("tuple") && checker.find("tuple") == nullptr;
  return is_tuple ? std::span(node.children).subspan(1) : std::span<const Node>();
}

std::vector<Expr> check_tuple(Checker& checker, std::span<const Node> nodes) {
  std::vector<Expr> elements;
  for (const Node& node : nodes) {
    const Node* behind = checker.tuple_expansion(node);
    const std::span<const Node> parts =
        tuple_parts(checker, behind != nullptr ? (*behind)[0] : node);
    if (parts.empty()) elements.push_back(check_any(checker, node));
    std::ranges::move(check_tuple(checker, parts), std::back_inserter(elements));
  }
  return elements;
}

// The tables of .Lower and .Upper hold NA until the model assigns to them. Where they are NA, the
// variable's range gives the bound.
Expr value_of(Checker& checker, const ReferenceSyntax& syntax, Expr reference) {
  if (syntax.suffix != nullptr && syntax.suffix->is("Level"))
    std::get<node::Reference>(reference.node).is_level = true;
  if (syntax.suffix == nullptr || !base::is_one_of(syntax.suffix->text, "Lower Upper"))
    return reference;
  const Range& range = checker.resolve(*syntax.name).table().range;
  const bool is_lower = syntax.suffix->is("Lower");
  const std::optional<Expr>& bound = is_lower ? range.lower : range.upper;
  const base::Span span = reference.span;
  Expr declared = bound ? substitute(*bound, reference.operands, checker.depth())
                        : constant(is_lower ? -base::infinity : base::infinity, span);
  Expr unset = binary(Operator::equal, reference, constant(base::not_available, span));
  return {node::Choice{},
          operands_of(std::move(unset), std::move(declared), std::move(reference)),
          {},
          span};
}

Expr check_reference(Checker& checker, const Node& node) {
  if (const Symbol* macro = macro_called(checker, node)) {
    Expr expanded = check_any(checker, MacroExpansion(checker, *macro, node).tree());
    expanded.span = node.text;
    return expanded;
  }
  if (const Symbol* block = time_block(checker, node)) return whole_view(*block, node.text).value;
  const ReferenceSyntax syntax(node);
  if (syntax.name == nullptr) throw Fault(node.text, "expected an identifier here");
  const Symbol* declared = checker.find(syntax.name->text);
  // A scalar parameter called "count" or "max" does not hide the function of that name.
  const bool is_bare = declared != nullptr && declared->rank() == 0 && syntax.has_brackets &&
                       !declared->is(SymbolKind::function) && !declared->is(SymbolKind::procedure);
  if ((declared == nullptr || is_bare) && syntax.suffix == nullptr) {
    if (std::optional<Expr> keyword = check_keyword(checker, syntax)) return std::move(*keyword);
  }
  const Symbol& symbol = checker.resolve(*syntax.name);
  if (syntax.suffix == nullptr) {
    const bool is_own_value = &symbol == checker.procedure && !syntax.has_brackets;
    if (symbol.is(SymbolKind::procedure) || (symbol.is(SymbolKind::function) && !is_own_value)) {
      return from_unit(check_call(checker, symbol, syntax), symbol.unit);
    }
    if (symbol.is(SymbolKind::set) && syntax.arguments.size() == 1)
      return check_indicator(checker, symbol, syntax);
    if (!syntax.has_brackets) {
      if (symbol.is(SymbolKind::index)) return check_index(checker, symbol, node.text);
      if (symbol.is(SymbolKind::set)) return whole_view(symbol, node.text).value;
      if (symbol.is(SymbolKind::section)) return section_members(checker, symbol, node.text);
    }
  }
  const Symbol& table = resolve_table(checker, syntax);
  std::vector<Expr> elements = check_elements(checker, table, syntax);
  if (checker.defined.contains(&table)) warn_of_lag_out_of_planning(checker, table, elements);
  if (elements.size() < table.rank())
    return indexed_set_members(checker, table, std::move(elements), node.text);
  return from_unit(value_of(checker, syntax, reference_to(table, std::move(elements), node.text)),
                   table.unit);
}

}  // namespace forecastle::language::check
