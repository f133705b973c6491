// The subcommands that work on a table of series: forecast, backtest and compare.
#include <algorithm>
#include "base/files.hpp"
#include "base/text.hpp"
#include "frontends/batch/batch.hpp"
#include "frontends/batch/comparison.hpp"
#include "frontends/cli/commands.hpp"
#include "frontends/cli/interrupts.hpp"
#include "tables/databases/database.hpp"
#include "tables/formats/delimited.hpp"
#include "tables/formats/formats.hpp"

namespace forecastle::frontends {
namespace {

struct BatchFlags {
  std::filesystem::path data;
  std::filesystem::path output;
  std::filesystem::path explanation;
  std::filesystem::path effects;
  std::filesystem::path future;
  std::filesystem::path events;
  std::filesystem::path from_models;
  std::filesystem::path save_models;
  std::filesystem::path forecasts;
  std::string output_table;
  BatchOptions batch;
};

void add_options(Command& command, BatchOptions& batch, BatchOption::Topic topic) {
  for (const BatchOption& option : batch_options()) {
    if (option.topic != topic) continue;
    command.add(
        {.name = option_name(option.name, tables::Caller::command),
         .placeholder = option.placeholder,
         .help = option.help,
         .set = [&batch, &option](const std::string& text) { batch.set(option.name, text); },
         .repeats = option.is_list ? Flag::Repeats::joined : Flag::Repeats::refused,
         .is_required = option.name == "horizon"});
  }
}

void add_columns(Command& command, tables::SeriesLayout& layout) {
  layout.table.caller = tables::Caller::command;
  command
      .add("--id", "COL", layout.columns.keys,
           "A column that identifies the series; repeat it for several")
      .heading = "Reading DATA (by default, each is detected from the file)";
  command.add("--time", "COL", layout.columns.time, "The column of dates or period numbers");
  command.add("--value", "COL", layout.columns.value, "The column to forecast");
  command.add_switch("--wide", layout.columns.is_wide, "Each column of numbers is a series")
      .excludes = {"--value"};
}

void add_drivers_and_groups(Command& command, BatchFlags& flags) {
  tables::ColumnChoice& columns = flags.batch.layout.columns;
  command.add("--regressor", "COL", columns.regressors,
              "A driver, such as a price or a promotion; repeat it for several");
  command.add("--future", "FILE", flags.future,
              "The drivers' values in future periods, if DATA has no rows for them");
  command.add("--events", "FILE", flags.events,
              "Holidays and campaigns, each with a name and a date");
  command.add("--sold-out", "COL", columns.sold_out,
              "The column that marks periods in which stock ran out; their sales are a lower bound "
              "on demand");
  command.add("--pool-by", "COL", columns.pool,
              "Let the series of each group learn from each other");
  command.add("--replaces", "COL", columns.predecessor,
              "The column that names a series' predecessor, whose history it inherits");
  command.add("--hierarchy", "COL/COL", columns.hierarchies,
              "Also forecast totals, and reconcile them. A slash nests columns; repeat the flag to "
              "cross them");
}

/// Throws UsageError if `file` is one of `others`, because writing it would destroy that one.
void require_own_file(std::string_view flag, const std::filesystem::path& file,
                      std::initializer_list<std::filesystem::path> others) {
  const auto resolved = [](const std::filesystem::path& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path));
  };
  if (tables::is_odbc_source(file.native())) return;  // each role has a table of its own
  for (const std::filesystem::path& other : others) {
    if (!other.empty() && !file.empty() && resolved(other) == resolved(file))
      throw base::UsageError(fmt::format("{} names a file that has another role already", flag));
  }
}

