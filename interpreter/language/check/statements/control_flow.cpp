// Control flow.
#include "language/check/statements/statements.hpp"

#include <algorithm>
#include "language/check/expressions/targets.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Kind;
using syntax::Node;

/// Checks a condition. After a fault it returns a placeholder, so that the statements under the
/// condition are still checked.
Expr attempt_condition(Checker& checker, const Node& node) {
  Expr condition = constant(0, node.text);
  checker.attempt([&] { condition = check_condition(checker, node); });
  return condition;
}

statement::If check_if(Checker& checker, const Node& node) {
  statement::If result;
  for (const Node& part : node.children) {
    if (part.is(Kind::block)) {
      result.blocks.push_back(check_block(checker, part));
    } else {
      result.conditions.push_back(attempt_condition(checker, part));
    }
  }
  return result;
}

statement::If check_switch(Checker& checker, const Node& node) {
  statement::If result;
  const Expr subject = check_any(checker, node[0]);
  for (std::size_t k = 1; k < node.size(); k += 2) {
    result.blocks.push_back(check_block(checker, node[k + 1]));
    if (node[k][0].is("default")) {
      if (k + 2 < node.size()) throw base::Fault(node[k].text, "default must be the last case");
      break;
    }
    Expr any{node::Logic{false}, {}, {}, node[k].text};
    for (const Node& selector : node[k].children) {
      const bool is_set = selector.is_chain("..") || selector.is(Kind::braces);
      any.operands.push_back(
          is_set ? check_membership(checker, {subject}, selector)
                 : compare(checker, Operator::equal, subject, check_any(checker, selector)));
    }
    warn_of_mixed_units(checker, any);
    result.conditions.push_back(std::move(any));
  }
  return result;
}

/// Makes LoopCount, break and skip refer to this loop, for the lifetime of this object.
class LoopScope {
 public:
  LoopScope(Checker& checker, const Node& name) : loops_(checker.loops) {
    loops_.push_back({base::unquote(name.text)});
  }
  LoopScope(const LoopScope&) = delete;
  LoopScope& operator=(const LoopScope&) = delete;
  ~LoopScope() { loops_.pop_back(); }
  [[nodiscard]] const Symbol* counter() const { return loops_.back().counter; }

 private:
  std::deque<Checker::Loop>& loops_;
};

statement::While check_while(Checker& checker, const Node& node) {
  const LoopScope loop(checker, node[node.size() - 2]);
  statement::While result;
  result.condition =
      node.is(Kind::repeat) ? constant(1, node.text) : attempt_condition(checker, node[0]);
  result.body = check_block(checker, node.children.back());
  result.counter = loop.counter();
  return result;
}

statement::For loop_over(Checker& checker, Domain domain, const Node& name, const Node& body) {
  statement::For result{.domain = std::move(domain)};
  const Checker::Scope scope(checker);
  for (const Binding& binding : result.domain.bindings) {
    const Symbol* index = binding.index != nullptr ? binding.index : binding.set;
    const Symbol& variable = checker.hidden(index->name, index->type, body.text);
    result.variables.push_back(&variable);
    checker.alias(*index, reference_to(variable, {}, body.text));
    if (binding.set != index->type.set && binding.set != index->type.set->set().planning())
      checker.narrowed.push_back(index);
  }
  const LoopScope loop(checker, name);
  result.body = check_block(checker, body);
  result.counter = loop.counter();
  return result;
}

statement::For check_for(Checker& checker, const Node& node) {
  Domain domain;
  {
    const Checker::Scope header(checker);
    domain = check_domain(checker, node[0]);
  }
  return loop_over(checker, std::move(domain), node[1], node[2]);
}

/// In AIMMS a handler is a loop over the errors, which `break` may leave. Here there is only one
/// error, so the handler becomes a loop of one pass.
Block check_handler(Checker& checker, const Node& body) {
  if (!checker.loops.empty()) return check_block(checker, body);
  const LoopScope loop(checker, {});
  const Symbol& pass = checker.hidden("LoopCount", {}, body.text);
  checker.loops.back().counter = &pass;
  Expr is_first =
      binary(Operator::equal, reference_to(pass, {}, body.text), constant(1, body.text));
  return {{statement::While{std::move(is_first), check_block(checker, body), &pass}, body.text}};
}

