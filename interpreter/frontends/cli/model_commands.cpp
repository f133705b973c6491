// The subcommands that work on a model: run, check, doc and lsp.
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
  bool prints_markdown = false;
  statements::RunOptions run;

  void add_model(Command& command) {
    command.add("MODEL", "TEXT", model, "A .fc or .ams file, or an .aimms project").is_required =
        true;
  }

  void add_libraries(Command& command) {
    command.add("--library", "FILE.so", library_files, "Load a library of your own procedures");
  }

  [[nodiscard]] plugins::Libraries libraries() const {
    plugins::Libraries loaded;
    for (const std::string& file : library_files) loaded.load(file);
    return loaded;
  }
};

/// Completes `flag` so that it sets `target` to a number from 0 to `most`. `wanted` describes such
/// a number in the error message.
Flag number_flag(Flag flag, std::optional<double>& target, double most, const char* wanted) {
  flag.set = [&target](const std::string& text) { target = base::parse_number(text); };
  flag.check = [most, wanted](const std::string& text) {
    const double value = base::parse_number(text).value_or(-1);
    return value >= 0 && value <= most ? "" : fmt::format("'{}' is not {}", text, wanted);
  };
  return flag;
}

void run_model_file(CommandLine& line, ModelFlags& flags) {
  flags.run.solves.interrupt = catch_interrupts();
  flags.run.solves.owns_standard_output = true;

  const plugins::Libraries libraries = flags.libraries();
  line.perform(flags.model, [&](report::Report* report) {
    std::optional<report::ModelReport> observer;
    if (report != nullptr) {
      flags.run.observer = &observer.emplace(*report);
      report->about = flags.run.settings.empty()
                          ? "A run of the model"
                          : "A run of the model with " + base::join(flags.run.settings, ", ");
    }
    return statements::Session(language::ModelText::from_file(flags.model), libraries.all(),
                               line.terminal)
        .run(flags.run);
  });
}

void add_solver_flags(Command& command, statements::SolveSettings& solves) {
  command
      .add("--solver", "NAME", solves.solver, "Use cbc or highs (default: chosen for each program)")
      .check = [](const std::string& name) {
    return optimise::solver_named(name) ? "" : fmt::format("'{}' is not auto, cbc or highs", name);
  };
  command.add(number_flag({"--time-limit", "S", "Stop each solve after this many seconds"},
                          solves.time_limit, base::infinity, "a number of seconds"));
  command.add(
      number_flag({"--gap", "G",
                   "Accept an integer solution within this relative gap of its bound; 0.01 is 1%"},
                  solves.relative_gap, 1, "a fraction from 0 to 1, such as 0.01 for 1%"));
  command
      .add("--write-problem", "FILE", solves.problem_file,
           "Write each program to this .mps or .lp file")
      .check = ending_in(".mps .lp");
  command.add({"--no-solve", "", "Generate each program, but do not solve it",
               [&solves](const std::string& /*value*/) { solves.solves = false; }});
}

void add_run(CommandLine& line, const std::shared_ptr<ModelFlags>& flags) {
  Command& command =
      line.add_command("run", "Check a model, and run it",
                       {"forecastle run plan.fc --report plan.html",
                        "forecastle run plan.fc --set budget=11e6 --display total_cost"});
  statements::RunOptions& options = flags->run;
  flags->add_model(command);
  command.add("--procedure", "NAME", options.procedures,
              "Run this procedure instead of MainExecution; repeat it to run several in turn");
  command.add("--set", "NAME=VALUE", options.settings,
              "Give a scalar this value instead of the model's initial one");
  command.add("--display", "NAME", options.displays,
              "Show an identifier after the run, in full precision");
  line.add_report(command);
  command.add_switch("--timings", options.shows_timings, "List the statements that took longest");
  line.add_threads(command);
  flags->add_libraries(command);
  add_solver_flags(command, options.solves);
  command.run = [&line, flags] { run_model_file(line, *flags); };
}

void add_check(CommandLine& line, const std::shared_ptr<ModelFlags>& flags) {
  Command& command = line.add_command("check", "Report a model's errors without running it",
                                      {"forecastle check plan.fc"});
  flags->add_model(command);
  flags->add_libraries(command);
  command.run = [&line, flags] {
    const plugins::Libraries libraries = flags->libraries();
    const statements::Session session(language::ModelText::from_file(flags->model), libraries.all(),
                                      line.terminal);
    session.report_refusals();
    line.status = session.is_sound() ? ExitStatus::done : ExitStatus::fault;
  };
}

void add_doc(CommandLine& line, const std::shared_ptr<ModelFlags>& flags) {
  Command& command = line.add_command("doc", "List the library procedures, or explain one",
                                      {"forecastle doc", "forecastle doc HoltWinters"});
  command.add("PROCEDURE", "TEXT", flags->procedure,
              "The procedure's name, with or without its prefix");
  flags->add_libraries(command);
  command.add_switch("--markdown", flags->prints_markdown, "Print the whole reference page");
  command.run = [&line, flags] {
    const plugins::Libraries libraries = flags->libraries();
    line.terminal.output(flags->prints_markdown ? plugins::procedure_page(libraries.all())
                         : flags->procedure.empty()
                             ? plugins::procedure_index(libraries.all())
                             : plugins::procedure_help(libraries.all(), flags->procedure));
  };
}

void add_lsp(CommandLine& line) {
  Command& command =
      line.add_command("lsp", "Run the language server for an editor", {"forecastle lsp"});
  command.add({"--stdio", "",
               "Has no effect, because the server always uses standard input and output",
               [](const std::string& /*value*/) {}});
  command.run = [&line] { line.status = lsp::serve() ? ExitStatus::done : ExitStatus::fault; };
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