/// Whether the history might be read from `table`, whose name may include a schema. If the options
/// name neither a table nor a query, the source's only table is read. That one is assumed to be
/// `table` only if the user chose the name, which `is_named` says.
bool may_read(const tables::TableOptions& options, std::string_view table, bool is_named) {
  if (options.table.empty() && options.query.empty()) return is_named;
  std::string words = options.table + " " + options.query;
  std::ranges::replace_if(
      words,
      [](char c) {
        return base::is_ascii(c) && !base::is_letter(c) && !base::is_digit(c) && c != '_';
      },
      ' ');
  return base::same_word(options.table, table) ||
         base::is_one_of(table.substr(table.rfind('.') + 1), words);
}

std::unique_ptr<tables::TableWriter> create_output(const BatchFlags& flags, const char* subject,
                                                   base::Console& console) {
  catch_interrupts();
  const std::string table = flags.output_table.empty() ? subject : flags.output_table;
  std::error_code absent;
  if (std::filesystem::equivalent(flags.data, flags.output, absent))
    throw base::UsageError("--output names the data file, whose history would be lost");
  if (flags.data == flags.output &&
      may_read(flags.batch.layout.table, table, !flags.output_table.empty()))
    throw base::UsageError(
        "--output may name the data's own table, whose history would be lost; give each a name of "
        "its own, with --table and --output-table");
  if (flags.output.empty())
    return tables::write_delimited([&](std::string_view text) { console.output(text); }, [] {},
                                   {.subject = subject});
  return tables::create_table(
      flags.output,
      {.caller = tables::Caller::command, .table = flags.output_table, .subject = subject});
}

void add_output(Command& command, BatchFlags& flags) {
  command.add("--output", "FILE", flags.output,
              "Write to this .csv, .tsv, .xlsx or .sqlite file, or to odbc:SOURCE");
  command
      .add("--output-table", "NAME", flags.output_table,
           "The table to write, if the output is a database")
      .needs = "--output";
}

void add_saved_models(Command& command, BatchFlags& flags) {
  command
      .add("--save-models", "FILE", flags.save_models,
           "Write each series' fitted model to this file")
      .excludes = {"--hierarchy"};
  command
      .add("--from-models", "FILE", flags.from_models,
           "Update these saved models without a refit; only new series are fitted")
      .excludes = {"--hierarchy", "--explain", "--effects"};
}

bool run_on_files(const BatchFlags& flags, report::Report* report, base::Console& console) {
  BatchOptions batch = flags.batch;
  batch.check();
  if (!flags.future.empty() && batch.layout.columns.regressors.empty())
    throw base::UsageError("--future needs --regressor, to say which of its columns to use");
  const auto open = [](const std::filesystem::path& file, const char* subject) {
    return file.empty()
               ? nullptr
               : tables::open_rows(file, {.caller = tables::Caller::command, .subject = subject});
  };
  BatchInput input{tables::open_rows(flags.data, batch.layout.table), open(flags.future, "future"),
                   open(flags.events, "events")};
  const auto create = [](const std::filesystem::path& file, const char* subject) {
    return file.empty() ? nullptr : tables::create_table(file, {.subject = subject});
  };
  const char* subject = batch.task == BatchOptions::Task::backtest ? "backtest" : "forecast";
  const std::unique_ptr<tables::TableWriter> output = create_output(flags, subject, console);
  const std::unique_ptr<tables::TableWriter> explanation = create(flags.explanation, "explanation");
  const std::unique_ptr<tables::TableWriter> effects = create(flags.effects, "effects");
  batch.explanation = explanation.get();
  batch.effects = effects.get();
  batch.report = report;
  std::optional<FittedTable> saved;
  if (!flags.from_models.empty()) {
    batch.saved_models = &saved.emplace(FittedTable::from_file(flags.from_models));
    saved->guide_reading(batch.layout);
  }
  std::optional<base::OutputFile> models_file;
  std::optional<FittedTableWriter> writer;
  if (!flags.save_models.empty()) {
    base::OutputFile& file = models_file.emplace(flags.save_models);
    batch.model_sink = &writer.emplace(
        KeptHistory::none, [&file](std::string_view line) { file.write(line); },
        [&file] { file.commit(); });
  }
  return run_batch(std::move(input), *output, batch, console);
}

