#include "engine/evaluate/evaluate.hpp"

#include <algorithm>

#include "engine/evaluate/arithmetic.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/function_call.hpp"

namespace forecastle::engine {
namespace {

namespace node = language::node;
using language::Expr;

class Evaluation {
 public:
  Evaluation(Engine& engine, const Expr& expr, const Frame& frame, double* out)
      : engine_(engine), expr_(expr), frame_(frame), out_(out) {}

  void operator()(const node::Constant& fixed) const { fill(fixed.value); }

  void operator()(const node::Text& text) const {
    if (expr_.is(language::ValueKind::string)) return fill(engine_.strings.intern(text.text));
    fill(require_element(engine_, *expr_.type.set, text.text, expr_.span));
  }

  void operator()(const node::Index& index) const {
    const Slot& slot = frame_.slots[index.slot];
    slot.members->elements(slot.positions, frame_.size, out_);
  }

  void operator()(const node::Reference& /*node*/) const {
    evaluate_reference(engine_, expr_, frame_, out_);
  }
  void operator()(const node::Lag& /*node*/) const { evaluate_lag(engine_, expr_, frame_, out_); }
  void operator()(const node::Aggregate& /*node*/) const {
    evaluate_aggregate(engine_, expr_, frame_, out_);
  }

  void operator()(const node::Chain& chain) const {
    // 2 * a is evaluated as a * 2, which needs no column of twos.
    const bool swaps = expr_.operands[0].as<node::Constant>() != nullptr &&
                       !chain.operators.empty() &&
                       chain.operators[0] == language::Operator::multiply;
    evaluate(engine_, expr_.operands[swaps ? 1 : 0], frame_, out_);
    for (std::size_t k = 0; k < chain.operators.size(); ++k) {
      const Expr& operand = expr_.operands[swaps && k == 0 ? 0 : k + 1];
      if (const auto* fixed = operand.as<node::Constant>()) {
        apply_operator(chain.operators[k], out_, fixed->value, frame_.size);
        continue;
      }
      const Scratch::Mark mark(engine_.scratch);
      apply_operator(chain.operators[k], out_, evaluate_column(engine_, operand, frame_),
                     frame_.size);
    }
    if (expr_.operands.back().is(language::ValueKind::element)) warn_of_unknown_labels();
  }

  void operator()(const node::Logic& logic) const {
    const Scratch::Mark mark(engine_.scratch);
    Selection open{frame_};
    for (const Expr& operand : expr_.operands) {
      open = engine_.scratch.keep(open, evaluate_condition(engine_, operand, open.frame),
                                  logic.is_and);
    }
    fill(logic.is_and ? 0 : 1);
    for (std::size_t row = 0; row < open.frame.size; ++row)
      out_[open.origin(row)] = logic.is_and ? 1 : 0;
  }

  void operator()(const node::Choice& /*node*/) const {
    const Scratch::Mark mark(engine_.scratch);
    Selection open{frame_};
    for (std::size_t k = 0; k + 1 < expr_.operands.size() && open.frame.size > 0; k += 2) {
      const double* flags = evaluate_condition(engine_, expr_.operands[k], open.frame);
      evaluate_rows(expr_.operands[k + 1], engine_.scratch.keep(open, flags, true));
      open = engine_.scratch.keep(open, flags, false);
    }
    evaluate_rows(expr_.operands.back(), open);
  }

  void operator()(const node::Apply& /*node*/) const {
    FunctionCall(engine_, expr_, frame_, out_).run();
  }

  void operator()(const node::Member& /*node*/) const {
    evaluate(engine_, expr_.operands[0], frame_, out_);
    const Expr& set = expr_.operands[1];
    const bool is_all_integers =
        set.as<node::WholeSet>() != nullptr && set.type.set == engine_.program.integers;
    SetColumn sets(engine_, set, frame_);
    for (std::size_t row = 0; row < frame_.size; ++row) {
      out_[row] = static_cast<double>(is_all_integers ? out_[row] != language::no_element
                                                      : sets[row].contains(out_[row]));
    }
  }

