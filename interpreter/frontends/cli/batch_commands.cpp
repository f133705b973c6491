// forecast and backtest.
#include "base/numbers.hpp"
#include "frontends/batch/batch.hpp"
#include "frontends/cli/commands.hpp"

namespace forecastle::frontends {
namespace {

constexpr std::size_t most_periods = 1'000'000;

struct BatchFlags {
  std::filesystem::path data;
  std::filesystem::path output;
  std::string method = "auto";
  BatchOptions batch;
};

std::string percentage_fault(const std::string& text) {
  const double value = parse_number(text).value_or(0);
  return value >= 1 && value < 100
             ? ""
             : fmt::format("'{}' is not a percentage from 1 to below 100", text);
}

void add_layout(CLI::App& command, SeriesLayout& layout) {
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
  command
      .add_option_function<std::string>(
          "--period", [&layout](const std::string& unit) { layout.period = time_unit_named(unit); },
          "Sum transactions into these periods")
      ->type_name("UNIT")
      ->transform(
          CLI::IsMember({"year", "quarter", "month", "week", "day", "hour"}, CLI::ignore_case));
  command
      .add_option("--absent", layout.absent,
                  "The value of a period without a row (default: missing)")
      ->type_name("0");
  for (const TableOption& option : table_options) {
    std::string flag = "--" + std::string(option.name);
    std::ranges::replace(flag, '_', '-');
    command.add_option(flag, layout.table.*option.member, std::string(option.help))
        ->check([&option](const std::string& text) { return option.fault_in(text); });
  }
}

void add_method(CLI::App& command, BatchFlags& flags) {
  BatchOptions& batch = flags.batch;
  command
      .add_option("--season", batch.season,
                  "Periods in a season; 1 for none (default: by the dates)")
      ->type_name("M")
      ->check(from_one_to(most_periods));
  command.add_option("--method", flags.method, "Default: auto")
      ->type_name("NAME")
      ->transform(CLI::IsMember(std::vector<std::string>(method_names.begin(), method_names.end()),
                                CLI::ignore_case));
  command.add_option("--level", batch.levels, "The intervals' confidence in percent (default: 95)")
      ->type_name("80,95")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(percentage_fault);
  command.add_flag("--skip-leading-zeros", batch.method.skips_leading_zeros,
                   "Start each series at its first value other than 0");
  command.add_flag("--allow-negative", batch.method.allows_negative,
                   "Let auto go below 0 where the history does not");
  command
      .add_option("--model", batch.method.ets.model,
                  "For ets: a model such as MAdM, with Z for a free choice")
      ->type_name("ETS");
  command.add_flag("--thorough", batch.method.ets.thorough,
                   "For ets: estimate all start values, and search harder");
}

void add_batch(CommandLine& line, CLI::App& command, BatchOptions::Task task) {
  const auto flags = std::make_shared<BatchFlags>();
  BatchOptions& batch = flags->batch;
  batch.task = task;
  command
      .add_option("DATA", flags->data, "Delimited text, an .xlsx workbook or an SQLite database")
      ->required();
  command.add_option("--horizon", batch.horizon, "How many periods to forecast")
      ->type_name("H")
      ->required()
      ->check(from_one_to(most_periods));
  if (task == BatchOptions::Task::backtest)
    command
        .add_option("--windows", batch.windows, "How many origins, a horizon apart (default: 3)")
        ->type_name("K")
        ->check(from_one_to(most_periods));
  command.add_option("--output", flags->output, "Write to this .csv, .tsv, .xlsx or .sqlite file")
      ->type_name("FILE");
  line.add_report(command);
  add_method(command, *flags);
  line.add_threads(command);
  add_layout(command, batch.layout);
  command.callback([&line, &command, &batch, flags] {
    batch.method.method =
        static_cast<Method>(std::ranges::find(method_names, flags->method) - method_names.begin());
    if (batch.method.method != Method::ets &&
        (command.count("--model") > 0 || batch.method.ets.thorough))
      throw UsageError("--model and --thorough need --method ets");
    for (const std::filesystem::path& other : {flags->data, flags->output}) {
      if (!other.empty() && !line.report_file().empty() &&
          std::filesystem::weakly_canonical(std::filesystem::absolute(other)) ==
              std::filesystem::weakly_canonical(std::filesystem::absolute(line.report_file())))
        throw UsageError("--report names a file that has another role already");
    }
    line.perform(flags->data, [&](Report* report) {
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
