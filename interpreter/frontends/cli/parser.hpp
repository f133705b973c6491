// Describes subcommands and their flags as plain data, and parses a command line against them. Only
// parser.cpp includes CLI11, whose headers are slow to compile.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <vector>

namespace forecastle::frontends {

/// A flag such as --horizon, or a positional argument such as DATA.
struct Flag {
  /// What happens when a flag is given more than once.
  enum class Repeats : std::uint8_t {
    refused,
    each,    ///< `set` is called for each value.
    joined,  ///< `set` is called once, with commas between the values.
  };
  /// Returns what is wrong with a value, or an empty string.
  using Check = std::function<std::string(const std::string&)>;

  std::string name;
  /// The value's name in the help, which may list its choices, as in "NAME:{a,b}". It is empty for
  /// a switch, which takes no value.
  std::string placeholder;
  std::string help;
  /// Receives the value, or "1" for a switch. It may throw UsageError.
  std::function<void(const std::string&)> set;
  Check check;
  Repeats repeats = Repeats::refused;
  bool is_required = false;
  std::string needs;                  ///< An earlier flag that must be given with this one.
  std::vector<std::string> excludes;  ///< Earlier flags that must not be given with this one.
  std::string heading;  ///< Starts a section of the help, for this flag and those after it.

  [[nodiscard]] bool is_positional() const { return !name.starts_with('-'); }
};

struct Command {
  std::string name;
  std::string help;
  std::vector<std::string> examples;  ///< Whole command lines, for the help and the manual page.
  std::deque<Flag> flags;
  std::function<void()> run;

  Flag& add(Flag flag) { return flags.emplace_back(std::move(flag)); }
  /// Adds a flag whose value is assigned to `target`, which is a string or a path.
  template <class Text>
  Flag& add(const char* flag, const char* placeholder, Text& target, const char* text) {
    return add({flag, placeholder, text, [&target](const std::string& value) { target = value; }});
  }
  /// Adds a flag that may be repeated, and whose values are appended to `target`.
  Flag& add(const char* flag, const char* placeholder, std::vector<std::string>& target,
            const char* text);
  Flag& add_switch(const char* flag, bool& target, const char* text);

  [[nodiscard]] std::string examples_text() const;
};

struct ParsedLine {
  const Command* command = nullptr;  ///< The command to run, if the line names one.
  /// The program's help, if the line names no command and asks for neither --help nor --version.
  std::string usage;
};

/// Sets the flags that the command line gives, or prints the help or the version if it asks for
/// them. `program` holds the program's own name, help and examples. Throws UsageError.
[[nodiscard]] ParsedLine parse_command_line(const Command& program,
                                            const std::deque<Command>& commands, int argc,
                                            char** argv);

}  // namespace forecastle::frontends
