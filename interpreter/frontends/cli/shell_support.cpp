// Completion scripts and the manual page, generated from the descriptions of the flags.
#include <algorithm>

#include "base/text.hpp"
#include "forecastle/version.h"
#include "frontends/cli/commands.hpp"

namespace forecastle::frontends {
namespace {

/// The words that a flag's value is limited to, with spaces between them.
std::string choices_of(const Flag& flag) {
  const std::string& type = flag.placeholder;
  const std::size_t open = type.find('{');
  std::string words =
      open == std::string::npos ? "" : type.substr(open + 1, type.find('}') - open - 1);
  std::ranges::replace(words, ',', ' ');
  return words;
}

/// Where the script offers no word, the shell offers file names.
std::string bash_completion(const std::deque<Command>& commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += command.name + " ";
    std::string flags = "--help";
    for (const Flag& flag : command.flags) {
      if (!flag.is_positional()) flags += " " + flag.name;
      if (!choices_of(flag).empty())
        cases += fmt::format("    {}:{}:*) words='{}' ;;\n", command.name,
                             flag.is_positional() ? command.name : flag.name, choices_of(flag));
    }
    cases += fmt::format("    {}:*:-*) words='{}' ;;\n", command.name, flags);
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

std::string fish_completion(const std::deque<Command>& commands) {
  std::string text;
  for (const Command& command : commands) {
    text += fmt::format("complete -c forecastle -f -n __fish_use_subcommand -a {} -d {}\n",
                        command.name, base::quote(command.help));
    const std::string start =
        fmt::format("complete -c forecastle -n '__fish_seen_subcommand_from {}'", command.name);
    text += start + " -l help -d 'Print this help message and exit'\n";
    for (const Flag& flag : command.flags) {
      const std::string choices = choices_of(flag);
      if (flag.is_positional() && choices.empty()) continue;
      text += fmt::format("{}{}{} -d {}\n", start,
                          flag.is_positional() ? "" : " -l " + flag.name.substr(2),
                          !choices.empty()           ? " -x -a " + base::quote(choices)
                          : flag.placeholder.empty() ? ""
                                                     : " -r",
                          base::quote(flag.help));
    }
  }
  return text;
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : std::string(1, c);
  return escaped;
}

std::string manual_page(const std::deque<Command>& commands) {
  std::string text =
      std::string(".TH FORECASTLE 1 \"\" \"forecastle ") + fc_version() +
      "\"\n.SH NAME\nforecastle \\- forecast time series, and plan on the forecasts\n"
      ".SH SYNOPSIS\n.B forecastle\n.I COMMAND\n.RI [ OPTION ]...\n"
      ".SH DESCRIPTION\nResults go to standard output, and everything else to standard error.\n"
      ".SH COMMANDS\n";
  for (const Command& command : commands) {
    text += fmt::format(".SS {}\n{}.\n", command.name, roff(command.help));
    for (const Flag& flag : command.flags) {
      const bool shows_placeholder = !flag.is_positional() || !choices_of(flag).empty();
      text += fmt::format(".TP\n\\fB{}\\fR {}\n{}.\n", roff(flag.name),
                          roff(shows_placeholder ? flag.placeholder : ""), roff(flag.help));
    }
    text += fmt::format(".PP\n.nf\n{}\n.fi\n", roff(command.examples_text()));
  }
  return text +
         ".SH EXIT STATUS\n0 on success, 1 for an error in the model or the data, and 2 for a "
         "wrong "
         "command line.\n"
         ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nIf it is set and not empty, messages have no colour.\n"
         ".TP\n.B FORECASTLE_HIGHS\nThe path of libhighs.so.\n"
         ".SH SEE ALSO\nThe manual is in share/doc/forecastle/docs, under the prefix that this is "
         "installed in.\n";
}

}  // namespace

void add_shell_commands(CommandLine& line) {
  Command& completion =
      line.add_command("completion", "Print a script that lets a shell complete this command",
                       {"source <(forecastle completion bash)"});
  const auto shell = std::make_shared<std::string>();
  Flag& flag = completion.add("SHELL", "NAME:{bash,zsh,fish}", *shell, "The shell to write it for");
  flag.is_required = true;
  flag.check = [](const std::string& name) {
    return name == "bash" || name == "zsh" || name == "fish"
               ? ""
               : fmt::format("'{}' is not bash, zsh or fish", name);
  };
  completion.run = [&line, shell] {
    if (*shell == "zsh")
      line.terminal.output("autoload -Uz compinit bashcompinit && compinit && bashcompinit\n");
    line.terminal.output(*shell == "fish" ? fish_completion(line.commands)
                                          : bash_completion(line.commands));
  };
  line.add_command("man", "Print the manual page", {"forecastle man | man -l -"}).run = [&line] {
    line.terminal.output(manual_page(line.commands));
  };
}

}  // namespace forecastle::frontends