statement::Guarded check_guarded(Checker& checker, const Node& node) {
  statement::Guarded result{.options = check_options(checker, node[0]),
                            .body = check_block(checker, node[1])};
  if (node.size() == 2) return result;
  const Symbol* declared = checker.find(node[2].text);
  const bool holds_text = declared != nullptr && declared->has_table() && declared->rank() == 0 &&
                          declared->type.kind == ValueKind::string &&
                          is_writable(checker, *declared);
  result.message =
      holds_text ? declared
                 : &checker.hidden(std::string(node[2].text), {ValueKind::string}, node[2].text);
  checker.caught.emplace_back(node[2].text, result.message);
  result.handler = check_handler(checker, node[3]);
  checker.caught.pop_back();
  return result;
}

statement::Jump check_jump(Checker& checker, const Node& node) {
  using statement::Flow;
  const Node& word = node[0];
  const bool has_value = !node[1].is(Kind::blank);
  if (word.is("halt"))
    return {Flow::halt, has_value ? std::optional(check_string(checker, node[1])) : std::nullopt};
  if (word.is("return")) {
    if (!has_value) return {Flow::return_};
    if (checker.procedure == nullptr)
      throw base::Fault(node[1].text, "only a procedure or a function returns a value");
    const Symbol& result = *checker.procedure->procedure().result;
    return {Flow::return_,
            value_for(checker, check_as(checker, node[1], result.type), result.unit)};
  }
  if (checker.loops.empty()) throw base::Fault(word.text, "{} is outside any loop", word.text);
  return {.flow = word.is("break") ? Flow::break_ : Flow::skip,
          .inner_loops = has_value ? checker.loops_within(node[1]) : 0};
}

/// Turns `statement when condition` into an `if`.
Statement with_when(Checker& checker, const Node& node, Statement statement) {
  if (node.size() < 3) return statement;
  statement::If guarded{operands_of(check_condition(checker, node[2])), std::vector<Block>(1)};
  guarded.blocks[0].push_back(std::move(statement));
  return {std::move(guarded), node.text};
}

Statement check_statement(Checker& checker, const Node& node) {
  switch (node.kind) {
    case Kind::if_:
      return {check_if(checker, node), node.text};
    case Kind::switch_:
      return {check_switch(checker, node), node.text};
    case Kind::while_:
    case Kind::repeat:
      return {check_while(checker, node), node.text};
    case Kind::for_:
      return {check_for(checker, node), node.text};
    case Kind::guarded:
      return {check_guarded(checker, node), node.text};
    case Kind::jump:
      return with_when(checker, node, {check_jump(checker, node), node.text});
    case Kind::raise: {
      const Severity severity = node[0].is("warning") ? Severity::warning : Severity::error;
      return with_when(checker, node,
                       {statement::Raise{severity, check_string(checker, node[1])}, node.text});
    }
    default:
      return check_command(checker, node);
  }
}

}  // namespace

void check_action(Checker& checker, const Declaration& declaration) {
  Symbol& assertion = *declaration.symbol;
  const Node* body = assertion.is(SymbolKind::assertion) ? declaration.find("Action") : nullptr;
  if (body == nullptr || !assertion.constraint().row) return;
  const base::Span span = body->text;
  Expr fails = apply(checker, "not", operands_of(assertion.constraint().row->body), span);
  Domain failures = assertion.domain;
  if (assertion.rank() > 0) restrict(failures, fails);
  checker.in_action = true;
  statement::For loop = loop_over(checker, std::move(failures), {}, *body);
  checker.in_action = false;
  const Statement leave{statement::Jump{statement::Flow::break_}, span};
  Block& action = assertion.edit<ConstraintTraits>().action;
  if (assertion.rank() == 0) {
    loop.body.push_back(leave);
    action.push_back(
        {statement::While{std::move(fails), std::move(loop.body), loop.counter}, span});
    return;
  }
  if (const std::optional<Expr>& limit = assertion.constraint().assert_limit) {
    if (loop.counter == nullptr) loop.counter = &checker.hidden("FailCount", {}, span);
    Expr is_enough = binary(Operator::greater_equal, reference_to(*loop.counter, {}, span), *limit);
    loop.body.push_back({statement::If{operands_of(std::move(is_enough)), {Block{leave}}}, span});
  }
  action.push_back({std::move(loop), span});
}

Block check_block(Checker& checker, const Node& block) {
  Block statements;
  for (const Node& node : block.children) {
    if (node.is(Kind::declaration)) continue;
    try {
      checker.attempt([&] { statements.push_back(check_statement(checker, node)); });
    } catch (const Unsupported& refused) {
      checker.record(refused);
      statements.push_back({statement::Refuse{refused.fault}, node.text});
    }
  }
  return statements;
}

}  // namespace forecastle::language::check
