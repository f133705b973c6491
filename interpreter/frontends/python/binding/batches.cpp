// Binds the forecast and the backtest of a table whose columns are in memory.
#include "frontends/batch/batch.hpp"
#include "frontends/batch/batch_table.hpp"
#include "frontends/python/binding/binding.hpp"
#include "tables/formats/memory.hpp"

namespace forecastle::frontends::python {
namespace {

struct BatchConsole : base::Console {
  void output(std::string_view /*text*/) override {}
  void log(std::string_view /*line*/) override {}
  void diagnose(const Diagnostic& diagnostic) override { diagnostics.push_back(diagnostic); }
  void progress(std::size_t count, std::size_t all) override {
    if (is_cancelled) throw base::Cancellation();
    done = count;
    total = all;
  }

  std::vector<Diagnostic> diagnostics;
  std::atomic<bool> is_cancelled = false;
  std::atomic<std::size_t> done = 0;
  std::atomic<std::size_t> total = 0;
};

/// The names of the columns in each role: "keys", "time", "value", "regressors", "hierarchies",
/// "pool", "predecessor", "others" and "sold_out".
using Roles = std::map<std::string, std::vector<std::string>>;

void name_columns(tables::ColumnChoice& choice, const Roles& roles) {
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
            .others = roles.at("others"),
            .sold_out = one("sold_out")};
}

using Survey = std::pair<tables::Distances, std::optional<std::int64_t>>;

/// One run over a table, with its diagnostics, its models and its report.
struct Run {
  explicit Run(BatchOptions given) : options(std::move(given)) {}

  void set_whole(std::vector<std::string> times, Survey survey) {
    options.layout.whole = {std::move(times), std::move(survey.first), survey.second};
  }

  /// The tables are the history, the drivers' future and the events. `show` gets the number of
  /// finished series, and the number of all series. Returns the result's columns, or none where no
  /// series succeeded.
  std::vector<Column> perform(std::vector<std::vector<Column>> tables, int threads,
                              const nb::callable& show) {
    const auto open = [&](std::size_t k, const char* name) {
      return tables.at(k).empty() ? nullptr : tables::read_memory(std::move(tables[k]), name);
    };
    tables::MemoryWriter output;
    tables::MemoryWriter explanation;
    const bool explains = options.task == BatchOptions::Task::explain;
    if (explains) options.explanation = &explanation;
    bool succeeded = false;
    run_interruptibly(
        [&] {
          succeeded = run_batch({open(0, "frame"), open(1, "future"), open(2, "events")}, output,
                                options, console);
        },
        [&] { console.is_cancelled = true; }, threads,
        [&] { show(console.done.load(), console.total.load()); });
    options.explanation = nullptr;
    return succeeded ? std::move((explains ? explanation : output).columns) : std::vector<Column>();
  }

  [[nodiscard]] std::string html() {
    for (const Diagnostic& diagnostic : console.diagnostics) report.add(diagnostic);
    return report.html();
  }

  BatchOptions options;
  BatchConsole console;
  FittedTable models{fitted_table_name, KeptHistory::whole};
  report::Report report;
};

/// Reads one dated series. Returns a value for every period, the seasons that the dates imply, and
/// a calendar whose period 0 is the series' first.
auto series_in(const BatchOptions& options, std::vector<Column> columns) {
  const BatchTable table({tables::read_memory(std::move(columns), "y")}, options);
  const TableSeries series = table.set().series(0);
  const SeriesCalendar& dates = series.options.calendar;
  std::vector<std::int64_t> starts;
  while (const auto start = dates.start_of(series.start + std::ssize(starts)))
    starts.push_back(*start);
  return std::tuple(to_numpy(series.history), series.options.season_lengths(),
                    SeriesCalendar(dates.period_seconds(), std::move(starts)));
}

/// Finds the distances between dates, and the last date with a value, in one partition of a table.
Survey survey(BatchOptions options, std::vector<Column> columns, std::vector<std::string> times) {
  options.layout.whole = {std::move(times)};
  const nb::gil_scoped_release release;
  const tables::SeriesTable table(tables::read_memory(std::move(columns), "frame"), options.layout);
  return {table.distances(), table.last_value()};
}

BatchOptions options_from(const std::string& task, const std::map<std::string, std::string>& texts,
                          const Roles& roles) {
  using Task = BatchOptions::Task;
  const std::map<std::string, Task> tasks{{"forecast", Task::forecast},
                                          {"backtest", Task::backtest},
                                          {"effects", Task::effects},
                                          {"fitted", Task::fitted},
                                          {"explain", Task::explain}};
  BatchOptions options{.task = tasks.at(task),
                       .layout = {.table = {.caller = tables::Caller::python}}};
  if (options.task == Task::explain) options.horizon = 0;
  for (const auto& [name, text] : texts) options.set(name, text);
  if (!roles.empty()) name_columns(options.layout.columns, roles);
  options.check();
  return options;
}

/// Lists each option's name, its topic, whether it is a switch, its help, and the only method that
/// accepts it, if there is just one.
auto describe_options() {
  constexpr std::array topics{"task", "backtest", "forecast", "method", "rows", "file"};
  std::vector<std::tuple<std::string, std::string, bool, std::string, std::string>> all;
  for (const BatchOption& option : batch_options())
    all.emplace_back(
        option.name, topics.at(static_cast<std::size_t>(option.topic)), option.placeholder.empty(),
        option.help,
        option.method ? method_names.at(static_cast<std::size_t>(*option.method)) : "");
  return all;
}

}  // namespace

void bind_batches(nb::module_& module) {
  module.def("sold_out_in", [](const std::string& cell) { return tables::sold_out_in(cell); });
  nb::class_<SeriesCalendar>(module, "Calendar").def(nb::init<>());
  nb::class_<BatchOptions>(module, "Options")
      .def_static("of", options_from)
      .def_static("describe", describe_options)
      .def("headings", result_headings)
      .def("survey", survey)
      .def("series", series_in);
  nb::class_<Run>(module, "Run")
      .def(nb::init<BatchOptions>())
      .def("set_whole", &Run::set_whole)
      .def(
          "resume_from",
          [](Run& run, const FittedTable& saved) { run.options.saved_models = &saved; },
          nb::keep_alive<1, 2>())
      .def("keep_models", [](Run& run) { run.options.model_sink = &run.models; })
      .def("keep_report",
           [](Run& run, std::string title) {
             run.report.title = std::move(title);
             run.options.report = &run.report;
           })
      .def("perform", &Run::perform)
      .def("diagnostics", [](const Run& run) { return to_python(run.console.diagnostics); })
      .def("take_models", [](Run& run) { return std::move(run.models); })
      .def("html", &Run::html);
}

}  // namespace forecastle::frontends::python
