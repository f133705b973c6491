// forecast and backtest, on columns.
#include "frontends/batch/batch.hpp"
#include "frontends/python/binding/binding.hpp"
#include "tables/formats/memory.hpp"

namespace forecastle::frontends::python {
namespace {

struct BatchConsole : Console {
  void output(std::string_view /*text*/) override {}
  void log(std::string_view /*line*/) override {}
  void diagnose(const Diagnostic& diagnostic) override { diagnostics.push_back(diagnostic); }
  void progress(std::size_t /*done*/, std::size_t /*total*/) override {
    if (is_cancelled) throw Cancellation();
  }

  std::vector<Diagnostic> diagnostics;
  std::atomic<bool> is_cancelled = false;
};

/// The lists under "keys", "time", "value", "regressors", "hierarchies", "pool", "predecessor" and
/// "others".
using Roles = std::map<std::string, std::vector<std::string>>;

void name_columns(ColumnChoice& choice, const Roles& roles) {
  const auto one = [&](const char* role) {
    return roles.at(role).empty() ? "" : roles.at(role)[0];
  };
  choice = {.keys = roles.at("keys"),
            .time = one("time"),
            .value = one("value"),
            .has_no_keys = choice.has_no_keys,
            .regressors = roles.at("regressors"),
            .hierarchies = roles.at("hierarchies"),
            .pool = one("pool"),
            .predecessor = one("predecessor"),
            .others = roles.at("others")};
}

using Survey = std::pair<Distances, std::optional<std::int64_t>>;
using Whole = std::optional<std::pair<std::vector<std::string>, Survey>>;

/// The tables are the history, the drivers' future and the events.
auto run_on_columns(BatchOptions options, std::vector<std::vector<Column>> tables, int threads,
                    Whole whole) {
  if (whole) {
    options.layout.whole = {std::move(whole->first), std::move(whole->second.first),
                            whole->second.second};
  }
  const auto open = [&](std::size_t k, const char* name) {
    return tables.at(k).empty() ? nullptr : read_memory(std::move(tables[k]), name);
  };
  MemoryWriter writer;
  BatchConsole console;
  run_interruptibly(
      [&] {
        run_batch({open(0, "frame"), open(1, "future"), open(2, "events")}, writer, options,
                  console);
      },
      [&] { console.is_cancelled = true; }, threads);
  return std::pair(std::move(writer.columns), to_python(console.diagnostics));
}

Survey survey(BatchOptions options, std::vector<Column> columns, std::vector<std::string> times) {
  options.layout.whole = {std::move(times)};
  const nb::gil_scoped_release release;
  const SeriesTable table(read_memory(std::move(columns), "frame"), options.layout);
  return {table.distances(), table.last_value()};
}

BatchOptions options_from(const std::string& task, const std::map<std::string, std::string>& texts,
                          const Roles& roles) {
  using Task = BatchOptions::Task;
  BatchOptions options{.task = task == "backtest"  ? Task::backtest
                               : task == "effects" ? Task::effects
                                                   : Task::forecast,
                       .layout = {.table = {.caller = Caller::python}}};
  for (const auto& [name, text] : texts) options.set(name, text);
  if (!roles.empty()) name_columns(options.layout.columns, roles);
  options.check();
  return options;
}

/// Each option's name and topic, whether it is a flag, and its help.
auto describe_options() {
  constexpr std::array topics{"task", "backtest", "forecast", "method", "rows", "file"};
  std::vector<std::tuple<std::string, std::string, bool, std::string>> all;
  for (const BatchOption& option : batch_options())
    all.emplace_back(option.name, topics.at(static_cast<std::size_t>(option.topic)),
                     option.placeholder.empty(), option.help);
  return all;
}

}  // namespace

void bind_batches(nb::module_& module) {
  nb::class_<BatchOptions>(module, "Options")
      .def_static("of", options_from)
      .def_static("describe", describe_options)
      .def("headings", result_headings)
      .def("run", run_on_columns, nb::arg(), nb::arg(), nb::arg().none())
      .def("survey", survey);
}

}  // namespace forecastle::frontends::python
