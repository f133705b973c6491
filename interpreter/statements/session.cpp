#include "statements/session.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "engine/evaluate/assign.hpp"
#include "statements/checked_model.hpp"
#include "statements/executor.hpp"
#include "statements/user_names.hpp"
#include "transfer/display.hpp"

namespace forecastle::statements {

using base::Fault;
using language::Symbol;

struct Session::State : CheckedModel {
  /// How far the model has been brought.
  enum class Stage : std::uint8_t { checked, has_sets, has_data, initialised };

  State(language::ModelText model, std::filesystem::path folder,
        std::span<const language::Library> libraries, base::Permissions permissions,
        base::Console& output)
      : CheckedModel(std::move(model), libraries, permissions.reading, language::Purpose::run),
        console(output) {
    if (!errors.empty()) return;
    executor.emplace(program, sources, console);
    engine().folder = std::move(folder);
    engine().permissions = permissions;
  }

  void report(std::vector<Fault> faults, Severity severity) const {
    faults = in_order(std::move(faults));
    for (const Fault& fault :
         std::span(faults).first(std::min(faults.size(), limits::reported_faults))) {
      console.diagnose(sources.describe(fault, severity));
    }
    if (faults.size() <= limits::reported_faults) return;
    console.diagnose(sources.describe(
        Fault({}, "{} more are not shown", faults.size() - limits::reported_faults),
        Severity::note));
  }

  /// Runs `work` and reports any fault that it throws. Returns whether it succeeded.
  bool attempt(const std::function<void()>& work) {
    engine().stack = {};
    engine().is_cancelled = false;
    try {
      work();
      return true;
    } catch (const Fault& fault) {
      report({fault}, Severity::error);
      return false;
    }
  }

  [[nodiscard]] engine::Engine& engine() { return executor->engine(); }

  /// The procedure with a special name such as MainExecution. Null if the model lacks it, or if the
  /// model is a script without a Model block, for which such procedures are not run automatically.
  [[nodiscard]] const Symbol* main_procedure(std::string_view name) const {
    const Symbol* symbol = program.find(name);
    const bool runs = symbol != nullptr && symbol->is(language::SymbolKind::procedure) &&
                      (program.has_model_block || program.script.empty());
    return runs ? symbol : nullptr;
  }

  /// The initialisation procedures, in the order in which AIMMS runs them.
  [[nodiscard]] std::vector<const Symbol*> initialisers() const {
    std::vector<const Symbol*> procedures;
    for (const char* stage_name : {"", "Post"}) {
      procedures.push_back(main_procedure(fmt::format("{}MainInitialization", stage_name)));
      for (const std::string& prefix : program.library_prefixes)
        procedures.push_back(
            main_procedure(fmt::format("{}{}LibraryInitialization", prefix, stage_name)));
    }
    std::erase(procedures, nullptr);
    return procedures;
  }

  [[nodiscard]] std::vector<language::View> views_to_display(const RunOptions& options) const {
    std::vector<language::View> views;
    for (const std::string& name : options.displays) {
      const Symbol& symbol = data_named(program, name, "--display");
      views.push_back(language::whole_view(symbol, symbol.span));
    }
    return views;
  }

  /// Resets each table to what the host gave it, or else to its default. The sets keep their
  /// elements, since the host's tables are indexed over them.
  void start_afresh() {
    engine::Store& store = engine().store;
    for (const Symbol& symbol : program.symbols) {
      if (!symbol.has_table() || (symbol.owner != nullptr && !symbol.retains_value)) continue;
      const std::vector<engine::Entry>& given = store.suspended(symbol);
      store[symbol] = {.table = given.empty() ? nullptr : given.front().table};
      store.touch(symbol);
    }
    language::Block scalars = program.initial_sets;
    std::erase_if(scalars, [](const language::Statement& one) {
      return std::holds_alternative<language::SetAssignment>(one.node);
    });
    executor->start(scalars, engine::NewLabels::expected);
    stage = Stage::has_sets;
  }

  void reach(Stage wanted) {
    while (stage < wanted) {
      executor->start(stage == Stage::checked ? program.initial_sets : program.initial_data,
                      engine::NewLabels::expected);
      stage = stage == Stage::checked ? Stage::has_sets : Stage::has_data;
    }
  }

  /// Checks the pinned scalars against their ranges. This cannot happen when they are set: a range
  /// may depend on initial data, and an element can be checked only once its set is filled.
  void require_valid_scalars(bool elements) {
    for (const Symbol& symbol : program.symbols) {
      if (!engine().pinned.contains(&symbol) || !symbol.has_table() || symbol.rank() > 0) continue;
      const double value = engine::table_of(engine(), symbol).scalar();
      if ((symbol.type.kind == language::ValueKind::element) == elements)
        engine::require_valid(engine(), symbol, {}, &value, symbol.span);
    }
  }

