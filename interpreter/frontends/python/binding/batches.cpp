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
SeriesLayout layout_of(const std::vector<Column>& columns, const nb::handle& settings,
                       std::optional<WholeTable> whole) {
  SeriesLayout layout{
      .table = {.caller = Caller::python},
      .columns = {.time = columns.at(columns.size() - 2).name, .value = columns.back().name},
      .absent = nb::cast<std::optional<double>>(settings.attr("absent")),
      .whole = std::move(whole)};
  for (const Column& key : std::span(columns).first(columns.size() - 2))
    layout.columns.keys.push_back(key.name);
  for (const TableOption& option : table_options) {
    const nb::object value = nb::getattr(settings, std::string(option.name).c_str(), nb::none());
    if (value.is_none()) continue;
    layout.table.*option.member = nb::cast<std::string>(value);
    if (const std::string fault_in = option.fault_in(layout.table.*option.member);
        !fault_in.empty())
      throw UsageError(fmt::format("{}: {}", option.name, fault_in));
  }
  if (const auto period = nb::cast<std::optional<std::string>>(settings.attr("period"))) {
    layout.period = time_unit_named(*period);
    if (!layout.period) throw UsageError("period: use year, quarter, month, week, day or hour");
  }
  return layout;
}

using Whole = std::optional<std::pair<std::vector<std::string>, Distances>>;

auto run_on_columns(std::vector<Column> columns, const nb::handle& settings,
                    const ForecastOptions& method, Whole whole) {
  const auto windows = nb::cast<std::optional<std::size_t>>(settings.attr("windows"));
  const BatchOptions options{
      .task = windows ? BatchOptions::Task::backtest : BatchOptions::Task::forecast,
      .layout = layout_of(
          columns, settings,
          whole ? std::optional(WholeTable{std::move(whole->first), std::move(whole->second)})
                : std::nullopt),
      .horizon = nb::cast<std::size_t>(settings.attr("horizon")),
      .season = nb::cast<std::optional<std::size_t>>(settings.attr("season")),
      .method = method,
      .levels = nb::cast<std::vector<double>>(settings.attr("levels")),
      .windows = windows.value_or(1)};
  MemoryWriter writer;
  BatchConsole console;
  run_interruptibly(
      [&] { run_batch(read_memory(std::move(columns), "frame"), writer, options, console); },
      [&] { console.is_cancelled = true; },
      nb::cast<std::optional<int>>(settings.attr("threads")).value_or(0));
  return std::pair(std::move(writer.columns), to_python(console.diagnostics));
}

Distances survey(std::vector<Column> columns, const nb::handle& settings,
                 std::vector<std::string> times) {
  const SeriesLayout layout = layout_of(columns, settings, WholeTable{std::move(times)});
  const nb::gil_scoped_release release;
  return SeriesTable(read_memory(std::move(columns), "frame"), layout).distances();
}

}  // namespace

void bind_batches(nb::module_& module) {
  module.def("run_batch", run_on_columns, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("survey", survey);
}

}  // namespace forecastle::frontends::python
