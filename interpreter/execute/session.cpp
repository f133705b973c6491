#include "execute/session.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "check/check.hpp"
#include "execute/display.hpp"
#include "execute/executor.hpp"
#include "runtime/assign.hpp"
#include "runtime/elements.hpp"
#include "runtime/functions/function_call.hpp"
#include "syntax/parse.hpp"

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
  throw UsageError(fmt::format("{}: the model declares no {}{}{}", flag, cite(name),
                               hint.empty() ? "" : "; ", hint));
}

[[noreturn]] void wrong_kind(const Symbol& symbol, std::string_view flag, std::string_view wanted) {
  throw UsageError(fmt::format("{} takes {}, but {} is {}{}", flag, wanted, cite(symbol.name),
                               describe_kind(symbol), symbol.rank() > 0 ? " with indices" : ""));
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

  /// The procedures that a run goes through after the script.
  [[nodiscard]] std::vector<const Symbol*> procedures_to_run(const RunOptions& options) const {
    std::vector<const Symbol*> procedures;
    const auto add_if_declared = [&](std::string_view name) {
      const Symbol* symbol = program.find(name);
      if (symbol != nullptr && symbol->is(SymbolKind::procedure) &&
          (program.has_model_block || program.script.empty()))
        procedures.push_back(symbol);
    };
    add_if_declared("MainInitialization");
    add_if_declared("PostMainInitialization");
    if (!options.procedure) {
      add_if_declared("MainExecution");
      return procedures;
    }
    const Symbol& chosen = named_by_user(program, *options.procedure, "--procedure");
    if (!chosen.is(SymbolKind::procedure)) wrong_kind(chosen, "--procedure", "a procedure");
    if (chosen.procedure.external != nullptr ||
        !std::ranges::all_of(chosen.procedure.formals, &Formal::optional)) {
      throw UsageError(fmt::format("--procedure: {} needs arguments", cite(chosen.name)));
    }
    if (std::ranges::count(procedures, &chosen) == 0) procedures.push_back(&chosen);
    return procedures;
  }

  [[nodiscard]] std::vector<View> views_to_display(const RunOptions& options) const {
    std::vector<View> views;
    for (const std::string& name : options.displays) {
      const Symbol& symbol = named_by_user(program, name, "--display");
      if (!symbol.has_table() && !symbol.is(SymbolKind::set))
        wrong_kind(symbol, "--display", "a set, a parameter or a variable");
      views.push_back(whole_view(symbol, symbol.span));
    }
    return views;
  }

  /// Returns the scalars that were set.
  std::vector<const Symbol*> apply_settings(Executor& executor, const RunOptions& options) const {
    std::vector<const Symbol*> symbols;
    for (const std::string_view setting : options.settings) {
      const std::size_t sign = setting.find('=');
      if (sign == std::string_view::npos)
        throw UsageError(fmt::format("--set takes NAME=VALUE, but has {}", cite(setting)));
      const Symbol& symbol = named_by_user(program, trim(setting.substr(0, sign)), "--set");
      if (!symbol.has_table() || symbol.rank() > 0)
        wrong_kind(symbol, "--set", "a scalar parameter");
      if (symbol.definition)
        throw UsageError(fmt::format("--set: {} has a Definition", cite(symbol.name)));
      set_scalar(executor.engine(), symbol,
                 setting_value(executor.engine(), symbol, setting.substr(sign + 1)));
      executor.pin(symbol);
      symbols.push_back(&symbol);
    }
    return symbols;
  }

  void execute(Executor& executor, std::span<const Symbol* const> procedures,
               std::span<const Symbol* const> settings) const {
    // An element can be judged only when the model has filled its set.
    const auto require_valid_settings = [&](bool elements) {
      for (const Symbol* symbol : settings) {
        const double value = table_of(executor.engine(), *symbol).scalar();
        if ((symbol->type.kind == ValueKind::element) == elements)
          require_valid(executor.engine(), *symbol, {}, &value, symbol->span);
      }
    };
    executor.start(program.initial_data, NewLabels::expected);
    require_valid_settings(false);
    executor.start(program.script, NewLabels::suspect);
    for (const Symbol* procedure : procedures) executor.start(*procedure);
    require_valid_settings(true);
  }

  Source source;
  std::filesystem::path folder;
  Console& console;
  Program program;
  std::vector<Fault> refusals;
  bool is_sound = false;
};

ModelText ModelText::from_file(const std::filesystem::path& path) {
  std::filesystem::path folder = path.parent_path();
  if (std::filesystem::absolute(path).lexically_normal().parent_path().filename() == "MainProject")
    folder = (folder / "..").lexically_normal();
  return {path.string(), read_source_file(path), folder};
}

Session::Session(ModelText model, std::span<const fc_library* const> libraries, Console& console)
    : state_(std::make_unique<State>(std::move(model), console)) {
  syntax::Parsed parsed = syntax::parse(state_->source.text());
  if (parsed.complete) {
    state_->program.functions = builtin_functions();
    Findings findings = check_model(parsed.tree, libraries, state_->program);
    std::ranges::move(findings.errors, std::back_inserter(parsed.faults));
    state_->refusals = std::move(findings.refusals);
  }
  state_->is_sound = parsed.faults.empty();
  state_->report(std::move(parsed.faults), Severity::error);
}

Session::~Session() = default;

bool Session::is_sound() const { return state_->is_sound; }
void Session::report_refusals() const { state_->report(state_->refusals, Severity::warning); }

bool Session::run(const RunOptions& options) {
  State& state = *state_;
  if (!state.is_sound) return false;
  const std::vector<const Symbol*> procedures = state.procedures_to_run(options);
  const std::vector<View> views = state.views_to_display(options);
  Executor executor(state.program, state.source, state.folder, options.solves, state.console);
  std::vector<Fault> faults;
  try {
    try {
      state.execute(executor, procedures, state.apply_settings(executor, options));
    } catch (Halt& halt) {
      if (halt.reason) faults.push_back(std::move(*halt.reason));
    }
    for (const Symbol* status : executor.engine().unread_statuses) {
      faults.push_back(Fault(status->span,
                             "a solve found no solution, and the model never looked at {}",
                             status->name));
    }
    for (const View& view : views)
      state.console.output(display_text(executor.engine(), std::span(&view, 1), std::nullopt));
  } catch (Fault& fault) {
    faults.push_back(std::move(fault));
  }
  state.report(faults, Severity::error);
  return faults.empty();
}

}  // namespace forecastle
