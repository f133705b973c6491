#include "frontends/cli/commands.hpp"

#include <fmt/format.h>

#include "base/files.hpp"
#include "base/numbers.hpp"
#include "base/text.hpp"
#include "forecastle/version.h"

namespace forecastle::frontends {

CommandLine::CommandLine(Terminal& output) : terminal(output) {
  app.require_subcommand(0, 1);
  app.set_version_flag("--version", std::string("forecastle ") + fc_version());
  app.footer(
      "Examples:\n"
      "  forecastle forecast sales.csv --horizon 12 --report sales.html\n"
      "  forecastle run plan.fc\n"
      "  forecastle forecast --help");
  add_model_commands(*this);
  add_batch_commands(*this);
  add_shell_commands(*this);
}

ExitStatus CommandLine::run(int argc, char** argv) {
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return ExitStatus::done;
  } catch (const CLI::ParseError& error) {
    const std::vector<CLI::App*> chosen = app.get_subcommands();
    if (chosen.empty() && argc > 1 &&
        is_one_of(std::filesystem::path(argv[1]).extension().string(), ".fc .ams .aimms"))
      throw UsageError(fmt::format("to run a model, use: forecastle run {}", argv[1]));
    throw UsageError(fmt::format("{}; see 'forecastle {}--help'", without_passwords(error.what()),
                                 chosen.empty() ? "" : chosen[0]->get_name() + " "));
  }
  if (!app.get_subcommands().empty()) return status;
  terminal.log(trim(app.help()));
  return ExitStatus::wrong_command_line;
}

CLI::App& CommandLine::add_command(const char* name, const char* help,
                                   std::initializer_list<const char*> examples) {
  std::string footer = "Examples:";
  for (const char* example : examples) footer += fmt::format("\n  {}", example);
  return *app.add_subcommand(name, help)->footer(footer);
}

void CommandLine::add_threads(CLI::App& command) {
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

void CommandLine::add_report(CLI::App& command) {
  CLI::Option* report =
      command.add_option("--report", report_file_, "Also write charts and tables to this one file")
          ->type_name("FILE.html")
          ->check(ending_in(".html .htm"));
  command.add_option("--title", report_title_, "That report's title (default: the file's name)")
      ->type_name("TEXT")
      ->needs(report);
}

// A run that fails before it has anything to show leaves an earlier report alone.
void CommandLine::perform(const std::filesystem::path& subject,
                          const std::function<bool(Report*)>& work) {
  std::shared_ptr<Report> report;
  if (!report_file_.empty()) {
    report = std::make_shared<Report>();
    report->title =
        report_title_.empty() ? title_for(without_passwords(subject.string())) : report_title_;
    terminal.on_diagnostic = [report](const Diagnostic& diagnostic) { report->add(diagnostic); };
  }
  const bool has_ended_well = work(report.get());
  status = has_ended_well ? ExitStatus::done : ExitStatus::fault;
  if (report && (has_ended_well || !report->tables.empty() || !report->sections.empty()))
    replace_file(report_file_, report->html());
}

CLI::Validator from_one_to(std::size_t most) {
  return {[most](const std::string& text) {
            const double value = parse_number(text).value_or(0);
            return is_whole(value) && value >= 1 && value <= static_cast<double>(most)
                       ? ""
                       : fmt::format("'{}' is not a whole number from 1 to {}", text, most);
          },
          ""};
}

CLI::Validator ending_in(const char* extensions) {
  return {[extensions](const std::string& path) {
            return is_one_of(std::filesystem::path(path).extension().string(), extensions)
                       ? ""
                       : fmt::format("'{}' ends in neither {}", path,
                                     fmt::join(split(extensions, ' '), " nor "));
          },
          ""};
}

}  // namespace forecastle::frontends
