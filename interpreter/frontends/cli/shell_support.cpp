// Completion scripts and the manual page, made from the flags themselves.
#include "base/text.hpp"
#include "forecastle/version.h"
#include "frontends/cli/commands.hpp"

namespace forecastle::frontends {
namespace {

std::vector<const CLI::App*> commands_of(const CLI::App& app) { return app.get_subcommands({}); }

/// The words that an option is limited to, with spaces between them.
std::string choices_of(const CLI::Option& option) {
  const std::string type = option.get_type_name();
  const std::size_t open = type.find('{');
  std::string words =
      open == std::string::npos ? "" : type.substr(open + 1, type.find('}') - open - 1);
  std::ranges::replace(words, ',', ' ');
  return words;
}

/// Where it offers nothing, the shell offers files.
std::string bash_completion(const CLI::App& app) {
  std::string names;
  std::string cases;
  for (const CLI::App* command : commands_of(app)) {
    names += command->get_name() + " ";
    std::string flags;
    for (const CLI::Option* option : command->get_options()) {
      if (option->nonpositional()) flags += " " + option->get_name();
      if (!choices_of(*option).empty())
        cases += fmt::format("    {0}:{1}:*) words='{2}' ;;\n", command->get_name(),
                             option->nonpositional() ? option->get_name() : command->get_name(),
                             choices_of(*option));
    }
    cases += fmt::format("    {}:*:-*) words='{}' ;;\n", command->get_name(), trim(flags));
  }
  return fmt::format(
      "_forecastle() {{\n"
      "  local word=${{COMP_WORDS[COMP_CWORD]}} words=\n"
      "  case ${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}}:$word in\n{}  esac\n"
      "  if ((COMP_CWORD == 1)); then words='{}--help --version'; fi\n"
      "  COMPREPLY=($(compgen -W \"$words\" -- \"$word\"))\n"
      "}}\n"
      "complete -o default -F _forecastle forecastle\n",
      cases, names);
}

std::string fish_completion(const CLI::App& app) {
  std::string text;
  for (const CLI::App* command : commands_of(app)) {
    text += fmt::format("complete -c forecastle -f -n __fish_use_subcommand -a {} -d {}\n",
                        command->get_name(), quote(command->get_description()));
    for (const CLI::Option* option : command->get_options()) {
      if (!option->nonpositional() && choices_of(*option).empty()) continue;
      text += fmt::format("complete -c forecastle -n '__fish_seen_subcommand_from {}'{}{} -d {}\n",
                          command->get_name(),
                          option->nonpositional() ? " -l " + option->get_lnames().front() : "",
                          !choices_of(*option).empty() ? " -x -a " + quote(choices_of(*option))
                          : option->get_items_expected_min() > 0 ? " -r"
                                                                 : "",
                          quote(option->get_description()));
    }
  }
  return text;
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : std::string(1, c);
  return escaped;
}

std::string manual_page(const CLI::App& app) {
  std::string text =
      std::string(".TH FORECASTLE 1 \"\" \"forecastle ") + fc_version() +
      "\"\n.SH NAME\nforecastle \\- forecast time series, and plan on the forecasts\n"
      ".SH SYNOPSIS\n.B forecastle\n.I COMMAND\n.RI [ OPTION ]...\n"
      ".SH DESCRIPTION\nResults go to standard output, and all else to standard error.\n"
      ".SH COMMANDS\n";
  for (const CLI::App* command : commands_of(app)) {
    text += fmt::format(".SS {}\n{}.\n", command->get_name(), roff(command->get_description()));
    for (const CLI::Option* option : command->get_options()) {
      if (option == command->get_help_ptr()) continue;
      const std::string type =
          option->nonpositional() || !choices_of(*option).empty() ? option->get_type_name() : "";
      text += fmt::format(".TP\n\\fB{}\\fR {}\n{}.\n", roff(option->get_name()), roff(type),
                          roff(option->get_description()));
    }
    text += fmt::format(".PP\n.nf\n{}\n.fi\n", roff(command->get_footer()));
  }
  return text +
         ".SH EXIT STATUS\n0 when done, 1 for a fault in the model or the data, and 2 for a wrong "
         "command line.\n"
         ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nUnless it is empty, messages have no colour.\n"
         ".TP\n.B FORECASTLE_HIGHS\nThe path of libhighs.so.\n"
         ".SH SEE ALSO\nThe manual is in share/doc/forecastle/docs, under the prefix that this is "
         "installed in.\n";
}

}  // namespace

void add_shell_commands(CommandLine& line) {
  CLI::App& completion =
      line.add_command("completion", "Print a script that lets a shell complete this command",
                       {"source <(forecastle completion bash)"});
  const CLI::Option* shell = completion.add_option("SHELL")
                                 ->description("The shell that it is for")
                                 ->required()
                                 ->type_name("NAME")
                                 ->check(CLI::IsMember({"bash", "zsh", "fish"}));
  completion.callback([&line, shell] {
    const auto name = shell->as<std::string>();
    if (name == "zsh")
      line.terminal.output("autoload -Uz compinit bashcompinit && compinit && bashcompinit\n");
    line.terminal.output(name == "fish" ? fish_completion(line.app) : bash_completion(line.app));
  });
  line.add_command("man", "Print the manual page", {"forecastle man | man -l -"}).callback([&line] {
    line.terminal.output(manual_page(line.app));
  });
}

}  // namespace forecastle::frontends
