// The members of a set expression.
#include <algorithm>

#include "base/label_range.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/function_call.hpp"
#include "engine/evaluate/iterate.hpp"

namespace forecastle::engine {
namespace {

namespace node = language::node;
using language::Expr;

void append_all(Members& members, const Members& more) {
  for (const double element : more.list()) members.append(element);
}

Members listed_members(Engine& engine, const Expr& list, const Frame& row) {
  Members members;
  for (const Expr& item : list.operands) {
    if (item.is(language::ValueKind::set)) {
      append_all(members, *evaluate_set(engine, item, row));
      continue;
    }
    const double element = evaluate_scalar(engine, item, row);
    if (element == language::no_element && item.as<node::Cast>() != nullptr &&
        item.operands[0].is(language::ValueKind::number)) {
      throw base::Fault(item.span, "{} is not a whole number, so it cannot be an element",
                        base::exact_text(evaluate_scalar(engine, item.operands[0], row)));
    }
    members.append(element);
  }
  return members;
}

Members progression(double first, double last, double step) {
  for (const double value : {first, step}) {
    if (!base::is_whole(value))
      throw base::Fault({}, "a range takes whole numbers, but this one has {}",
                        base::exact_text(value));
  }
  if (step == 0 || std::isnan(last))
    throw base::Fault({}, "this range has {}",
                      step == 0 ? "a step of 0" : "the end " + base::exact_text(last));
  const double size = std::max(0.0, std::floor((last - first) / step) + 1);
  base::require_set_size(size);
  return {first, step, static_cast<std::size_t>(size)};
}

Members range_members(Engine& engine, const Expr& range, const Frame& row) {
  const language::Symbol& set = *range.type.set;
  const double step = evaluate_scalar(engine, range.operands[2], row);
  const auto* first_label = range.operands[0].as<node::Text>();
  const auto* last_label = range.operands[1].as<node::Text>();
  Members members;
  if (set.universe() == language::Universe::labels && first_label != nullptr &&
      last_label != nullptr) {
    const base::LabelRange labels(first_label->text, last_label->text);
    for (const double k : progression(0, static_cast<double>(labels.size()) - 1, step).list()) {
      members.append(require_element(engine, set, labels[static_cast<std::size_t>(k)], range.span));
    }
    return members;
  }
  const double first = evaluate_scalar(engine, range.operands[0], row);
  const double last = evaluate_scalar(engine, range.operands[1], row);
  if (set.universe() == language::Universe::integers)
    return progression(base::plain(first), base::plain(last), step);

  const Members& all = members_of(engine, set.root());
  for (const double end : {first, last}) {
    if (!all.contains(end))
      throw not_a_member(engine, set.root(), label_of(engine, set, end), range.span);
  }
  for (const double k : progression(all.position(first), all.position(last), step).list())
    members.append(all.element(static_cast<Position>(k)));
  return members;
}

void combine_with(Members& members, language::Operator op, const Members& other) {
  if (op == language::Operator::add) return append_all(members, other);
  std::vector<double> left = members.list();
  std::erase_if(left, [&](double element) {
    return other.contains(element) == (op == language::Operator::subtract);
  });
  members = Members(left);
}

Members combined_members(Engine& engine, const Expr& chain, const Frame& row) {
  Members members = *evaluate_set(engine, chain.operands[0], row);
  for (std::size_t k = 1; k < chain.operands.size(); ++k)
    combine_with(members, chain.as<node::Chain>()->operators[k - 1],
                 *evaluate_set(engine, chain.operands[k], row));
  return members;
}

/// Evaluates Union or Intersection over a domain.
Members folded_members(Engine& engine, const Expr& fold, const Frame& row) {
  const bool is_union = fold.as<node::Aggregate>()->reduction == language::Reduction::set_union;
  Members members;
  language::Operator op = language::Operator::add;
  for_each_batch(engine, *fold.domain(), row, [&](const Selection& batch) {
    SetColumn sets(engine, fold.operands[0], batch.frame);
    for (std::size_t k = 0; k < batch.frame.size; ++k)
      combine_with(members, std::exchange(op, is_union ? op : language::Operator::multiply),
                   sets[k]);
  });
  return members;
}

Members built_members(Engine& engine, const Expr& expr, const Frame& row) {
  if (expr.as<node::SetList>() != nullptr) return listed_members(engine, expr, row);
  if (expr.as<node::SetRange>() != nullptr) return range_members(engine, expr, row);
  if (expr.as<node::Chain>() != nullptr) return combined_members(engine, expr, row);
  if (expr.as<node::Aggregate>() != nullptr) return folded_members(engine, expr, row);
  Members members;
  if (const language::Domain* domain = expr.domain()) {
    for_each_batch(engine, *domain, row, [&](const Selection& batch) {
      const Slot& slot = batch.frame.slots.back();
      for (std::size_t k = 0; k < batch.frame.size; ++k)
        members.append(slot.members->element(slot.positions[k]));
    });
  } else if (expr.as<node::Cast>() != nullptr) {
    const Expr& operand = expr.operands[0];
    for (const double element : evaluate_set(engine, operand, row)->list()) {
      members.append(require_element(engine, *expr.type.set,
                                     label_of(engine, *operand.type.set, element), expr.span));
    }
  } else {
    FunctionCall call(engine, expr, row, nullptr);
    call.run();
    members = std::move(call.members);
  }
  return members;
}

}  // namespace

std::shared_ptr<const Members> evaluate_set(Engine& engine, const Expr& expr, const Frame& row) {
  engine.stack.check(expr.span);
  if (expr.as<node::WholeSet>() != nullptr) return current(engine, *expr.type.set).members;
  if (expr.as<node::Choice>() != nullptr) {
    const Scratch::Mark mark(engine.scratch);
    std::size_t k = 0;
    while (k + 1 < expr.operands.size() && *evaluate_condition(engine, expr.operands[k], row) == 0)
      k += 2;
    return evaluate_set(engine, expr.operands[std::min(k + 1, expr.operands.size() - 1)], row);
  }
  return base::with_fault_span(
      expr.span, [&] { return std::make_shared<const Members>(built_members(engine, expr, row)); });
}

SetColumn::SetColumn(Engine& engine, const Expr& set, const Frame& frame)
    : engine_(engine),
      set_(set),
      frame_(frame),
      varies_(frame.size > 1 && set.as<node::WholeSet>() == nullptr &&
              language::slots_needed(set, frame.slots.size()) > 0) {}

const Members& SetColumn::operator[](std::size_t row) {
  if (!value_ || varies_) {
    const Scratch::Mark mark(engine_.scratch);
    value_ = evaluate_set(engine_, set_, engine_.scratch.row(frame_, row));
  }
  return *value_;
}

}  // namespace forecastle::engine
