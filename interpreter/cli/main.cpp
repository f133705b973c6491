// The command `forecastle`.
#include <oneapi/tbb/global_control.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "batch/batch.hpp"
#include "cli/interrupts.hpp"
#include "cli/terminal.hpp"
#include "execute/libraries.hpp"
#include "execute/reference.hpp"
#include "execute/session.hpp"

namespace forecastle {
namespace {

enum ExitStatus : std::uint8_t { done = 0, fault = 1, wrong_command_line = 2 };

constexpr std::size_t most_periods = 1'000'000;

CLI::Validator from_one_to(std::size_t most) {
  return {[most](const std::string& text) {
            const double value = parse_number(text).value_or(0);
            return is_whole(value) && value >= 1 && value <= static_cast<double>(most)
                       ? ""
                       : fmt::format("'{}' is not a whole number from 1 to {}", text, most);
          },
          ""};
}

std::string percentage_fault(const std::string& text) {
  const double value = parse_number(text).value_or(0);
  return value >= 1 && value < 100
             ? ""
             : fmt::format("'{}' is not a percentage from 1 to below 100", text);
}

std::string problem_file_fault(const std::string& path) {
  return is_one_of(std::filesystem::path(path).extension().string(), ".mps .lp")
             ? ""
             : fmt::format("'{}' ends in neither .mps nor .lp", path);
}

class CommandLine {
 public:
  explicit CommandLine(Terminal& terminal) : terminal_(terminal) {
    app_.require_subcommand(1);
    app_.set_version_flag("--version", "forecastle " FORECASTLE_VERSION);
    add_run();
    add_check();
    add_doc();
    add_batch("forecast", "Forecast every series of a table", BatchOptions::Task::forecast);
    add_batch("backtest", "Score a method on the past of every series, beside seasonal naive",
              BatchOptions::Task::backtest)
        ->add_option("--windows", batch_.windows, "How many origins, a horizon apart (default: 3)")
        ->type_name("K")
        ->check(from_one_to(most_periods));
  }

  ExitStatus run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      app_.exit(request);
    } catch (const CLI::ParseError& error) {
      throw UsageError(fmt::format("{}; see 'forecastle --help'", error.what()));
    }
    return status_;
  }

 private:
  void add_threads(CLI::App& command) {
    constexpr std::size_t most_threads = 4096;
    command
        .add_option_function<std::size_t>(
            "--threads",
            [this](std::size_t count) {
              threads_.emplace(tbb::global_control::max_allowed_parallelism, count);
            },
            "Use at most this many threads (default: all cores)")
        ->type_name("N")
        ->check(from_one_to(most_threads));
  }

  void add_libraries(CLI::App& command) {
    command
        .add_option_function<std::vector<std::string>>(
            "--library",
            [this](const std::vector<std::string>& files) {
              for (const std::string& file : files) libraries_.load(file);
            },
            "Load a library of your own procedures")
        ->type_name("FILE.so")
        ->allow_extra_args(false);
  }

  void add_layout(CLI::App& command) {
    SeriesLayout& layout = batch_.layout;
    layout.table.caller = Caller::command;
    CLI::App& group =
        *command.add_option_group("Reading DATA", "Each is found from the file unless given");
    group.add_option("--id", layout.columns.keys, "A column of keys; give it once for each")
        ->type_name("COL")
        ->allow_extra_args(false);
    group.add_option("--time", layout.columns.time, "The column of dates or period numbers")
        ->type_name("COL");
    CLI::Option* value =
        group.add_option("--value", layout.columns.value, "The column to forecast")
            ->type_name("COL");
    group.add_flag("--wide", layout.columns.is_wide, "Each column of numbers is a series")
        ->excludes(value);
    group
        .add_option_function<std::string>(
            "--period",
            [&layout](const std::string& unit) { layout.period = time_unit_named(unit); },
            "Sum transactions into these periods")
        ->type_name("")
        ->transform(
            CLI::IsMember({"year", "quarter", "month", "week", "day", "hour"}, CLI::ignore_case));
    group
        .add_option("--absent", layout.absent,
                    "The value of a period without a row (default: missing)")
        ->type_name("0");
    for (const TableOption& option : table_options) {
      std::string flag = "--" + std::string(option.name);
      std::ranges::replace(flag, '_', '-');
      group.add_option(flag, layout.table.*option.member, std::string(option.help))
          ->check([&option](const std::string& text) { return option.objection(text); });
    }
  }

