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

/// The columns are the keys, the time and the value, in that order.
void name_columns(SeriesLayout& layout, const std::vector<Column>& columns) {
  layout.columns = {.time = columns.at(columns.size() - 2).name, .value = columns.back().name};
  for (const Column& key : std::span(columns).first(columns.size() - 2))
    layout.columns.keys.push_back(key.name);
}

using Whole = std::optional<std::pair<std::vector<std::string>, Distances>>;

auto run_on_columns(BatchOptions options, std::vector<Column> columns, int threads, Whole whole) {
  name_columns(options.layout, columns);
  if (whole) options.layout.whole = {std::move(whole->first), std::move(whole->second)};
  MemoryWriter writer;
  BatchConsole console;
  run_interruptibly(
      [&] { run_batch(read_memory(std::move(columns), "frame"), writer, options, console); },
      [&] { console.is_cancelled = true; }, threads);
  return std::pair(std::move(writer.columns), to_python(console.diagnostics));
}

Distances survey(BatchOptions options, std::vector<Column> columns,
                 std::vector<std::string> times) {
  name_columns(options.layout, columns);
  options.layout.whole = {std::move(times)};
  const nb::gil_scoped_release release;
  return SeriesTable(read_memory(std::move(columns), "frame"), options.layout).distances();
}

BatchOptions options_from(bool is_backtest, const std::map<std::string, std::string>& texts) {
  BatchOptions options{
      .task = is_backtest ? BatchOptions::Task::backtest : BatchOptions::Task::forecast,
      .layout = {.table = {.caller = Caller::python}}};
  for (const auto& [name, text] : texts) options.set(name, text);
  options.check();
  return options;
}

/// Each option's name and topic, whether it is a flag, and its help.
auto describe_options() {
  constexpr std::array topics{"task", "backtest", "method", "rows", "file"};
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
