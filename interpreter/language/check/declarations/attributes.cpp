// The attributes that are expressions, apart from the Definition of a set or a parameter.
#include "language/check/declarations/calendars.hpp"
#include "language/check/declarations/declarations.hpp"
#include "language/check/declarations/horizons.hpp"
#include "language/check/expressions/time_blocks.hpp"
#include "language/check/statements/assignments.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Node;

void check_named_range(Checker& checker, Symbol& symbol, const Node& name) {
  Range& range = symbol.edit<TableTraits>().range;
  if (base::is_one_of(name.text, "nonnegative binary")) range.lower = constant(0, name.text);
  if (name.is("nonpositive")) range.upper = constant(0, name.text);
  if (name.is("binary")) range.upper = constant(1, name.text);
  range.integer = base::is_one_of(name.text, "integer binary");
  if (name.is("integer") && symbol.is(SymbolKind::variable)) range.lower = constant(0, name.text);
  if (range.restricts() || base::is_one_of(name.text, "real free")) return;
  const Symbol* set = checker.find(name.text);
  if (set == nullptr || !set->is(SymbolKind::set) || set->universe() != Universe::integers) {
    throw base::Fault(name.text, "{} is not a valid range", base::cite(name.text))
        .with_hint(
            "use free, nonnegative, nonpositive, integer, binary, [lower, upper], {lower .. upper} "
            "or a set of integers");
  }
  if (set == checker.program.integers) {
    range.integer = true;
  } else if (symbol.is(SymbolKind::variable)) {
    unsupported(name.text, "a set as the range of a variable");
  } else {
    range.set = set;
  }
}

void check_range_attribute(Checker& checker, Symbol& symbol, const Node& value) {
  Range& range = symbol.edit<TableTraits>().range;
  const Node& node = value.is(syntax::Kind::braces) && value.size() == 1 ? value[0] : value;
  range.span = value.text;
  const auto bound = [&](const Node& end) {
    return value_for(checker, check_number(checker, end), symbol.unit);
  };
  if (node.is(syntax::Kind::interval)) {
    range.lower = bound(node[1]);
    range.upper = bound(node[2]);
    range.lower_open = node[0].is("(");
    range.upper_open = node[3].is(")");
  } else if (node.is_chain("..") && node.size() == 3) {
    range.lower = bound(node[0]);
    range.upper = bound(node[2]);
    range.integer = true;
  } else {
    check_named_range(checker, symbol, node);
  }
}

void check_default(Checker& checker, Symbol& symbol, const Node& node) {
  Expr value = check_as(checker, node, symbol.type);
  if (node.is(syntax::Kind::number) && node.size() > 0)
    value = constant(number_in(checker, node, symbol.unit), node.text);
  const Expr& literal = value.as<node::Cast>() != nullptr ? value.operands[0] : value;
  if (literal.as<node::Constant>() == nullptr && literal.as<node::Text>() == nullptr) {
    throw base::Fault(node.text, "a Default must be a constant");
  }
  symbol.edit<TableTraits>().default_value.emplace(literal).type = symbol.type;
}

void check_order(Checker& checker, Symbol& set, const Node& keys) {
  if (keys.is("user") || keys.text == "'user'") {
    set.edit<SetTraits>().keeps_entry_order = true;
    return;
  }
  Domain domain = checker.new_domain();
  const Expr element = checker.bind(domain, set, nullptr, keys.text);
  for (const Symbol* above = &set; above != nullptr; above = above->set().parent) {
    for (const Symbol* index : above->set().indices)
      checker.alias(*index, retyped(element, index->type));
  }
  for (const Node* key : domain_items(keys)) {
    const bool by_label = key->is("name") && checker.find("name") == nullptr;
    set.edit<SetTraits>().order.push_back(by_label ? element : check_any(checker, *key));
    const Type type = set.set().order.back().type;
    if (type.kind == ValueKind::set || (type.kind == ValueKind::element && type.set == nullptr)) {
      throw base::Fault(key->text, "a set cannot be ordered by {}", base::cite(key->text));
    }
  }
}

void refuse_properties(const Declaration& declaration) {
  for (const char* property :
       {"Uncertain", "Adjustable", "Chance", "IsDiversificationFilter", "IsRangeFilter"}) {
    if (declaration.has_property(property))
      unsupported(declaration.find("Property")->text, fmt::format("the property {}", property));
  }
}

}  // namespace

void check_attributes(Checker& checker, Declaration& declaration) {
  Symbol& symbol = *declaration.symbol;
  if (symbol.is(SymbolKind::procedure) || symbol.is(SymbolKind::function) ||
      symbol.is(SymbolKind::index))
    return;
  refuse_properties(declaration);
  const Checker::Scope scope(checker);
  checker.reader = &symbol;
  checker.reads = symbol.set().calendar ? &declaration.definition_inputs : nullptr;
  Domain domain = checker.new_domain();
  for (const Binding& binding : symbol.shape.bindings)
    checker.bind(domain, *binding.set, binding.index, symbol.span);

  if (const Node* node = declaration.find_bare("IndexDomain"))
    symbol.condition = check_domain_condition(checker, *node);
  if (symbol.condition && symbol.rank() > 0) restrict(domain, *symbol.condition);
  if (symbol.is(SymbolKind::variable) || symbol.is(SymbolKind::constraint) ||
      symbol.is(SymbolKind::assertion)) {
    if (std::optional<Expr> planned = within_planning(checker, symbol))
      restrict(domain, std::move(*planned));
  }
  symbol.domain = std::move(domain);
  if (const Node* node = declaration.find_bare("Range");
      node != nullptr && symbol.type.kind == ValueKind::number) {
    check_range_attribute(checker, symbol, *node);
  }
  if (const Node* node = declaration.find_bare("Default")) check_default(checker, symbol, *node);
  if (const Node* node = declaration.find_bare("OrderBy")) {
    if (symbol.is(SymbolKind::relation)) unsupported(node->text, "the order of a set of tuples");
    check_order(checker, symbol, *node);
  }
  if (symbol.set().calendar)
    symbol.edit<SetTraits>().calendar = check_calendar(checker, declaration);

  if (declaration.is("Horizon")) define_time_blocks(checker, declaration);
  // A solve evaluates the remaining attributes each time, so they add no dependencies.
  checker.reader = nullptr;
  check_solve_attributes(checker, declaration);
}

std::optional<Statement> check_initial_data(Checker& checker, const Declaration& declaration) {
  const Node* value = declaration.find_bare("InitialData");
  const Symbol& symbol = *declaration.symbol;
  if (value == nullptr) return std::nullopt;
  if (checker.defined.contains(&symbol))
    throw base::Fault(value->text, "{} cannot have both a Definition and InitialData",
                      base::cite(symbol.name));
  const Checker::Scope scope(checker);
  checker.binds_whole_horizons = true;
  return check_assignment(checker, (*declaration.node)[1], ":=", *value);
}

}  // namespace forecastle::language::check
