// The statements that decide which others run.
#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"
#include "statements/executor.hpp"
#include "statements/scalar_loop.hpp"

namespace forecastle::statements {

Executor::Flow Executor::run(const language::statement::If& choice, base::Span /*span*/) {
  std::size_t k = 0;
  while (k < choice.conditions.size() && !engine::holds(engine_, choice.conditions[k])) ++k;
  return k < choice.blocks.size() ? run(choice.blocks[k]) : Flow::next;
}

bool Executor::passes_loop(Flow flow) {
  if (flow == Flow::next || loops_to_pass_ == 0) return flow == Flow::return_;
  --loops_to_pass_;
  return true;
}

Executor::Flow Executor::run(const language::statement::While& loop, base::Span span) {
  constexpr std::uint64_t many_passes = 32;
  for (std::uint64_t count = 1;; ++count) {
    engine_.throw_if_cancelled();
    if (count == many_passes && finish_scalar_loop(engine_, loop, span)) return Flow::next;
    if (loop.counter != nullptr)
      engine::set_scalar(engine_, *loop.counter, static_cast<double>(count));
    if (!engine::holds(engine_, loop.condition)) return Flow::next;
    const Flow flow = run(loop.body);
    if (passes_loop(flow)) return flow;
    if (flow == Flow::break_) return Flow::next;
  }
}

/// Runs the body for one tuple. A fault in the body is annotated with that tuple.
Executor::Flow Executor::run_iteration(const language::statement::For& loop,
                                       const double* elements) {
  for (std::size_t k = 0; k < loop.variables.size(); ++k)
    engine::set_scalar(engine_, *loop.variables[k], elements[k]);
  try {
    return run(loop.body);
  } catch (base::Fault& fault) {
    for (std::size_t k = loop.variables.size(); k-- > 0;) {
      const language::Symbol& variable = *loop.variables[k];
      fault.note_loop(fmt::format("{} = {}", variable.name,
                                  engine::element_text(engine_, *variable.type.set, elements[k])));
    }
    throw;
  }
}

Executor::Flow Executor::run(const language::statement::For& loop, base::Span /*span*/) {
  std::vector<double> elements;
  engine::for_each_batch(engine_, loop.domain, {}, [&](const engine::Selection& batch) {
    if (elements.size() + (batch.frame.size * batch.frame.slots.size()) > elements.capacity())
      engine::require_memory(3.0 * sizeof(double) * static_cast<double>(elements.size()));
    for (std::size_t row = 0; row < batch.frame.size; ++row) {
      for (const engine::Slot& slot : batch.frame.slots)
        elements.push_back(slot.members->element(slot.positions[row]));
    }
  });
  std::vector<const language::Symbol*> indices = loop_indices_;
  indices.insert(indices.end(), loop.variables.begin(), loop.variables.end());
  const Restoring within(loop_indices_, std::move(indices));
  std::uint64_t count = 0;
  for (std::size_t at = 0; at < elements.size(); at += loop.variables.size()) {
    if (loop.counter != nullptr)
      engine::set_scalar(engine_, *loop.counter, static_cast<double>(++count));
    const Flow flow = run_iteration(loop, &elements[at]);
    if (passes_loop(flow)) return flow;
    if (flow == Flow::break_) break;
  }
  return Flow::next;
}

RunPlace Executor::run_place(base::Span span) {
  std::vector<std::string> labels;
  for (const language::Symbol* index : loop_indices_)
    labels.push_back(
        engine::label_of(engine_, *index->type.set, engine::table_of(engine_, *index).scalar()));
  return {engine_, span, base::join(labels, ", ")};
}

Executor::Flow Executor::run(const language::statement::Jump& jump, base::Span span) {
  if (jump.flow == Flow::halt) {
    throw Halt{jump.value ? std::optional(base::Fault(
                                span, "halted: {}", engine::evaluate_string(engine_, *jump.value)))
                          : std::nullopt};
  }
  if (jump.value)
    engine::set_scalar(engine_, *procedure_->procedure().result,
                       engine::evaluate_scalar(engine_, *jump.value));
  loops_to_pass_ = jump.inner_loops;
  return jump.flow;
}

Executor::Flow Executor::run(const language::statement::Guarded& guarded, base::Span span) {
  std::string message;
  try {
    std::optional<Restoring<engine::Options>> outer_options;
    if (!guarded.options.empty()) {
      outer_options.emplace(options_, options_);
      run(language::statement::SetOptions{guarded.options}, span);
    }
    return run(guarded.body);
  } catch (const base::Fault& fault) {
    if (!guarded.handler) throw;
    message = fault.what();
  }
  engine::set_scalar(engine_, *guarded.message, engine_.strings.intern(message));
  return run(*guarded.handler);
}

}  // namespace forecastle::statements
