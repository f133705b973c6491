// forecast and backtest.
#include "frontends/batch/batch.hpp"
#include "frontends/cli/commands.hpp"

namespace forecastle::frontends {
namespace {

struct BatchFlags {
  std::filesystem::path data;
  std::filesystem::path output;
  std::filesystem::path explanation;
  BatchOptions batch;
};

void add_options(CLI::App& command, BatchOptions& batch, BatchOption::Topic topic) {
  for (const BatchOption& option : batch_options()) {
    if (option.topic != topic) continue;
    const std::string flag = option_name(option.name, Caller::command);
    const auto set = [&batch, &option](const std::string& text) {
      try {
        batch.set(option.name, text);
      } catch (const UsageError& error) {
        throw CLI::ValidationError(error.what());
      }
    };
    if (option.placeholder.empty()) {
      command.add_flag_callback(flag, [set] { set("1"); }, option.help);
      continue;
    }
    CLI::Option* added = command.add_option_function<std::string>(flag, set, option.help)
                             ->type_name(option.placeholder);
    if (option.is_list) added->delimiter(',')->multi_option_policy(CLI::MultiOptionPolicy::Join);
  }
}

void add_columns(CLI::App& command, SeriesLayout& layout) {
  layout.table.caller = Caller::command;
  command.option_defaults()->group("Reading DATA (each is found from the file unless given)");
  command.add_option("--id", layout.columns.keys, "A column of keys; give it once for each")
      ->type_name("COL")
      ->allow_extra_args(false);
  command.add_option("--time", layout.columns.time, "The column of dates or period numbers")
      ->type_name("COL");
  CLI::Option* value =
      command.add_option("--value", layout.columns.value, "The column to forecast")
          ->type_name("COL");
  command.add_flag("--wide", layout.columns.is_wide, "Each column of numbers is a series")
      ->excludes(value);
}

void require_own_file(std::string_view flag, const std::filesystem::path& file,
                      std::initializer_list<std::filesystem::path> others) {
  const auto resolved = [](const std::filesystem::path& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path));
  };
  for (const std::filesystem::path& other : others) {
    if (!other.empty() && !file.empty() && resolved(other) == resolved(file))
      throw UsageError(fmt::format("{} names a file that has another role already", flag));
  }
}

void add_batch(CommandLine& line, CLI::App& command, BatchOptions::Task task) {
  const auto flags = std::make_shared<BatchFlags>();
  BatchOptions& batch = flags->batch;
  batch.task = task;
  command
      .add_option("DATA", flags->data, "Delimited text, an .xlsx workbook or an SQLite database")
      ->required();
  add_options(command, batch, BatchOption::Topic::task);
  command.get_option("--horizon")->required();
  if (task == BatchOptions::Task::backtest)
    add_options(command, batch, BatchOption::Topic::backtest);
  command.add_option("--output", flags->output, "Write to this .csv, .tsv, .xlsx or .sqlite file")
      ->type_name("FILE");
  if (task == BatchOptions::Task::forecast) {
    command
        .add_option("--explain", flags->explanation,
                    "Write each period's cleaned value, fit, baseline and seasons to this file")
        ->type_name("FILE");
  }
  line.add_report(command);
  add_options(command, batch, BatchOption::Topic::method);
  line.add_threads(command);
  add_columns(command, batch.layout);
  add_options(command, batch, BatchOption::Topic::rows);
  add_options(command, batch, BatchOption::Topic::file);
  command.callback([&line, &batch, flags] {
    require_own_file("--report", line.report_file(),
                     {flags->data, flags->output, flags->explanation});
    require_own_file("--explain", flags->explanation, {flags->data, flags->output});
    line.perform(flags->data, [&](Report* report) {
      const std::unique_ptr<TableWriter> explanation =
          flags->explanation.empty() ? nullptr
                                     : create_table(flags->explanation, {.subject = "explanation"});
      batch.explanation = explanation.get();
      batch.report = report;
      return run_batch(flags->data, flags->output, batch, line.terminal);
    });
  });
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
                "backtest", "Score a method on the past of every series, beside seasonal naive",
                {"forecastle backtest sales.csv --horizon 6 --method theta --report test.html"}),
            BatchOptions::Task::backtest);
}

}  // namespace forecastle::frontends
