#include "statements/scalar_loop.hpp"

#include <deque>

#include "engine/evaluate/arithmetic.hpp"
#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/evaluate.hpp"

namespace forecastle::statements {
namespace {

namespace statement = language::statement;

struct Step {
  enum class Kind : std::uint8_t { combine, evaluate, store, jump_unless, jump };

  Kind kind = Kind::jump;
  language::Operator op = language::Operator::add;
  const double* left = nullptr;
  const double* right = nullptr;
  double result = 0;
  Step* next = nullptr;
  Step* target = nullptr;
  const language::Expr* expr = nullptr;
  const language::Symbol* symbol = nullptr;
  engine::Table* table = nullptr;
  base::Span span;
};

class ScalarLoop {
 public:
  explicit ScalarLoop(engine::Engine& engine) : engine_(engine) {}

  bool compile(const statement::While& loop, base::Span span) {
    span_ = span;
    add_loop(loop);
    return is_scalar_;
  }

  void run() {
    Step* step = &steps_.front();
    try {
      while (step->next != nullptr) step = take(*step);
    } catch (base::Fault& fault) {
      if (!fault.is_placed()) fault.span = step->span;
      throw;
    }
  }

 private:
  Step* take(Step& step) {
    if (step.kind == Step::Kind::combine) {
      step.result = engine::apply_operator(step.op, *step.left, *step.right);
    } else if (step.kind == Step::Kind::store) {
      if (std::isnan(*step.left))
        engine::require_valid(engine_, *step.symbol, {}, step.left, step.span);
      step.table->set_scalar(*step.left);
      if (!step.symbol->dependents.empty()) engine_.store.touch(*step.symbol);
    } else if (step.kind == Step::Kind::jump_unless) {
      if (std::isnan(*step.left)) engine::refuse_condition(engine_, *step.expr, *step.left, {}, 0);
      if (*step.left == 0) return step.target;
    } else if (step.kind == Step::Kind::evaluate) {
      step.result = engine::evaluate_scalar(engine_, *step.expr);
    } else {
      engine_.throw_if_cancelled();
      return step.target;
    }
    return step.next;
  }

  /// The step that the next add() fills. It exists already, so that jumps can target it.
  Step& here() { return steps_.back(); }

  Step& add(Step step) {
    Step& added = here() = step;
    if (added.span.empty()) added.span = span_;
    added.next = &steps_.emplace_back();
    return added;
  }

  /// The table of a scalar that can be read and written directly. Null if the symbol needs more
  /// than that, or if its value is an element, which depends on a set.
  engine::Table* plain_table(const language::Symbol* symbol) {
    const bool is_plain = symbol != nullptr && symbol->rank() == 0 && !symbol->definition &&
                          !symbol->refusal && !symbol->condition &&
                          symbol->type.kind != language::ValueKind::element &&
                          !engine_.unread_statuses.contains(symbol);
    return is_plain ? &engine::unshared(engine::current(engine_, *symbol).table) : nullptr;
  }

  const double* add_value(const language::Expr& expr) {
    if (const auto* fixed = expr.as<language::node::Constant>()) return &fixed->value;
    if (engine::Table* table = plain_table(expr.symbol())) return table->dense().data();
    const auto* chain = expr.as<language::node::Chain>();
    if (chain == nullptr || !expr.operands.back().is(language::ValueKind::number)) {
      language::walk(expr, [&](const language::Expr& part) {
        is_scalar_ &= part.as<language::node::Invoke>() == nullptr;
      });
      return &add({.kind = Step::Kind::evaluate, .expr = &expr}).result;
    }
    const double* left = add_value(expr.operands[0]);
    for (std::size_t k = 0; k < chain->operators.size(); ++k) {
      const double* right = add_value(expr.operands[k + 1]);
      left = &add({Step::Kind::combine, chain->operators[k], left, right}).result;
    }
    return left;
  }

  void add_store(const language::Symbol& symbol, const double* value, base::Span span) {
    engine::Table* table = plain_table(&symbol);
    is_scalar_ &= table != nullptr && !symbol.table().range.restricts();
    add({.kind = Step::Kind::store,
         .left = value,
         .symbol = &symbol,
         .table = table,
         .span = span});
  }

  Step& add_test(const language::Expr& condition) {
    return add({.kind = Step::Kind::jump_unless, .left = add_value(condition), .expr = &condition});
  }

  void add_loop(const statement::While& loop) {
    static constexpr double one = 1;
    Step* const outer_start = std::exchange(start_, &here());
    std::vector<Step*> outer_exits = std::exchange(exits_, {});
    if (engine::Table* counter = plain_table(loop.counter)) {
      const Step& sum =
          add({Step::Kind::combine, language::Operator::add, counter->dense().data(), &one});
      add_store(*loop.counter, &sum.result, {});
    }
    exits_.push_back(&add_test(loop.condition));
    add_block(loop.body);
    add({.target = start_});
    for (Step* exit : exits_) exit->target = &here();
    start_ = outer_start;
    exits_ = std::move(outer_exits);
  }

  void add_choice(const statement::If& choice) {
    std::vector<Step*> ends;
    const base::Span span = span_;
    for (std::size_t k = 0; k < choice.blocks.size(); ++k) {
      span_ = span;
      Step* test = k < choice.conditions.size() ? &add_test(choice.conditions[k]) : nullptr;
      add_block(choice.blocks[k]);
      if (k + 1 < choice.blocks.size()) ends.push_back(&add({}));
      if (test != nullptr) test->target = &here();
    }
    for (Step* end : ends) end->target = &here();
  }

  void add_block(const language::Block& block) {
    static constexpr double zero = 0;
    for (const auto& [node, span] : block) {
      span_ = span;
      const auto* jump = std::get_if<statement::Jump>(&node);
      is_scalar_ &= jump == nullptr || jump->inner_loops == 0;
      if (const auto* one = std::get_if<language::Assignment>(&node)) {
        is_scalar_ &= one->target.operands.empty() && !one->clears;
        if (is_scalar_) add_store(*one->target.symbol(), add_value(one->value), one->target.span);
      } else if (const auto* choice = std::get_if<statement::If>(&node)) {
        add_choice(*choice);
      } else if (const auto* loop = std::get_if<statement::While>(&node)) {
        if (loop->counter != nullptr) add_store(*loop->counter, &zero, {});
        add_loop(*loop);
      } else if (jump != nullptr && jump->flow == statement::Flow::break_) {
        exits_.push_back(&add({}));
      } else if (jump != nullptr && jump->flow == statement::Flow::skip) {
        add({.target = start_});
      } else {
        is_scalar_ = false;
      }
    }
  }

  engine::Engine& engine_;
  std::deque<Step> steps_{1};
  bool is_scalar_ = true;
  base::Span span_;           ///< the current statement
  Step* start_ = nullptr;     ///< the first step of the current loop
  std::vector<Step*> exits_;  ///< the jumps out of the current loop
};

}  // namespace

bool finish_scalar_loop(engine::Engine& engine, const statement::While& loop, base::Span span) {
  ScalarLoop steps(engine);
  if (!steps.compile(loop, span)) return false;
  steps.run();
  return true;
}

}  // namespace forecastle::statements
