#include "execute/session.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "check/check.hpp"
#include "execute/executor.hpp"
#include "runtime/assign.hpp"
#include "runtime/elements.hpp"
#include "runtime/functions/function_call.hpp"
#include "syntax/parse.hpp"
#include "transfer/display.hpp"

namespace forecastle {
namespace {

/// A global identifier, or a suffix of one.
const Symbol& named_by_user(const Program& program, std::string_view name, std::string_view flag) {
  NearestName nearest(name);
  for (const Symbol& symbol : program.symbols) {
    const bool is_suffix = symbol.is_hidden && symbol.name.find('.') != std::string::npos &&
                           program.find(symbol.name.substr(0, symbol.name.find('.'))) != nullptr;
    if (program.find(symbol.name) != &symbol && !is_suffix) continue;
    if (fold_case(symbol.name) == fold_case(name)) return symbol;
    nearest.consider(symbol.name);
  }
  const std::string hint = nearest.hint();
  throw UsageError(fmt::format("{}{}the model declares no {}{}{}", flag, flag.empty() ? "" : ": ",
                               cite(name), hint.empty() ? "" : "; ", hint));
}

[[noreturn]] void wrong_kind(const Symbol& symbol, std::string_view flag, std::string_view wanted) {
  throw UsageError(fmt::format("{} takes {}, but {} is {}{}", flag.empty() ? "this call" : flag,
                               wanted, cite(symbol.name), describe_kind(symbol),
                               symbol.rank() > 0 ? " with indices" : ""));
}

const Symbol& data_named(const Program& program, std::string_view name, std::string_view flag) {
  const Symbol& symbol = named_by_user(program, name, flag);
  if (!symbol.has_table() && !symbol.is(SymbolKind::set))
    wrong_kind(symbol, flag, "a set, a parameter or a variable");
  return symbol;
}

double setting_value(Engine& engine, const Symbol& symbol, std::string_view text) {
  if (symbol.type.kind == ValueKind::string) return engine.strings.intern(unquote(text));
  const bool is_number = symbol.type.kind == ValueKind::number;
  const std::optional<double> value =
      is_number ? parse_number(trim(text))
                : element_for(engine, *symbol.type.set, unquote(trim(text)));
  if (!value)
    throw UsageError(fmt::format("--set: {} takes {}, and {} is none", symbol.name,
                                 is_number ? "a number" : "an element of " + symbol.type.set->name,
                                 cite(text)));
  return *value;
}

}  // namespace

struct Session::State {
  /// How far the model has been brought.
  enum class Stage : std::uint8_t { checked, has_sets, has_data, initialised };

  State(ModelText model, Console& output)
      : source(std::move(model.name), std::move(model.text)),
        folder(std::move(model.folder)),
        console(output) {}

  void report(std::vector<Fault> faults, Severity severity) const {
    std::ranges::stable_sort(faults, std::less(),
                             [](const Fault& fault) { return fault.span.data(); });
    const auto repeats = std::ranges::unique(
        faults, [](const Fault& a, const Fault& b) { return a.span.data() == b.span.data(); });
    faults.erase(repeats.begin(), repeats.end());
    for (const Fault& fault :
         std::span(faults).first(std::min(faults.size(), limits::reported_faults))) {
      console.diagnose(source.describe(fault, severity));
    }
    if (faults.size() <= limits::reported_faults) return;
    console.diagnose(
        source.describe(Fault({}, "{} more are not shown", faults.size() - limits::reported_faults),
                        Severity::note));
  }

  /// Reports the fault that ends `work`, and returns whether there was none.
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

  [[nodiscard]] Engine& engine() { return executor->engine(); }

  /// The procedures that a run goes through after the script.
  [[nodiscard]] std::vector<const Symbol*> procedures_to_run(const RunOptions& options) const {
    std::vector<const Symbol*> procedures;
    const auto add_if_declared = [&](std::string_view name) {
      const Symbol* symbol = program.find(name);
      if (symbol != nullptr && symbol->is(SymbolKind::procedure) &&
          (program.has_model_block || program.script.empty()))
        procedures.push_back(symbol);
    };
    if (stage < Stage::initialised) {
      add_if_declared("MainInitialization");
      add_if_declared("PostMainInitialization");
    }
    if (!options.procedure) {
      add_if_declared("MainExecution");
      return procedures;
    }
    const std::string_view flag = options.is_embedded ? "run" : "--procedure";
    const Symbol& chosen = named_by_user(program, *options.procedure, flag);
    if (!chosen.is(SymbolKind::procedure)) wrong_kind(chosen, flag, "a procedure");
    if (chosen.procedure.external != nullptr ||
        !std::ranges::all_of(chosen.procedure.formals, &Formal::optional)) {
      throw UsageError(fmt::format("{}: {} needs arguments", flag, cite(chosen.name)));
    }
    if (std::ranges::count(procedures, &chosen) == 0) procedures.push_back(&chosen);
    return procedures;
  }

  [[nodiscard]] std::vector<View> views_to_display(const RunOptions& options) const {
    std::vector<View> views;
    for (const std::string& name : options.displays) {
      const Symbol& symbol = data_named(program, name, "--display");
      views.push_back(whole_view(symbol, symbol.span));
    }
    return views;
  }

