// run, check, doc and lsp.
#include "frontends/cli/commands.hpp"
#include "frontends/cli/interrupts.hpp"
#include "frontends/lsp/server.hpp"
#include "optimise/solvers/solver.hpp"
#include "plugins/help.hpp"
#include "plugins/libraries.hpp"
#include "report/model_report.hpp"
#include "statements/session.hpp"

namespace forecastle::frontends {
namespace {

struct ModelFlags {
  std::string model;
  std::string procedure;
  std::vector<std::string> library_files;
  RunOptions run;

  void add_libraries(CLI::App& command) {
    command.add_option("--library", library_files, "Load a library of your own procedures")
        ->type_name("FILE.so")
        ->allow_extra_args(false);
  }

  [[nodiscard]] Libraries libraries() const {
    Libraries loaded;
    for (const std::string& file : library_files) loaded.load(file);
    return loaded;
  }
};

CLI::Validator number_up_to(double most, const char* wanted) {
  return {[most, wanted](const std::string& text) {
            const double value = parse_number(text).value_or(-1);
            return value >= 0 && value <= most ? "" : fmt::format("'{}' is not {}", text, wanted);
          },
          ""};
}

void run_model_file(CommandLine& line, ModelFlags& flags) {
  flags.run.solves.interrupt = catch_interrupts();
  flags.run.solves.owns_standard_output = true;

  const Libraries libraries = flags.libraries();
  line.perform(flags.model, [&](Report* report) {
    std::optional<ModelReport> observer;
    if (report != nullptr) {
      flags.run.observer = &observer.emplace(*report);
      report->about = flags.run.settings.empty()
                          ? "A run of the model"
                          : "A run of the model with " + join(flags.run.settings, ", ");
    }
    return Session(ModelText::from_file(flags.model), libraries.all(), line.terminal)
        .run(flags.run);
  });
}

void add_run(CommandLine& line, const std::shared_ptr<ModelFlags>& flags) {
  CLI::App& command =
      line.add_command("run", "Check a model, and run it",
                       {"forecastle run plan.fc --report plan.html",
                        "forecastle run plan.fc --set budget=11e6 --display total_cost"});
  RunOptions& options = flags->run;
  command.add_option("MODEL", flags->model, "A .fc or .ams file, or an .aimms project")->required();
  command
      .add_option("--procedure", options.procedures,
                  "Run this procedure in place of MainExecution; several run in turn")
      ->type_name("NAME")
      ->allow_extra_args(false);
  command
      .add_option("--set", options.settings,
                  "Give a scalar this value, whatever the model starts it at")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  command
      .add_option("--display", options.displays,
                  "Show an identifier after the run, in full precision")
      ->type_name("NAME")
      ->allow_extra_args(false);
  line.add_report(command);
  command.add_flag("--timings", options.shows_timings, "List the statements that took longest");
  line.add_threads(command);
  flags->add_libraries(command);
  command
      .add_option("--solver", options.solves.solver,
                  "cbc or highs; by default, what suits each program")
      ->type_name("NAME")
      ->check([](const std::string& name) {
        return solver_named(name) ? "" : fmt::format("'{}' is not auto, cbc or highs", name);
      });
  command
      .add_option("--time-limit", options.solves.time_limit,
                  "Stop each solve after this many seconds")
      ->type_name("S")
      ->check(number_up_to(infinity, "a number of seconds"));
  command
      .add_option("--gap", options.solves.relative_gap,
                  "Accept an integer solution this close to its bound; 0.01 is 1%")
      ->type_name("G")
      ->check(number_up_to(1, "a fraction from 0 to 1, such as 0.01 for 1%"));
  command
      .add_option("--write-problem", options.solves.problem_file,
                  "Write each program to this .mps or .lp file")
      ->type_name("FILE")
      ->check(ending_in(".mps .lp"));
  command.add_flag_callback(
      "--no-solve", [&options] { options.solves.solves = false; },
      "Generate each program, and do not solve it");
  command.callback([&line, flags] { run_model_file(line, *flags); });
}

void add_check(CommandLine& line, const std::shared_ptr<ModelFlags>& flags) {
  CLI::App& command = line.add_command("check", "Report a model's faults without running it",
                                       {"forecastle check plan.fc"});
  command.add_option("MODEL", flags->model, "A .fc or .ams file, or an .aimms project")->required();
  flags->add_libraries(command);
  command.callback([&line, flags] {
    const Libraries libraries = flags->libraries();
    const Session session(ModelText::from_file(flags->model), libraries.all(), line.terminal);
    session.report_refusals();
    line.status = session.is_sound() ? ExitStatus::done : ExitStatus::fault;
  });
}

void add_doc(CommandLine& line, const std::shared_ptr<ModelFlags>& flags) {
  CLI::App& command = line.add_command("doc", "List the library procedures, or explain one",
                                       {"forecastle doc", "forecastle doc HoltWinters"});
  command.add_option("PROCEDURE", flags->procedure, "With or without its prefix");
  flags->add_libraries(command);
  const CLI::Option* markdown =
      command.add_flag("--markdown")->description("Print the whole reference page");
  command.callback([&line, flags, markdown] {
    const Libraries libraries = flags->libraries();
    line.terminal.output(markdown->count() > 0 ? procedure_page(libraries.all())
                         : flags->procedure.empty()
                             ? procedure_index(libraries.all())
                             : procedure_help(libraries.all(), flags->procedure));
  });
}

void add_lsp(CommandLine& line) {
  CLI::App& command = line.add_command("lsp", "Serve an editor, by the Language Server Protocol",
                                       {"forecastle lsp"});
  command.add_flag("--stdio")->description("Use standard input and output, as it does in any case");
  command.callback([&line] { line.status = lsp::serve() ? ExitStatus::done : ExitStatus::fault; });
}

}  // namespace

void add_model_commands(CommandLine& line) {
  const auto flags = std::make_shared<ModelFlags>();
  add_run(line, flags);
  add_check(line, flags);
  add_doc(line, flags);
  add_lsp(line);
}

}  // namespace forecastle::frontends