  void operator()(const node::Cast& /*node*/) const {
    const Expr& operand = expr_.operands[0];
    evaluate(engine_, operand, frame_, out_);
    for (std::size_t row = 0; row < frame_.size; ++row) {
      const double value = out_[row];
      out_[row] = convert(engine_, value, operand.type, expr_.type);
      if (std::isnan(value) && expr_.is(language::ValueKind::element)) {
        throw base::Fault(expr_.span, "this is {}{}, so it names no element",
                          base::exact_text(value), bindings_text(engine_, frame_, row));
      }
    }
  }

  void operator()(const node::Invoke& invoke) const {
    for (std::size_t row = 0; row < frame_.size; ++row) {
      const Scratch::Mark mark(engine_.scratch);
      out_[row] = base::with_fault_span(expr_.span, [&] {
        return engine_.host.invoke(*invoke.call, engine_.scratch.row(frame_, row));
      });
    }
  }

  /// Handles the remaining nodes, which are all sets.
  template <class Node>
  void operator()(const Node& /*node*/) const {
    throw base::Fault(expr_.span, "expected a single value, but this is a set");
  }

 private:
  void fill(double value) const { std::fill_n(out_, frame_.size, value); }

  void evaluate_rows(const Expr& expr, const Selection& rows) const {
    if (rows.rows == nullptr) return evaluate(engine_, expr, rows.frame, out_);
    const double* values = evaluate_column(engine_, expr, rows.frame);
    for (std::size_t row = 0; row < rows.frame.size; ++row) out_[rows.rows[row]] = values[row];
  }

  /// Warns of a comparison such as c = 'Austn' with a label that the set lacks. It is not an error,
  /// since the current data may simply lack that city.
  void warn_of_unknown_labels() const {
    for (const Expr& operand : expr_.operands) {
      const auto* label = operand.as<node::Text>();
      if (label == nullptr) continue;
      const language::Symbol& root = operand.type.set->root();
      if (root.universe() != language::Universe::labels || root.set().is_open) continue;
      if (members_of(engine_, root).contains(evaluate_scalar(engine_, operand)) ||
          engine_.has_warned(operand.span))
        continue;
      engine_.warn_once(not_a_member(engine_, root, label->text, operand.span));
    }
  }

  Engine& engine_;
  const Expr& expr_;
  const Frame& frame_;
  double* out_;
};

}  // namespace

void evaluate(Engine& engine, const Expr& expr, const Frame& frame, double* out) {
  if (frame.size == 0) return;
  engine.stack.check(expr.span);
  std::visit(Evaluation(engine, expr, frame, out), expr.node);
}

double* evaluate_column(Engine& engine, const Expr& expr, const Frame& frame) {
  auto* values = engine.scratch.take<double>(frame.size);
  evaluate(engine, expr, frame, values);
  return values;
}

void refuse_condition(Engine& engine, const Expr& condition, double flag, const Frame& frame,
                      std::size_t row) {
  throw base::Fault(condition.span, "this condition is {}{}, which is neither true nor false",
                    base::exact_text(flag), bindings_text(engine, frame, row))
      .with_hint(base::is_na(flag) ? "test for a missing value first, as in: x <> NA and x > 0"
                                   : "");
}

double* evaluate_condition(Engine& engine, const Expr& condition, const Frame& frame) {
  double* flags = evaluate_column(engine, condition, frame);
  for (std::size_t row = 0; row < frame.size; ++row) {
    if (std::isnan(flags[row])) refuse_condition(engine, condition, flags[row], frame, row);
  }
  return flags;
}

Selection rows_where(Engine& engine, const Expr& condition, const Selection& rows) {
  return engine.scratch.keep(rows, evaluate_condition(engine, condition, rows.frame), true);
}

double evaluate_scalar(Engine& engine, const Expr& expr, const Frame& row) {
  double value = 0;
  evaluate(engine, expr, row, &value);
  return value;
}

bool holds(Engine& engine, const Expr& condition) {
  const Scratch::Mark mark(engine.scratch);
  return *evaluate_condition(engine, condition, {}) != 0;
}

}  // namespace forecastle::engine
