#include "frontends/cli/commands.hpp"

#include <fmt/format.h>

#include "base/files.hpp"
#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle::frontends {

CommandLine::CommandLine(Terminal& output) : terminal(output) {
  add_model_commands(*this);
  add_batch_commands(*this);
  add_shell_commands(*this);
}

ExitStatus CommandLine::run(int argc, char** argv) {
  const Command program{"forecastle",
                        "Forecasts time series, and plans on the forecasts.",
                        {"forecastle forecast sales.csv --horizon 12 --report sales.html",
                         "forecastle run plan.fc", "forecastle forecast --help"}};
  const ParsedLine parsed = parse_command_line(program, commands, argc, argv);
  if (parsed.command != nullptr) parsed.command->run();
  if (parsed.usage.empty()) return status;
  terminal.log(base::trim(parsed.usage));
  return ExitStatus::wrong_command_line;
}

Command& CommandLine::add_command(const char* name, const char* help,
                                  std::vector<std::string> examples) {
  return commands.emplace_back(Command{name, help, std::move(examples)});
}

void CommandLine::add_threads(Command& command) {
  const auto set = [this](const std::string& text) {
    constexpr double most_threads = 4096;
    const double count = base::parse_number(text).value_or(0);
    if (!base::is_whole(count) || count < 1 || count > most_threads)
      throw base::UsageError(
          fmt::format("--threads: '{}' is not a whole number from 1 to {}", text, most_threads));
    threads_.emplace(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(count));
  };
  command.add({"--threads", "N", "Use at most this many threads (default: all cores)", set});
}

void CommandLine::add_report(Command& command) {
  command
      .add("--report", "FILE.html", report_file_, "Also write charts and tables to this HTML file")
      .check = ending_in(".html .htm");
  command
      .add("--title", "TEXT", report_title_, "The report's title (default: the input file's name)")
      .needs = "--report";
}

// A run that fails before it has anything to show does not overwrite an earlier report.
void CommandLine::perform(const std::filesystem::path& subject,
                          const std::function<bool(report::Report*)>& work) {
  std::shared_ptr<report::Report> report;
  if (!report_file_.empty()) {
    report = std::make_shared<report::Report>();
    report->title = report_title_.empty()
                        ? report::title_for(base::without_passwords(subject.string()))
                        : report_title_;
    terminal.on_diagnostic = [report](const Diagnostic& diagnostic) { report->add(diagnostic); };
  }
  const bool has_succeeded = work(report.get());
  status = has_succeeded ? ExitStatus::done : ExitStatus::fault;
  if (report && (has_succeeded || !report->tables.empty() || !report->sections.empty()))
    base::replace_file(report_file_, report->html());
}

Flag::Check ending_in(const char* extensions) {
  return [extensions](const std::string& path) {
    return base::is_one_of(std::filesystem::path(path).extension().string(), extensions)
               ? ""
               : fmt::format("'{}' ends in neither {}", path,
                             fmt::join(base::split(extensions, ' '), " nor "));
  };
}

}  // namespace forecastle::frontends