void add_batch(CommandLine& line, Command& command, BatchOptions::Task task) {
  const auto flags = std::make_shared<BatchFlags>();
  BatchOptions& batch = flags->batch;
  batch.task = task;
  command
      .add("DATA", "TEXT", flags->data,
           "Delimited text, a workbook, an SQLite database or odbc:SOURCE")
      .is_required = true;
  add_options(command, batch, BatchOption::Topic::task);
  if (task == BatchOptions::Task::backtest)
    add_options(command, batch, BatchOption::Topic::backtest);
  add_output(command, *flags);
  if (task == BatchOptions::Task::forecast) {
    command.add("--explain", "FILE", flags->explanation,
                "Write each period's cleaned value, fitted value and components to this file");
    command.add("--effects", "FILE", flags->effects, "Write each driver's effect to this file");
    add_options(command, batch, BatchOption::Topic::forecast);
  }
  line.add_report(command);
  add_options(command, batch, BatchOption::Topic::method);
  add_drivers_and_groups(command, *flags);
  if (task == BatchOptions::Task::forecast) add_saved_models(command, *flags);
  line.add_threads(command);
  add_columns(command, batch.layout);
  add_options(command, batch, BatchOption::Topic::rows);
  add_options(command, batch, BatchOption::Topic::file);
  command.run = [&line, flags] {
    const BatchFlags& files = *flags;
    require_own_file("--output", files.output, {files.future, files.events});
    require_own_file("--explain", files.explanation,
                     {files.data, files.future, files.events, files.output});
    require_own_file("--effects", files.effects,
                     {files.data, files.future, files.events, files.output, files.explanation});
    require_own_file(
        "--report", line.report_file(),
        {files.data, files.future, files.events, files.output, files.explanation, files.effects});
    for (const std::filesystem::path& models : {files.from_models, files.save_models})
      require_own_file("--save-models or --from-models", models,
                       {files.data, files.future, files.events, files.output, files.explanation,
                        files.effects, line.report_file()});
    line.perform(files.data, [&](report::Report* report) {
      return run_on_files(files, report, line.terminal);
    });
  };
}

void add_compare(CommandLine& line) {
  Command& command =
      line.add_command("compare", "Compare an earlier forecast with the actual values",
                       {"forecastle compare last_month.csv sales.csv --output errors.xlsx"});
  const auto flags = std::make_shared<BatchFlags>();
  command.add("FORECAST", "TEXT", flags->forecasts, "An earlier result of 'forecast'").is_required =
      true;
  command.add("DATA", "TEXT", flags->data, "The actual values, in any form that 'forecast' reads")
      .is_required = true;
  add_output(command, *flags);
  add_columns(command, flags->batch.layout);
  add_options(command, flags->batch, BatchOption::Topic::rows);
  add_options(command, flags->batch, BatchOption::Topic::file);
  command.run = [&line, flags] {
    require_own_file("--output", flags->output, {flags->forecasts});
    const tables::SeriesLayout& layout = flags->batch.layout;
    compare_forecasts(tables::open_rows(flags->forecasts,
                                        {.caller = tables::Caller::command, .subject = "forecast"}),
                      tables::open_rows(flags->data, layout.table), layout,
                      *create_output(*flags, "comparison", line.terminal), line.terminal);
  };
}

}  // namespace

void add_batch_commands(CommandLine& line) {
  add_batch(line,
            line.add_command(
                "forecast", "Forecast every series of a table",
                {"forecastle forecast sales.csv --horizon 12 --report sales.html",
                 "forecastle forecast orders.xlsx --period week --horizon 8 --output demand.xlsx"}),
            BatchOptions::Task::forecast);
  add_batch(line,
            line.add_command(
                "backtest", "Measure a method's errors on past data, against seasonal naive",
                {"forecastle backtest sales.csv --horizon 6 --method theta --report test.html"}),
            BatchOptions::Task::backtest);
  add_compare(line);
}

}  // namespace forecastle::frontends
