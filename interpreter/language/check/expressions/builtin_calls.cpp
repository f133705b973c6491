// Calls of the functions in the engine's table, and of the few that take a name or a distribution.
#include <algorithm>
#include <array>

#include "language/check/expressions/targets.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Node;

/// The arguments in positional order, with null for an optional one that is skipped by naming a
/// later one.
std::vector<const Node*> builtin_arguments(const Function& function, const ReferenceSyntax& call) {
  std::vector<const Node*> nodes;
  if (std::ranges::none_of(call.arguments,
                           [](const Node& node) { return node.is(syntax::Kind::named); })) {
    for (const Node& node : call.arguments) nodes.push_back(&node);
    return nodes;
  }
  std::vector<base::FormalName> formals;
  for (const std::string_view name : base::split(function.argument_names, ','))
    formals.push_back({std::string(name)});
  if (function.has_other_forms && call.arguments.size() > formals.size())
    unsupported(call.span,
                fmt::format("{} with {} arguments", function.name, call.arguments.size()));
  nodes = argument_nodes(call, formals);
  while (!nodes.empty() && nodes.back() == nullptr) nodes.pop_back();
  return nodes;
}

/// The type letter (see Function::arguments) of each of `count` arguments.
std::string argument_letters(const Function& function, std::size_t count, base::Span span) {
  std::string letters(function.arguments);
  const bool repeats = std::erase(letters, '*') > 0;
  const std::size_t required = std::min(letters.find('|'), letters.size());
  std::erase(letters, '|');
  if (count < required || (count > letters.size() && !repeats)) {
    const std::size_t limit = count < required ? required : letters.size();
    if (function.has_other_forms)
      unsupported(span, fmt::format("{} with {}", function.name,
                                    base::counted(count, "argument", "arguments")));
    const char* bound = count < required ? "at least " : "at most ";
    throw base::Fault(span, "{} takes {}{}, but has {} here", function.name,
                      required == letters.size() && !repeats ? "" : bound,
                      base::counted(limit, "argument", "arguments"), count);
  }
  letters.resize(count, letters.empty() ? 'n' : letters.back());
  return letters;
}

Expr check_argument(Checker& checker, const Node& node, char letter, const Symbol* set) {
  if (letter == 'O' || letter == 'o') {
    require_writable(checker, assigned_symbol(checker, node), node.text);
    Expr output =
        check_as(checker, node, {letter == 'O' ? ValueKind::set : ValueKind::element, set});
    if (output.as<node::WholeSet>() != nullptr || output.symbol() != nullptr) return output;
    throw base::Fault(node.text, "expected {}",
                      letter == 'O' ? "a simple set" : "an element parameter");
  }
  if (letter == 'u') {
    const base::Span unit = base::trim(
        node.is(syntax::Kind::brackets) ? node.text.substr(1, node.text.size() - 2) : node.text);
    return {node::Text{std::string(unit)}, {}, {ValueKind::string}, unit};
  }
  if (letter == 'n') return check_number(checker, node);
  if (letter == 's') return check_string(checker, node);
  if (letter == 'E') return check_as(checker, node, {ValueKind::element, set});
  Expr argument = letter == 'S' ? check_set(checker, node) : check_output(checker, node);
  if (letter == 'S' && argument.type.set == nullptr) {
    return coerce(std::move(argument), {ValueKind::set, checker.program.find("AllLabels")});
  }
  if (letter == 'e') argument = coerce(std::move(argument), {ValueKind::element});
  if (letter == 'x' && argument.is(ValueKind::set)) {
    throw base::Fault(node.text, "expected a single value, but {} is a set", base::cite(node.text));
  }
  if (argument.is(ValueKind::element) && argument.type.set == nullptr) {
    argument = coerce(std::move(argument), {ValueKind::element, checker.program.find("AllLabels")});
  }
  const bool is_sum =
      letter == 'x' && argument.as<node::Lag>() != nullptr && is_integer_element(argument.type);
  return is_sum ? coerce(std::move(argument), {}) : argument;
}

Type result_type(char letter, const Symbol* set) {
  if (letter == 'n') return {};
  if (letter == 's') return {ValueKind::string};
  return {letter == 'E' ? ValueKind::element : ValueKind::set, letter == 'L' ? nullptr : set};
}

/// Min(a, b) and Max(a, b) of elements that are not numbers compare their positions in the set.
std::optional<Expr> extreme_element(Checker& checker, const Function& function,
                                    std::span<const Node* const> nodes) {
  if (!base::is_one_of(function.name, "Min Max") || nodes.size() != 2 ||
      std::ranges::count(nodes, nullptr) > 0)
    return std::nullopt;
  const ReferenceSyntax syntax(nodes[0]->is(syntax::Kind::chain) ? (*nodes[0])[0] : *nodes[0]);
  const Symbol* named = syntax.name != nullptr && syntax.suffix == nullptr
                            ? checker.find(syntax.name->text)
                            : nullptr;
  if (named == nullptr || named->type.kind != ValueKind::element || is_integer_element(named->type))
    return std::nullopt;
  Expr first = check_any(checker, *nodes[0]);
  if (!first.is(ValueKind::element)) return std::nullopt;
  Expr second = check_as(checker, *nodes[1], first.type);
  const Type type = common_type(first, second);
  Expr is_first =
      compare(checker, function.name == "Min" ? Operator::less : Operator::greater, first, second);
  return Expr{node::Choice{}, operands_of(std::move(is_first), std::move(first), std::move(second)),
              type, nodes[0]->text};
}

