#include "statements/user_names.hpp"

#include <algorithm>

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"

namespace forecastle::statements {
namespace {

using language::Symbol;

/// A global identifier, or a suffix of one.
const Symbol& named_by_user(const language::Program& program, std::string_view name,
                            std::string_view flag) {
  base::NearestName nearest(name);
  for (const Symbol& symbol : program.symbols) {
    const bool is_suffix = symbol.is_hidden && symbol.name.find('.') != std::string::npos &&
                           program.find(symbol.name.substr(0, symbol.name.find('.'))) != nullptr;
    if (program.find(symbol.name) != &symbol && !is_suffix) continue;
    if (base::fold_case(symbol.name) == base::fold_case(name)) return symbol;
    nearest.consider(symbol.name);
  }
  const std::string hint = nearest.hint();
  throw base::UsageError(fmt::format("{}{}the model declares no {}{}{}", flag,
                                     flag.empty() ? "" : ": ", base::cite(name),
                                     hint.empty() ? "" : "; ", hint));
}

[[noreturn]] void wrong_kind(const Symbol& symbol, std::string_view flag, std::string_view wanted) {
  throw base::UsageError(fmt::format("{} takes {}, but {} is {}{}",
                                     flag.empty() ? "this call" : flag, wanted,
                                     base::cite(symbol.name), language::describe_kind(symbol),
                                     symbol.rank() > 0 ? " with indices" : ""));
}

double setting_value(engine::Engine& engine, const Symbol& symbol, std::string_view text) {
  if (symbol.type.kind == language::ValueKind::string)
    return engine.strings.intern(base::unquote(text));
  const bool is_number = symbol.type.kind == language::ValueKind::number;
  const std::optional<double> value =
      is_number ? base::parse_number(base::trim(text))
                : engine::element_for(engine, *symbol.type.set, base::unquote(base::trim(text)));
  if (!value)
    throw base::UsageError(fmt::format(
        "--set: {} takes {}, but {} is not one", symbol.name,
        is_number ? "a number" : "an element of " + symbol.type.set->name, base::cite(text)));
  return *value;
}

}  // namespace

const Symbol& data_named(const language::Program& program, std::string_view name,
                         std::string_view flag) {
  const Symbol& symbol = named_by_user(program, name, flag);
  if (!symbol.has_table() && !symbol.is(language::SymbolKind::set))
    wrong_kind(symbol, flag, "a set, a parameter or a variable");
  return symbol;
}

const Symbol& input_named(const language::Program& program, std::string_view name,
                          std::string_view flag) {
  const Symbol& symbol = data_named(program, name, flag);
  if (symbol.definition || symbol.constraint().row)
    throw base::UsageError(fmt::format("{}{}{} has a Definition", flag, flag.empty() ? "" : ": ",
                                       base::cite(symbol.name)));
  return symbol;
}

const Symbol& procedure_named(const language::Program& program, std::string_view name,
                              std::string_view flag) {
  const Symbol& symbol = named_by_user(program, name, flag);
  if (!symbol.is(language::SymbolKind::procedure)) wrong_kind(symbol, flag, "a procedure");
  if (symbol.procedure().external != nullptr ||
      !std::ranges::all_of(symbol.procedure().formals, &language::Formal::optional))
    throw base::UsageError(fmt::format("{}: {} needs arguments", flag, base::cite(symbol.name)));
  return symbol;
}

void apply_setting(engine::Engine& engine, std::string_view setting) {
  const std::size_t sign = setting.find('=');
  if (sign == std::string_view::npos)
    throw base::UsageError(fmt::format("--set takes NAME=VALUE, but has {}", base::cite(setting)));
  const std::string_view name = base::trim(setting.substr(0, sign));
  if (const Symbol& any = named_by_user(engine.program, name, "--set");
      !any.has_table() || any.rank() > 0)
    wrong_kind(any, "--set", "a scalar parameter");
  const Symbol& symbol = input_named(engine.program, name, "--set");
  engine::set_scalar(engine, symbol, setting_value(engine, symbol, setting.substr(sign + 1)));
  engine.pinned.insert(&symbol);
}

}  // namespace forecastle::statements
