#include "frontends/cli/parser.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <filesystem>

#include "base/diagnostic.hpp"
#include "base/text.hpp"
#include "forecastle/version.h"

namespace forecastle::frontends {
namespace {

void set_flag(const Flag& flag, const std::string& value) {
  try {
    flag.set(value);
  } catch (const base::UsageError& error) {
    throw CLI::ValidationError(error.what());
  }
}

CLI::Option* add_value_option(CLI::App& app, const Flag& flag) {
  const auto set_all = [&flag](const CLI::results_t& values) {
    for (const std::string& value : values) set_flag(flag, value);
    return true;
  };
  CLI::Option* option =
      app.add_option(flag.name, CLI::callback_t(set_all), flag.help)->type_name(flag.placeholder);
  if (flag.repeats == Flag::Repeats::each) option->expected(1, -1)->allow_extra_args(false);
  if (flag.repeats == Flag::Repeats::joined)
    option->delimiter(',')->multi_option_policy(CLI::MultiOptionPolicy::Join);
  if (flag.check) option->check(flag.check);
  return option;
}

void add_flags(CLI::App& app, const Command& command) {
  for (const Flag& flag : command.flags) {
    if (!flag.heading.empty()) app.option_defaults()->group(flag.heading);
    CLI::Option* option = flag.placeholder.empty()
                              ? app.add_flag_callback(
                                    flag.name, [&flag] { set_flag(flag, "1"); }, flag.help)
                              : add_value_option(app, flag);
    option->required(flag.is_required);
    if (!flag.needs.empty()) option->needs(app.get_option(flag.needs));
    for (const std::string& other : flag.excludes) option->excludes(app.get_option(other));
  }
}

}  // namespace

Flag& Command::add(const char* flag, const char* placeholder, std::vector<std::string>& target,
                   const char* text) {
  return add({.name = flag,
              .placeholder = placeholder,
              .help = text,
              .set = [&target](const std::string& value) { target.push_back(value); },
              .repeats = Flag::Repeats::each});
}

Flag& Command::add_switch(const char* flag, bool& target, const char* text) {
  return add({flag, "", text, [&target](const std::string& /*value*/) { target = true; }});
}

std::string Command::examples_text() const {
  return "Examples:\n  " + base::join(examples, "\n  ");
}

ParsedLine parse_command_line(const Command& program, const std::deque<Command>& commands, int argc,
                              char** argv) {
  CLI::App app(program.help, program.name);
  app.require_subcommand(0, 1);
  app.set_version_flag("--version", program.name + " " + fc_version());
  app.footer(program.examples_text());
  ParsedLine parsed;
  for (const Command& command : commands) {
    CLI::App& subcommand = *app.add_subcommand(command.name, command.help);
    subcommand.footer(command.examples_text())->callback([&] { parsed.command = &command; });
    add_flags(subcommand, command);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return {};
  } catch (const CLI::ParseError& error) {
    const std::vector<CLI::App*> chosen = app.get_subcommands();
    if (chosen.empty() && argc > 1 &&
        base::is_one_of(std::filesystem::path(argv[1]).extension().string(), ".fc .ams .aimms"))
      throw base::UsageError(fmt::format("to run a model, use: forecastle run {}", argv[1]));
    throw base::UsageError(fmt::format("{}; see 'forecastle {}--help'",
                                       base::without_passwords(error.what()),
                                       chosen.empty() ? "" : chosen[0]->get_name() + " "));
  }
  if (parsed.command == nullptr) parsed.usage = app.help();
  return parsed;
}

}  // namespace forecastle::frontends