/// ElementCast(S, e, create: 1) in the Definition of S creates an element, and must not count as
/// reading S.
std::optional<Expr> element_of_own_set(Checker& checker, const Function& function,
                                       std::span<const Node* const> nodes) {
  const Symbol* set = checker.reader;
  if (!base::is_one_of(function.name, "ElementCast StringToElement") || set == nullptr ||
      nodes.size() != 3 || std::ranges::count(nodes, nullptr) > 0 ||
      checker.find(nodes[0]->text) != set || nodes[2]->text != "1")
    return std::nullopt;
  Expr label = check_any(checker, *nodes[1]);
  const base::Span span = label.span;
  if (label.is(ValueKind::number)) label = apply(checker, "+", operands_of(std::move(label)), span);
  return retyped(coerce(std::move(label), {ValueKind::string}), set->type);
}

}  // namespace

Expr check_builtin(Checker& checker, const Function& function, const ReferenceSyntax& call) {
  const std::vector<const Node*> nodes = builtin_arguments(function, call);
  const std::string letters = argument_letters(function, nodes.size(), call.span);
  if (std::optional<Expr> element = element_of_own_set(checker, function, nodes))
    return std::move(*element);
  if (std::optional<Expr> element = extreme_element(checker, function, nodes))
    return std::move(*element);
  if (function.name == "Ord" && nodes.size() == 1) warn_if_narrowed(checker, *nodes[0]);
  std::vector<Expr> arguments(nodes.size());
  const Symbol* set = nullptr;
  // The sets are checked first, since the elements take their type from them.
  for (const bool sets : {true, false}) {
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      if ((letters[k] == 'S' || letters[k] == 'O') != sets) continue;
      if (nodes[k] == nullptr && k < function.arguments.find('|')) {
        throw base::Fault(call.span, "{} needs the argument {}", function.name,
                          base::split(function.argument_names, ',').at(k));
      }
      // A skipped optional argument is passed as the constant UNDF, which a model cannot write.
      arguments[k] = nodes[k] != nullptr ? check_argument(checker, *nodes[k], letters[k], set)
                                         : constant(base::undefined, call.span);
      if (base::is_one_of(function.name, "Element ElementRange"))
        arguments[k] = as_count(checker, std::move(arguments[k]));
      if (sets && set == nullptr) set = arguments[k].type.set;
    }
  }
  return {node::Apply{&function}, std::move(arguments), result_type(function.result, set),
          call.span};
}

Expr check_distribution(Checker& checker, const ReferenceSyntax& syntax, bool is_inverse) {
  const std::array<base::FormalName, 2> formals{
      {{"distribution", true}, {is_inverse ? "alpha" : "x", true}}};
  const std::vector<const Node*> nodes = argument_nodes(syntax, formals);
  const ReferenceSyntax distribution(*nodes[0]);
  if (distribution.name == nullptr || !distribution.name->is("Normal"))
    unsupported(nodes[0]->text,
                fmt::format("{} of a distribution other than Normal", syntax.name->text));
  std::vector<Expr> operands =
      check_builtin(checker, *checker.function("Normal"), distribution).operands;
  operands.push_back(check_number(checker, *nodes[1]));
  return apply(checker, is_inverse ? "normal inverse" : "normal cumulative", std::move(operands),
               syntax.span);
}

Expr check_apply(Checker& checker, const ReferenceSyntax& syntax) {
  const Expr name = check_string(checker, syntax.arguments[0]);
  ReferenceSyntax call = syntax;
  call.arguments = call.arguments.subspan(1);
  Expr choice{node::Choice{}, {}, {}, syntax.span};
  // Checking a call adds symbols, so the loop cannot hold an iterator.
  for (std::size_t id = 0, count = checker.program.symbols.size(); id < count; ++id) {
    const Symbol& candidate = checker.program.symbols[id];
    const Symbol* result = candidate.procedure().result;
    if (result == nullptr || candidate.refusal || result->type.kind != ValueKind::number) continue;
    try {
      Expr value = from_unit(check_call(checker, candidate, call), candidate.unit);
      if (checker.reader != nullptr) checker.depend(*checker.reader, candidate);
      // Inside its module the procedure needs no prefix, and shadows any of the same name outside.
      const std::string bare = candidate.name.substr(candidate.name.rfind(':') + 1);
      const bool is_in_reach = checker.find(bare) == &candidate;
      Expr is_named{node::Logic{false}, {}, {}, name.span};
      for (const std::string& spelling : {candidate.name, bare}) {
        if (spelling == bare && !is_in_reach) continue;
        is_named.operands.push_back(
            binary(Operator::equal, apply(checker, "StringToLower", operands_of(name), name.span),
                   {node::Text{base::fold_case(spelling)}, {}, name.type, name.span}));
      }
      choice.operands.push_back(std::move(is_named));
      choice.operands.push_back(std::move(value));
    } catch (const UnboundIndex&) {
      throw;
    } catch (const base::Fault&) {
      continue;
    }
  }
  if (choice.operands.empty())
    unsupported(syntax.span,
                "Apply, where no procedure or function of numbers takes these arguments,");
  choice.operands.push_back(apply(checker, "no such procedure", operands_of(name), name.span));
  return choice;
}

}  // namespace forecastle::language::check
