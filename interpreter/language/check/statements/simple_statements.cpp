// The statements that contain no others: assignments, calls, empty, assert and solve.
#include <algorithm>

#include "language/check/statements/assignments.hpp"
#include "language/check/statements/data_constants.hpp"
#include "language/check/statements/statements.hpp"

#include "language/check/context/unsupported.hpp"
#include "language/check/expressions/targets.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Kind;
using syntax::Node;

/// Whether the node calls a part of AIMMS's user interface, or names something that only the
/// interface would read.
bool is_for_screen(const Checker& checker, const Node& node) {
  const Node* name = &node;
  for (; name->size() > 0; name = name->children.data()) {
    if (name->is(Kind::suffix) && is_progress_suffix((*name)[1].text)) return true;
  }
  const Symbol* symbol = checker.find(name->text);
  if (symbol == nullptr) return is_screen_name(name->text);
  return checker.screen_only.contains(symbol) ||
         (symbol->is_hidden && symbol->name == "AllUpdatableIdentifiers");
}

Statement check_evaluation(Checker& checker, const Node& node) {
  if (node.is_chain("="))
    throw base::Fault(node[1].text, "'=' compares two values")
        .with_hint("an assignment is written :=");
  const ReferenceSyntax call(node);
  const bool is_predeclared = call.name != nullptr && checker.find(call.name->text) == nullptr;
  if (std::optional<Statement> timed =
          is_predeclared ? check_time_statement(checker, call) : std::nullopt)
    return std::move(*timed);
  Expr expr = check_any(checker, node);
  const auto* builtin = expr.as<node::Apply>();
  if (expr.as<node::Invoke>() == nullptr &&
      (builtin == nullptr || !builtin->function->has_effect) &&
      !(is_predeclared && call.name->is("Apply"))) {
    throw base::Fault(node.text, "{} is a value, not a statement", base::cite(node.text));
  }
  return {statement::Evaluate{std::move(expr)}, node.text};
}

void add_emptied(Checker& checker, statement::Empty& empty, const Node& item) {
  if (is_for_screen(checker, item)) return;
  const Symbol* whole = item.is(Kind::name) ? &checker.resolve(item) : nullptr;
  if (whole != nullptr && &whole->root() == checker.program.find("AllIdentifiers") &&
      !checker.in_function()) {
    empty.name_sets.push_back(whole);
    return;
  }
  if (whole != nullptr && whole->is(SymbolKind::constraint)) {
    for (const auto& [suffix, table] : whole->suffixes()) empty.symbols.push_back(table);
    return;
  }
  if (whole != nullptr && whole->is(SymbolKind::section)) {
    for (const Symbol* member : whole->members()) {
      const bool has_data = member->has_table() || member->is(SymbolKind::set);
      if (has_data && !member->refusal && is_writable(checker, *member))
        empty.symbols.push_back(member);
    }
    return;
  }
  const Symbol& symbol = assigned_symbol(checker, item);
  if (checker.defined.contains(&symbol)) return;  // it would be recomputed at once
  require_writable(checker, symbol, item.text);
  if (whole != nullptr) {
    empty.symbols.push_back(&symbol);
    return;
  }
  const Checker::Scope scope(checker);
  const Slice slice = check_slice(checker, item);
  if (!slice.conditions.empty())
    throw base::Fault(item.text, "a condition here needs an index that is free");
  empty.slices.push_back(make_clearing(checker, slice));
}

std::vector<const Symbol*> assertions_of(const Checker& checker) {
  std::vector<const Symbol*> assertions;
  for (const Symbol& symbol : checker.program.symbols) {
    if (symbol.is(SymbolKind::assertion) && symbol.owner == nullptr) assertions.push_back(&symbol);
  }
  return assertions;
}

statement::Solve check_solve(Checker& checker, const Node& node) {
  if (checker.procedure != nullptr && checker.procedure->is(SymbolKind::function))
    throw base::Fault(node.text, "a function cannot solve");
  if (!node[1].is(Kind::blank) && !node[1].is("replace"))
    unsupported(node[1].text, fmt::format("solve in {} mode", node[1].text));
  return {&checker.resolve(node[0], SymbolKind::program, "a mathematical program"),
          check_options(checker, node[2])};
}

}  // namespace

std::vector<Option> check_options(Checker& checker, const Node& list) {
  std::vector<Option> options;
  for (const Node& setting : list.children) {
    // A word, quoted or not, is taken as text.
    const bool is_word = setting[1].is(Kind::element) ||
                         (setting[1].is(Kind::name) && checker.find(setting[1].text) == nullptr &&
                          !base::parse_number(setting[1].text));
    Expr value = is_word ? Expr{node::Text{base::unquote(setting[1].text)},
                                {},
                                {ValueKind::string},
                                setting[1].text}
                         : check_any(checker, setting[1]);
    const bool is_text = value.is(ValueKind::string) ||
                         (value.is(ValueKind::element) && !is_integer_element(value.type));
    value = coerce(std::move(value), {is_text ? ValueKind::string : ValueKind::number});
    options.push_back({std::string(setting[0].text), std::move(value), setting[0].text});
  }
  return options;
}

Statement check_command(Checker& checker, const Node& node) {
  if ((node.is(Kind::assignment) || node.is(Kind::evaluation)) && is_for_screen(checker, node[0]))
    return {statement::Evaluate{screen_call(checker, node[0].text)}, node.text};
  switch (node.kind) {
    case Kind::assignment: {
      require_writable(checker, assigned_symbol(checker, node[0]), node[0].text);
      return check_assignment(checker, node[0], node[1].text, node[2]);
    }
    case Kind::evaluation:
      return check_evaluation(checker, node[0]);
    case Kind::composite:
      return {check_composite(checker, node), node[0].text};
    case Kind::empty: {
      statement::Empty empty;
      for (const Node& item : node[0].children) add_emptied(checker, empty, item);
      return {std::move(empty), node.text};
    }
    case Kind::assert_: {
      statement::Assert test;
      for (const Node& item : node[0].children) {
        if (item.is(Kind::call)) unsupported(item.text, "asserting a slice");
        test.assertions.push_back(&checker.resolve(item, SymbolKind::assertion, "an assertion"));
      }
      if (node[0].size() == 0) test.assertions = assertions_of(checker);
      return {std::move(test), node.text};
    }
    case Kind::option:
      return {statement::SetOptions{check_options(checker, node[0])}, node.text};
    case Kind::display:
      return {check_display(checker, node), node.text};
    case Kind::transfer:
      return {check_transfer(checker, node), node.text};
    case Kind::solve:
      return {check_solve(checker, node), node.text};
    case Kind::include:
      throw base::Fault(node.text, "an include belongs among the declarations, and not in a block");
    default:
      // These statements have nothing to do: definitions are up to date whenever they are read, and
      // data is dropped as soon as its elements are removed.
      if (base::is_one_of(node[0].text, "update cleanup cleandependents rebuild"))
        return {statement::If{}, node.text};
      unsupported(node[0].text, fmt::format("the statement {}", base::cite(node[0].text)));
  }
}

}  // namespace forecastle::language::check
