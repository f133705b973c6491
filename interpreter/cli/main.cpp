// The command `forecastle`.
#include <oneapi/tbb/global_control.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/terminal.hpp"
#include "execute/reference.hpp"
#include "execute/session.hpp"

namespace forecastle {
namespace {

enum ExitStatus : std::uint8_t { done = 0, fault = 1, wrong_command_line = 2 };

class CommandLine {
 public:
  explicit CommandLine(Terminal& terminal) : terminal_(terminal) {
    app_.require_subcommand(1);
    app_.set_version_flag("--version", "forecastle " FORECASTLE_VERSION);
    add_run();
    add_check();
    add_doc();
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
  void add_run() {
    constexpr std::size_t most_threads = 4096;
    CLI::App* command = app_.add_subcommand("run", "Check a model, and run it");
    command->add_option("MODEL", model_, "A .fc or .ams file")->required();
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
    command->add_option("--threads", threads_, "Use at most this many threads (default: all cores)")
        ->type_name("N")
        ->check(CLI::Range(std::size_t{1}, most_threads).description(""));
    command->callback([this] {
      std::optional<tbb::global_control> limit;
      if (threads_ > 0) limit.emplace(tbb::global_control::max_allowed_parallelism, threads_);
      if (!procedure_.empty()) options_.procedure = procedure_;
      status_ =
          Session(ModelText::from_file(model_), libraries_, terminal_).run(options_) ? done : fault;
    });
  }

  void add_check() {
    CLI::App* command = app_.add_subcommand("check", "Report a model's faults without running it");
    command->add_option("MODEL", model_, "A .fc or .ams file")->required();
    command->callback([this] {
      const Session session(ModelText::from_file(model_), libraries_, terminal_);
      session.report_refusals();
      status_ = session.is_sound() ? done : fault;
    });
  }

  void add_doc() {
    CLI::App* command = app_.add_subcommand("doc", "List the library procedures, or explain one");
    command->add_option("PROCEDURE", procedure_, "With or without its prefix");
    const CLI::Option* markdown =
        command->add_flag("--markdown")->description("Print the whole reference page");
    command->callback([this, markdown] {
      if (markdown->count() > 0) return terminal_.output(procedure_page(libraries_));
      terminal_.output(procedure_.empty() ? procedure_index(libraries_)
                                          : procedure_help(libraries_, procedure_));
    });
  }

  Terminal& terminal_;
  CLI::App app_{"Forecasts time series, and plans on the forecasts.", "forecastle"};
  std::vector<const fc_library*> libraries_{fc_forecasting_library()};
  std::string model_;
  std::string procedure_;
  std::size_t threads_ = 0;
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
    terminal.diagnose(
        {.place = error.place.value_or(Place()), .message = error.what(), .hint = error.hint});
  } catch (const std::bad_alloc&) {
    terminal.diagnose({.message = "there is not enough memory"});
  } catch (const std::exception& error) {
    terminal.diagnose({.message = error.what()});
  }
  return fault;
}