  CLI::App* add_batch(const char* name, const char* help, BatchOptions::Task task) {
    const std::vector<std::string> methods(method_names.begin(), method_names.end());
    CLI::App* command = app_.add_subcommand(name, help);
    command->add_option("DATA", data_, "Delimited text, an .xlsx workbook or an SQLite database")
        ->required();
    command->add_option("--horizon", batch_.horizon, "How many periods to forecast")
        ->type_name("H")
        ->required()
        ->check(from_one_to(most_periods));
    command
        ->add_option("--season", batch_.season,
                     "Periods in a season; 1 for none (default: by the dates)")
        ->type_name("M")
        ->check(from_one_to(most_periods));
    command->add_option("--method", method_, "Default: auto")
        ->type_name("")
        ->transform(CLI::IsMember(methods, CLI::ignore_case));
    command
        ->add_option("--level", batch_.levels, "The intervals' confidence in percent (default: 95)")
        ->type_name("80,95")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->check(percentage_fault);
    add_layout(*command);
    command->add_flag("--skip-leading-zeros", batch_.method.skips_leading_zeros,
                      "Start each series at its first value other than 0");
    command->add_flag("--allow-negative", batch_.method.allows_negative,
                      "Let auto go below 0 where the history does not");
    const CLI::Option* model =
        command
            ->add_option("--model", batch_.method.ets.model,
                         "For ets: a model such as MAdM, with Z for a free choice")
            ->type_name("ETS");
    command->add_flag("--thorough", batch_.method.ets.thorough,
                      "For ets: estimate all start values, and search harder");
    command->add_option("--output", output_, "Write to this .csv, .tsv, .xlsx or .sqlite file")
        ->type_name("FILE");
    add_threads(*command);
    command->callback([this, task, model] {
      batch_.task = task;
      batch_.method.method =
          static_cast<Method>(std::ranges::find(method_names, method_) - method_names.begin());
      if (batch_.method.method != Method::ets && (model->count() > 0 || batch_.method.ets.thorough))
        throw UsageError("--model and --thorough need --method ets");
      status_ = run_batch(data_, output_, batch_, terminal_) ? done : fault;
    });
    return command;
  }

  void add_run() {
    CLI::App* command = app_.add_subcommand("run", "Check a model, and run it");
    command->add_option("MODEL", model_, "A .fc or .ams file")->required();
    add_libraries(*command);
    command->add_option("--procedure", procedure_, "Run this procedure in place of MainExecution")
        ->type_name("NAME");
    command
        ->add_option("--set", options_.settings,
                     "Give a scalar this value, whatever the model starts it at")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    command
        ->add_option("--display", options_.displays,
                     "Show an identifier after the run, in full precision")
        ->type_name("NAME")
        ->allow_extra_args(false);
    add_threads(*command);
    command->add_option("--solver", options_.solves.solver, "Default: cbc")
        ->type_name("")
        ->transform(CLI::IsMember({"cbc", "highs"}, CLI::ignore_case));
    command
        ->add_option("--write-problem", options_.solves.problem_file,
                     "Write each program to this .mps or .lp file")
        ->type_name("FILE")
        ->check(problem_file_fault);
    command->add_flag_callback(
        "--no-solve", [this] { options_.solves.solves = false; },
        "Generate each program, and do not solve it");
    command->callback([this] {
      options_.solves.interrupt = catch_interrupts();
      if (!procedure_.empty()) options_.procedure = procedure_;
      status_ = Session(ModelText::from_file(model_), libraries_.all(), terminal_).run(options_)
                    ? done
                    : fault;
    });
  }

  void add_check() {
    CLI::App* command = app_.add_subcommand("check", "Report a model's faults without running it");
    command->add_option("MODEL", model_, "A .fc or .ams file")->required();
    add_libraries(*command);
    command->callback([this] {
      const Session session(ModelText::from_file(model_), libraries_.all(), terminal_);
      session.report_refusals();
      status_ = session.is_sound() ? done : fault;
    });
  }

  void add_doc() {
    CLI::App* command = app_.add_subcommand("doc", "List the library procedures, or explain one");
    command->add_option("PROCEDURE", procedure_, "With or without its prefix");
    add_libraries(*command);
    const CLI::Option* markdown =
        command->add_flag("--markdown")->description("Print the whole reference page");
    command->callback([this, markdown] {
      if (markdown->count() > 0) return terminal_.output(procedure_page(libraries_.all()));
      terminal_.output(procedure_.empty() ? procedure_index(libraries_.all())
                                          : procedure_help(libraries_.all(), procedure_));
    });
  }

  Terminal& terminal_;
  CLI::App app_{"Forecasts time series, and plans on the forecasts.", "forecastle"};
  Libraries libraries_;
  std::string model_;
  std::filesystem::path data_;
  std::filesystem::path output_;
  std::string procedure_;
  std::string method_ = "auto";
  std::optional<tbb::global_control> threads_;
  BatchOptions batch_;
  RunOptions options_;
  ExitStatus status_ = done;
};

}  // namespace
}  // namespace forecastle

int main(int argc, char** argv) {
  using namespace forecastle;
  Terminal terminal;
  try {
    const ExitStatus status = CommandLine(terminal).run(argc, argv);
    if (!terminal.flush()) throw Fault({}, "cannot write to standard output");
    return status;
  } catch (const UsageError& error) {
    terminal.diagnose({.message = error.what()});
    return wrong_command_line;
  } catch (const Fault& error) {
    terminal.diagnose(diagnostic_of(error));
  } catch (const std::bad_alloc&) {
    terminal.diagnose({.message = "there is not enough memory"});
  } catch (const std::exception& error) {
    terminal.diagnose({.message = error.what()});
  }
  return fault;
}
