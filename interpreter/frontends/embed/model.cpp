#include "forecastle/model.hpp"

#include "frontends/embed/host_data.hpp"
#include "optimise/solvers/solver.hpp"
#include "plugins/libraries.hpp"
#include "report/model_report.hpp"
#include "statements/session.hpp"

namespace forecastle {

namespace {

std::string text_of_errors(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity == Severity::error) text += to_text(diagnostic);
  }
  return std::string(base::trim(text));
}

void run_callback(const fc_call* call) noexcept {
  const auto fail = [call](const char* message) {
    const fc_report report{FC_CALL_FAILED, FC_NONE, FC_NONE, FC_NONE, message};
    call->report(call->host, &report);
  };
  try {
    static_cast<const Callback*>(call->context)->run(*call);
  } catch (const std::exception& error) {
    fail(error.what());
  } catch (...) {
    fail("the host's function failed");
  }
}

}  // namespace

ModelError::ModelError(std::vector<Diagnostic> found)
    : std::runtime_error(text_of_errors(found)), diagnostics(std::move(found)) {}

struct Model::State : base::Console {
  State(ModelOptions given, const std::function<language::ModelText()>& source)
      : options(std::move(given)) {
    if (!optimise::solver_named(options.solver))
      throw std::invalid_argument(fmt::format("the solver is {}, but it must be auto, cbc or highs",
                                              base::cite(options.solver)));
    for (const Callback& callback : options.callbacks)
      procedures.push_back({callback.name.c_str(), "", callback.formals.data(),
                            callback.formals.size(), run_callback, &callback});
    host = {.abi = FC_PROCEDURE_ABI,
            .prefix = "host",
            .procedures = procedures.data(),
            .procedure_count = procedures.size()};
    attempt([&] {
      if (!procedures.empty()) libraries.add(&host);
      for (const fc_library* library : options.libraries) libraries.add(library);
      for (const std::filesystem::path& file : options.library_files) libraries.load(file);
      language::ModelText text = source();
      title = report::title_for(text.name);
      session.emplace(std::move(text), libraries.all(), *this,
                      base::Permissions{.native_code = options.allows_native_code,
                                        .writing = options.allows_writing,
                                        .reading = options.allows_reading});
      return session->is_sound();
    });
  }

  void output(std::string_view text) override {
    if (options.on_output) options.on_output(text);
  }
  void log(std::string_view line) override {
    if (options.on_log) options.on_log(line);
  }
  [[nodiscard]] bool shows_status() const override { return options.on_status != nullptr; }
  void status(std::string_view line) override {
    if (options.on_status) options.on_status(line);
  }
  void diagnose(const Diagnostic& diagnostic) override { diagnostics.push_back(diagnostic); }

  /// Turns each way in which `work` can fail into the exception that the header promises.
  void attempt(const std::function<bool()>& work) {
    if (is_busy.exchange(true))
      throw std::invalid_argument("the model is in the middle of another call");
    const std::unique_ptr<State, void (*)(State*)> release(
        this, [](State* state) { state->is_busy = false; });
    diagnostics.clear();
    try {
      if (work()) return;
    } catch (const base::UsageError& error) {
      throw std::invalid_argument(error.what());
    } catch (const base::Cancellation&) {
      throw Cancelled();
    } catch (const base::Fault& fault) {
      diagnostics.push_back(base::diagnostic_of(fault));
    }
    throw ModelError(diagnostics);
  }

  void run(std::string_view procedure, statements::Observer* observer) {
    statements::RunOptions run{
        .solves = {.solver = options.solver}, .observer = observer, .is_embedded = true};
    if (!procedure.empty()) run.procedures.emplace_back(procedure);
    attempt([&] { return session->run(run); });
  }

  template <class Put, class Value>
  void put(std::string_view name, Put function, Value value) {
    attempt([&] {
      return session->change(name, [&](engine::Engine& engine, const language::Symbol& symbol) {
        function(engine, symbol, std::move(value));
      });
    });
  }

  template <class Result, class... Extra>
  Result get(std::string_view name,
             Result (*function)(engine::Engine&, const language::Symbol&, Extra...),
             Extra... extra) {
    Result result{};
    attempt([&] {
      return session->inspect(name, [&](engine::Engine& engine, const language::Symbol& symbol) {
        result = function(engine, symbol, extra...);
      });
    });
    return result;
  }

  ModelOptions options;
  std::string title;
  std::vector<fc_procedure> procedures;
  fc_library host{};
  plugins::Libraries libraries;
  std::vector<Diagnostic> diagnostics;
  std::atomic<bool> is_busy = false;
  std::optional<statements::Session> session;
};

Model::Model(std::unique_ptr<State> state) : state_(std::move(state)) {}
Model::Model(Model&&) noexcept = default;
Model& Model::operator=(Model&&) noexcept = default;
Model::~Model() = default;

Model Model::from_file(const std::filesystem::path& path, ModelOptions options) {
  return Model(std::make_unique<State>(std::move(options),
                                       [&] { return language::ModelText::from_file(path); }));
}

Model Model::from_text(std::string text, ModelOptions options,
                       const std::filesystem::path& folder) {
  return Model(std::make_unique<State>(
      std::move(options), [&] { return language::ModelText{"model", std::move(text), folder}; }));
}

void Model::set_number(std::string_view name, double value) {
  state_->put(name, frontends::put_number, value);
}
void Model::set_text(std::string_view name, std::string_view text) {
  state_->put(name, frontends::put_text, text);
}
void Model::set_elements(std::string_view name, std::span<const std::string> labels) {
  state_->put(name, frontends::put_elements, labels);
}
void Model::set_values(std::string_view name, std::span<const double> values) {
  state_->put(name, frontends::put_values, values);
}
void Model::set_table(std::string_view name, std::vector<Column> columns) {
  state_->put(name, frontends::put_table, std::move(columns));
}

void Model::run(std::string_view procedure) { state_->run(procedure, nullptr); }

std::string Model::report(std::string_view procedure) {
  report::Report report;
  report.title = state_->title;
  report.about = "A run of the model";
  report::ModelReport observer(report);
  state_->run(procedure, &observer);
  for (const Diagnostic& diagnostic : state_->diagnostics) report.add(diagnostic);
  return report.html();
}

void Model::cancel() noexcept { state_->session->cancel(); }

Model::Shape Model::shape(std::string_view name) {
  Shape shape;
  const auto measure = [&](engine::Engine& engine, const language::Symbol& symbol) {
    shape = {symbol.is(language::SymbolKind::set), symbol.type.kind != language::ValueKind::number};
    for (const language::Binding& binding : symbol.shape.bindings)
      shape.extents.push_back(engine::members_of(engine, *binding.set).size());
  };
  state_->attempt(
      [&] { return state_->session->inspect(name, measure, statements::Session::Needs::sets); });
  return shape;
}

double Model::number(std::string_view name) { return state_->get(name, frontends::get_number); }
std::string Model::text(std::string_view name) { return state_->get(name, frontends::get_text); }
std::vector<std::string> Model::elements(std::string_view name) {
  return state_->get(name, frontends::get_elements);
}
std::vector<double> Model::values(std::string_view name) {
  return state_->get(name, frontends::get_values);
}

std::vector<Column> Model::table(std::string_view name, Rows rows) {
  return state_->get(name, frontends::get_table,
                     rows == Rows::all ? transfer::Defaults::shown : transfer::Defaults::left_out);
}

std::string Model::status(std::string_view program) {
  return text(std::string(program) + ".ProgramStatus");
}

const std::vector<Diagnostic>& Model::diagnostics() const { return state_->diagnostics; }

}  // namespace forecastle