  void apply_settings(const RunOptions& options) {
    for (const std::string_view setting : options.settings) {
      const std::size_t sign = setting.find('=');
      if (sign == std::string_view::npos)
        throw UsageError(fmt::format("--set takes NAME=VALUE, but has {}", cite(setting)));
      const Symbol& symbol = named_by_user(program, trim(setting.substr(0, sign)), "--set");
      if (!symbol.has_table() || symbol.rank() > 0)
        wrong_kind(symbol, "--set", "a scalar parameter");
      if (symbol.definition)
        throw UsageError(fmt::format("--set: {} has a Definition", cite(symbol.name)));
      set_scalar(engine(), symbol, setting_value(engine(), symbol, setting.substr(sign + 1)));
      engine().pinned.insert(&symbol);
    }
  }

  void reach(Stage wanted) {
    while (stage < wanted) {
      executor->start(stage == Stage::checked ? program.initial_sets : program.initial_data,
                      NewLabels::expected);
      stage = stage == Stage::checked ? Stage::has_sets : Stage::has_data;
    }
  }

  /// A range may depend on initial data, and an element can be judged only when its set is filled.
  void require_valid_scalars(bool elements) {
    for (const Symbol& symbol : program.symbols) {
      if (!engine().pinned.contains(&symbol) || !symbol.has_table() || symbol.rank() > 0) continue;
      const double value = table_of(engine(), symbol).scalar();
      if ((symbol.type.kind == ValueKind::element) == elements)
        require_valid(engine(), symbol, {}, &value, symbol.span);
    }
  }

  /// Returns the faults that leave the results fit to be shown.
  std::vector<Fault> execute(const RunOptions& options, std::span<const Symbol* const> procedures) {
    std::vector<Fault> faults;
    engine().forget_warnings();
    try {
      reach(Stage::has_data);
      require_valid_scalars(false);
      if (stage < Stage::initialised || !options.procedure) {
        engine().random.seed();
        executor->start(program.script, NewLabels::suspect);
      }
      for (const Symbol* procedure : procedures) {
        if (procedure == procedures.back()) stage = Stage::initialised;
        executor->start(*procedure);
      }
      stage = Stage::initialised;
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

  Source source;
  std::filesystem::path folder;
  Console& console;
  Program program;
  std::vector<Fault> refusals;
  std::optional<Executor> executor;  ///< if the model is sound
  Timings timings;
  Stage stage = Stage::checked;
};

ModelText ModelText::from_file(const std::filesystem::path& path) {
  std::filesystem::path folder = path.parent_path();
  if (std::filesystem::absolute(path).lexically_normal().parent_path().filename() == "MainProject")
    folder = (folder / "..").lexically_normal();
  return {path.string(), read_source_file(path), folder};
}

Session::Session(ModelText model, std::span<const fc_library* const> libraries, Console& console,
                 Permissions permissions)
    : state_(std::make_unique<State>(std::move(model), console)) {
  syntax::Parsed parsed = syntax::parse(state_->source.text());
  if (parsed.complete) {
    state_->program.functions = builtin_functions();
    Findings findings = check_model(parsed.tree, libraries, state_->program);
    std::ranges::move(findings.errors, std::back_inserter(parsed.faults));
    state_->refusals = std::move(findings.refusals);
  }
  if (parsed.faults.empty()) {
    state_->executor.emplace(state_->program, state_->source, state_->folder, console);
    state_->engine().permissions = permissions;
  }
  state_->report(std::move(parsed.faults), Severity::error);
}

Session::~Session() = default;

bool Session::is_sound() const { return state_->executor.has_value(); }
void Session::report_refusals() const { state_->report(state_->refusals, Severity::warning); }

bool Session::run(const RunOptions& options) {
  State& state = *state_;
  if (!is_sound()) return false;
  const std::vector<const Symbol*> procedures = state.procedures_to_run(options);
  const std::vector<View> views = state.views_to_display(options);
  state.timings = {};
  state.executor->use(options.solves, options.observer,
                      options.shows_timings ? &state.timings : nullptr);
  std::vector<Fault> faults;
  const bool has_ended = state.attempt([&] {
    state.apply_settings(options);
    faults = state.execute(options, procedures);
    for (const View& view : views) {
      state.console.output(display_text(state.engine(), std::span(&view, 1), std::nullopt));
      if (options.observer != nullptr)
        options.observer->displayed({state.engine()}, std::span(&view, 1), usual_decimals);
    }
  });
  state.report(faults, Severity::error);
  if (options.shows_timings) state.console.log(state.timings.text(state.source));
  return has_ended && faults.empty();
}

void Session::cancel() noexcept {
  if (is_sound()) state_->engine().is_cancelled = true;
}

// The sets get their initial data first, since a table needs them; a scalar may give them a size.
bool Session::change(std::string_view name, const Work& work) {
  const Symbol& symbol = data_named(state_->program, name, "");
  if (symbol.definition)
    throw UsageError(fmt::format("{} has a Definition, so it cannot be set", cite(symbol.name)));
  return state_->attempt([&] {
    if (symbol.is(SymbolKind::set) || symbol.rank() > 0) state_->reach(State::Stage::has_sets);
    work(state_->engine(), symbol);
    state_->engine().pinned.insert(&symbol);
  });
}

bool Session::inspect(std::string_view name, const Work& work, Needs needs) {
  const Symbol& symbol = data_named(state_->program, name, "");
  return state_->attempt([&] {
    state_->reach(needs == Needs::sets ? State::Stage::has_sets : State::Stage::has_data);
    work(state_->engine(), symbol);
  });
}

}  // namespace forecastle
