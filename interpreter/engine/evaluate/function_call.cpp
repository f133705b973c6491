#include "engine/evaluate/function_call.hpp"

#include "engine/evaluate/elements.hpp"

namespace forecastle::engine {

void FunctionCall::run() {
  const Scratch::Mark mark(engine.scratch);
  columns_ = engine.scratch.take<const double*>(count());
  for (std::size_t k = 0; k < count(); ++k) {
    columns_[k] = type(k).kind == language::ValueKind::set
                      ? nullptr
                      : evaluate_column(engine, expr.operands[k], frame);
  }
  base::with_fault_span(expr.span,
                        [&] { expr.as<language::node::Apply>()->function->apply(*this); });
}

bool FunctionCall::has(std::size_t k) const {
  const auto* fixed = k < count() ? expr.operands[k].as<language::node::Constant>() : nullptr;
  return k < count() && (fixed == nullptr || !base::is_undefined(fixed->value));
}

std::int64_t FunctionCall::whole(std::size_t k, std::int64_t fallback) const {
  constexpr double far = 1e15;
  const double given = number(k, static_cast<double>(fallback));
  if (base::is_whole(given)) return static_cast<std::int64_t>(std::clamp(given, -far, far));
  throw base::Fault(expr.operands[k].span, "this is {}{}, but it must be a whole number",
                    base::exact_text(given), bindings_text(engine, frame, row));
}

std::string FunctionCall::text(std::size_t k) const {
  if (!has(k)) return "";
  if (type(k).kind == language::ValueKind::string) return engine.strings.text(value(k));
  if (type(k).kind == language::ValueKind::element) return label_of(engine, *type(k).set, value(k));
  return base::rounded_text(value(k), base::usual_decimals);
}

const Members& FunctionCall::set(std::size_t k) {
  if (expr.operands[k].as<language::node::WholeSet>() != nullptr)
    return members_of(engine, *type(k).set);
  if (sets_.empty()) sets_ = std::vector<std::optional<SetColumn>>(count());
  std::optional<SetColumn>& column = sets_[k];
  return (column ? *column : column.emplace(engine, expr.operands[k], frame))[row];
}

}  // namespace forecastle::engine