  /// Runs the model. Returns the faults after which the results can still be shown, and throws the
  /// others.
  std::vector<Fault> execute(const RunOptions& options, std::vector<const Symbol*> procedures) {
    std::vector<Fault> faults;
    engine().forget_warnings();
    try {
      if (std::exchange(has_run, true) &&
          (stage < Stage::initialised || options.procedures.empty()))
        start_afresh();
      reach(Stage::has_data);
      require_valid_scalars(false);
      if (stage < Stage::initialised) {
        engine().random.seed();
        executor->start(program.script, engine::NewLabels::suspect);
        for (const Symbol* first : initialisers()) {
          executor->start(*first);
          std::erase(procedures, first);
        }
        stage = Stage::initialised;
      }
      for (const Symbol* procedure : procedures) executor->start(*procedure);
      require_valid_scalars(true);
    } catch (Halt& halt) {
      if (halt.reason) faults.push_back(std::move(*halt.reason));
    }
    for (const Symbol* status : std::exchange(engine().unread_statuses, {})) {
      if (!options.is_embedded)
        faults.push_back(Fault(status->span,
                               "a solve found no solution, and the model never looked at {}",
                               status->name));
    }
    return faults;
  }

  base::Console& console;
  std::optional<Executor> executor;  ///< present if the model has no errors
  Timings timings;
  bool has_run = false;
  Stage stage = Stage::checked;
};

Session::Session(language::ModelText model, std::span<const language::Library> libraries,
                 base::Console& console, base::Permissions permissions) {
  const std::filesystem::path folder = model.folder;
  std::optional<language::ModelText> alone;
  if (!model.needs_libraries && !model.libraries.empty()) alone.emplace(model).libraries.clear();
  state_ = std::make_unique<State>(std::move(model), folder, libraries, permissions, console);
  // A main model that has no errors by itself still runs if one of its project's libraries has
  // some.
  if (alone && !is_sound()) {
    auto second =
        std::make_unique<State>(std::move(*alone), folder, libraries, permissions, console);
    if (second->executor) {
      state_->report(
          {Fault(state_->errors.front()).with_hint("so the model runs without its libraries")},
          Severity::warning);
      state_ = std::move(second);
    }
  }
  state_->report(state_->errors, Severity::error);
  state_->report(state_->warnings, Severity::warning);
}

Session::~Session() = default;

bool Session::is_sound() const { return state_->executor.has_value(); }
void Session::report_refusals() const { state_->report(state_->refusals, Severity::warning); }

bool Session::run(const RunOptions& options) {
  State& state = *state_;
  if (!is_sound()) return false;
  std::vector<const Symbol*> procedures;
  for (const std::string& name : options.procedures)
    procedures.push_back(
        &procedure_named(state.program, name, options.is_embedded ? "run" : "--procedure"));
  if (const Symbol* main = state.main_procedure("MainExecution");
      main != nullptr && procedures.empty())
    procedures.push_back(main);
  const std::vector<language::View> views = state.views_to_display(options);
  state.timings = {};
  state.executor->use(options.solves, options.observer,
                      options.shows_timings ? &state.timings : nullptr);
  std::vector<Fault> faults;
  const bool has_ended = state.attempt([&] {
    for (const std::string& setting : options.settings) apply_setting(state.engine(), setting);
    faults = state.execute(options, procedures);
    for (const language::View& view : views) {
      state.console.output(
          transfer::display_text(state.engine(), std::span(&view, 1), std::nullopt));
      if (options.observer != nullptr)
        options.observer->displayed({state.engine()}, std::span(&view, 1), base::usual_decimals);
    }
  });
  state.report(faults, Severity::error);
  if (options.shows_timings) state.console.log(state.timings.text(state.sources));
  return has_ended && faults.empty();
}

void Session::cancel() noexcept {
  if (is_sound()) state_->engine().is_cancelled = true;
}

// The sets get their initial data before a table or a set is changed, since a table needs them. A
// scalar is set without that, since it may determine a set's size.
bool Session::change(std::string_view name, const Work& work) {
  const Symbol& symbol = input_named(state_->program, name, "");
  return state_->attempt([&] {
    if (symbol.is(language::SymbolKind::set) || symbol.rank() > 0)
      state_->reach(State::Stage::has_sets);
    work(state_->engine(), symbol);
    engine::Engine& engine = state_->engine();
    engine.pinned.insert(&symbol);
    if (symbol.has_table()) engine.store.suspended(symbol) = {engine::current(engine, symbol)};
  });
}

bool Session::inspect(std::string_view name, const Work& work, Needs needs) {
  const Symbol& symbol = data_named(state_->program, name, "");
  return state_->attempt([&] {
    state_->reach(needs == Needs::sets ? State::Stage::has_sets : State::Stage::has_data);
    work(state_->engine(), symbol);
  });
}

}  // namespace forecastle::statements
