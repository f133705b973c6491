#include "statements/executor.hpp"

#include "base/limits.hpp"
#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/data_constants.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"
#include "plugins/library_call.hpp"
#include "plugins/native_call.hpp"
#include "statements/model_call.hpp"
#include "statements/time_tables.hpp"
#include "transfer/display.hpp"
#include "transfer/transfer.hpp"

namespace forecastle::statements {

namespace statement = language::statement;
using base::Fault;
using base::Span;
using language::Symbol;

Executor::Flow Executor::run_unless_pinned(const language::Statement& statement) {
  const auto is_pinned = [&](const Symbol* symbol) { return engine_.pinned.contains(symbol); };
  if (const auto* assignment = std::get_if<language::Assignment>(&statement.node);
      assignment != nullptr && is_pinned(assignment->target.symbol())) {
    bool reads_itself = false;
    language::walk(assignment->value, [&](const language::Expr& part) {
      reads_itself = reads_itself || part.symbol() == assignment->target.symbol();
    });
    if (!reads_itself) return Flow::next;
  }
  if (const auto* members = std::get_if<language::SetAssignment>(&statement.node);
      members != nullptr && members->mode == language::SetAssignment::Mode::replace &&
      is_pinned(members->set))
    return Flow::next;
  const auto fills_pinned = [&](const language::Load& load) {
    return is_pinned(load.store.target.symbol());
  };
  const auto* data = std::get_if<statement::Data>(&statement.node);
  if (data == nullptr || std::ranges::none_of(data->loads, fills_pinned)) return run(statement);
  statement::Data rest = *data;
  std::erase_if(rest.loads, fills_pinned);
  return rest.loads.empty() ? Flow::next
                            : run(language::Statement{std::move(rest), statement.span});
}

void Executor::start(const language::Block& block, engine::NewLabels labels) {
  const Restoring rule(labels_, labels);
  for (const language::Statement& statement : block) {
    if (run_unless_pinned(statement) != Flow::next) break;
  }
}

void Executor::start(const Symbol& procedure) {
  if (procedure.refusal) throw Fault(*procedure.refusal);
  const Restoring current(procedure_, &procedure);
  const engine::Store::Activation activation(engine_.store, procedure);
  start(procedure.procedure().body, engine::NewLabels::suspect);
}

double Executor::invoke(const language::Call& call, const engine::Frame& row) {
  const Symbol& procedure = *call.procedure;
  if (procedure.procedure().external != nullptr) {
    return plugins::call_library(engine_, call, [&](const plugins::FinishedCall& finished) {
      if (observer_ != nullptr) observer_->called(run_place(call.span), finished);
    });
  }
  if (call_depth_ == limits::call_depth)
    throw Fault(call.span, "calls are nested more than {} deep", limits::call_depth);
  return call_model(engine_, call, row, [&] {
    const Restoring depth(call_depth_, call_depth_ + 1);
    const Restoring current(procedure_, &procedure);
    run(procedure.procedure().body);
  });
}

Executor::Flow Executor::run(const language::Block& block) {
  for (const language::Statement& statement : block) {
    if (const Flow flow = run(statement); flow != Flow::next) return flow;
  }
  return Flow::next;
}

Executor::Flow Executor::run(const language::Statement& statement) {
  engine_.stack.check(statement.span);
  engine_.throw_if_cancelled();
  std::optional<Timings::Watch> watch;
  if (timings_ != nullptr) watch.emplace(*timings_, statement.span);
  const auto dispatch = [&](const auto& node) {
    if constexpr (std::is_void_v<decltype(run(node, statement.span))>) {
      run(node, statement.span);
      return Flow::next;
    } else {
      return run(node, statement.span);
    }
  };
  try {
    return base::with_fault_span(statement.span,
                                 [&] { return std::visit(dispatch, statement.node); });
  } catch (const std::bad_alloc&) {
    throw Fault(statement.span, "there is not enough memory for this statement");
  }
}

void Executor::run(const language::Assignment& assignment, Span /*span*/) {
  engine::assign(engine_, assignment);
}
void Executor::run(const language::SetAssignment& assignment, Span /*span*/) {
  engine::run_set_assignment(engine_, assignment, labels_);
}
void Executor::run(const statement::Evaluate& evaluation, Span /*span*/) {
  engine::evaluate_scalar(engine_, evaluation.expr);
}
void Executor::run(const statement::Data& data, Span /*span*/) {
  engine::run_data(engine_, data, {.labels = labels_});
}
void Executor::run(const statement::Transfer& transfer, Span span) {
  const auto is_variable = [](const language::View& view) {
    return language::subject_of(view) != nullptr &&
           language::subject_of(view)->is(language::SymbolKind::variable);
  };
  if (!transfer.is_read && std::ranges::any_of(transfer.views, is_variable)) {
    if (solving_ && solving_->has_skipped()) {
      note(Fault(span, "this file is left as it is, since its variables were not solved for"));
      return;
    }
    if (!engine_.unread_statuses.empty())
      engine_.warn_once(
          Fault(span, "this writes variables after a solve that found no solution")
              .with_hint(fmt::format("test {} first", (*engine_.unread_statuses.begin())->name)));
  }
  transfer::run_transfer(engine_, transfer);
}
void Executor::run(const statement::Native& call, Span /*span*/) {
  const double result = plugins::call_native(engine_, call, engine_.folder);
  if (call.result) engine::set_scalar(engine_, *procedure_->procedure().result, result);
}

void Executor::run(const statement::CreateTimeTable& creation, Span /*span*/) {
  create_time_table(engine_, creation);
}

void Executor::run(const statement::ConvertTime& conversion, Span /*span*/) {
  convert_time(engine_, conversion);
}

void Executor::run(const statement::Refuse& refusal, Span /*span*/) { throw Fault(refusal.fault); }

void Executor::run(const statement::Raise& raise, Span span) {
  Fault fault(span, "{}", engine::evaluate_string(engine_, raise.message));
  if (raise.severity == Severity::error) throw Fault(std::move(fault));
  warn(fault);
}

void Executor::run(const statement::Assert& test, Span span) {
  for (const Symbol* assertion : test.assertions) {
    if (assertion->refusal) throw Fault(*assertion->refusal);
    if (!engine::is_in_force(engine_, *assertion)) continue;
    const language::ConstraintTraits& traits = assertion->constraint();
    if (!traits.action.empty()) {
      run(traits.action);
      continue;
    }
    const double limit =
        traits.assert_limit ? engine::evaluate_scalar(engine_, *traits.assert_limit) : 1;
    std::vector<Fault> failures;
    bool has_enough = false;
    engine::for_each_batch(
        engine_, assertion->domain, {},
        [&](const engine::Selection& batch) {
          const engine::Scratch::Mark mark(engine_.scratch);
          const engine::Frame failed =
              engine_.scratch
                  .keep({batch.frame},
                        engine::evaluate_condition(engine_, traits.row->body, batch.frame), false)
                  .frame;
          for (std::size_t row = 0; row < failed.size && !has_enough; ++row) {
            failures.push_back(Fault(span, "the assertion {} fails{}{}{}", assertion->name,
                                     engine::bindings_text(engine_, failed, row),
                                     assertion->text.empty() ? "" : ": ", assertion->text));
            has_enough = static_cast<double>(failures.size()) >= limit ||
                         failures.size() == limits::reported_faults;
          }
        },
        {.stop = &has_enough});
    for (const Fault& failure : failures) {
      if (!traits.warns_only && &failure == &failures.back()) throw Fault(failure);
      warn(failure);
    }
  }
}

void Executor::run(const statement::Empty& empty, Span /*span*/) {
  std::vector<const Symbol*> symbols = empty.symbols;
  for (const Symbol* names : empty.name_sets) {
    for (const double name : engine::members_of(engine_, *names).list()) {
      const Symbol* named = engine_.program.find(engine::label_of(engine_, *names, name));
      if (named != nullptr && !named->refusal && engine::can_grow(*named)) symbols.push_back(named);
    }
  }
  std::erase_if(symbols, [&](const Symbol* symbol) { return engine_.pinned.contains(symbol); });
  {
    engine::Journal journal(engine_);
    for (const language::Assignment& slice : empty.slices) engine::assign(engine_, slice, journal);
    for (const Symbol* symbol : symbols) {
      if (symbol->has_table()) journal.replace(*symbol, engine::fresh_table(engine_, *symbol));
    }
    journal.commit();
  }
  for (const Symbol* symbol : symbols) {
    if (symbol->is(language::SymbolKind::set))
      engine::replace_members(engine_, *symbol, {}, {}, labels_);
  }
}

void Executor::run(const statement::SetOptions& setting, Span /*span*/) {
  constexpr double largest_seed = 9e15;
  engine::warn_of_unknown_options(engine_, setting.options,
                                  fmt::format("seed decimals {}", solve_option_names));
  options_.set(engine_, setting.options);
  if (const auto seed =
          engine::Options().with(engine_, setting.options).number("seed", 0, largest_seed)) {
    engine_.random.seed(static_cast<std::uint64_t>(*seed));
  }
}

void Executor::run(const statement::Display& display, Span span) {
  constexpr double most_decimals = 20;
  engine::warn_of_unknown_options(engine_, display.options, "decimals");
  const double decimals = options_.with(engine_, display.options)
                              .number("decimals", 0, most_decimals)
                              .value_or(base::usual_decimals);
  for (const std::vector<language::View>& group : display.groups) {
    console_.output(transfer::display_text(engine_, group, static_cast<int>(decimals)));
    if (observer_ != nullptr)
      observer_->displayed(run_place(span), group, static_cast<int>(decimals));
  }
}

void Executor::run(const statement::Solve& solve, Span span) {
  engine::warn_of_unknown_options(engine_, solve.options, solve_option_names);
  if (!solving_) throw Fault(span, "initial data cannot solve a program");
  solving_->run(engine_, *solve.program, options_.with(engine_, solve.options), span,
                [&](const optimise::Instance& instance, const optimise::Solution& solution) {
                  if (observer_ != nullptr)
                    observer_->solved(run_place(span), *solve.program, instance, solution);
                });
}

}  // namespace forecastle::statements
