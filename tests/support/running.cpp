#include "support/running.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "plugins/libraries.hpp"
#include "support/files.hpp"

namespace forecastle::testing {
namespace {

class Recorder : public base::Console {
 public:
  void output(std::string_view text) override { run.output += text; }
  void log(std::string_view line) override { run.log += std::string(line) + "\n"; }
  void diagnose(const Diagnostic& diagnostic) override { run.diagnostics.push_back(diagnostic); }

  ModelRun run;
};

}  // namespace

std::string ModelRun::messages() const {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += to_text(diagnostic);
  return text;
}

double ModelRun::scalar(const std::string& name) const {
  const std::string lines = "\n" + output;
  const std::size_t at = lines.rfind("\n" + name + " := ");
  if (at == std::string::npos)
    throw std::runtime_error("no " + name + " in:\n" + output + messages());
  return std::stod(lines.substr(at + name.size() + 5));
}

ModelRun run_model(std::string text, const std::filesystem::path& folder,
                   const statements::RunOptions& options) {
  Recorder recorder;
  const plugins::Libraries libraries;
  recorder.run.succeeded =
      statements::Session({"model.fc", std::move(text), folder}, libraries.all(), recorder)
          .run(options);
  return recorder.run;
}

CommandRun run_program(std::vector<std::string> arguments) {
  const TemporaryFolder folder;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, folder.write("output", "").c_str(),
                                   O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, folder.write("errors", "").c_str(),
                                   O_WRONLY, 0);
  std::vector<char*> pointers(arguments.size() + 1);
  for (std::size_t k = 0; k < arguments.size(); ++k) pointers[k] = arguments[k].data();
  pid_t process = 0;
  const int failure =
      posix_spawnp(&process, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::runtime_error("cannot start " + arguments[0]);
  int status = 0;
  waitpid(process, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), folder.read("output"),
          folder.read("errors")};
}

CommandRun run_command(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), FORECASTLE_COMMAND);
  return run_program(std::move(arguments));
}

}  // namespace forecastle::testing
