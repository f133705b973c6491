#include "statements/user_names.hpp"

#include <algorithm>

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"

namespace forecastle::statements {
namespace {

/// A global identifier, or a suffix of one.
const Symbol& named_by_user(const Program& program, std::string_view name, std::string_view flag) {
  NearestName nearest(name);
  for (const Symbol& symbol : program.symbols) {
    const bool is_suffix = symbol.is_hidden && symbol.name.find('.') != std::string::npos &&
                           program.find(symbol.name.substr(0, symbol.name.find('.'))) != nullptr;
    if (program.find(symbol.name) != &symbol && !is_suffix) continue;
    if (fold_case(symbol.name) == fold_case(name)) return symbol;
    nearest.consider(symbol.name);
  }
  const std::string hint = nearest.hint();
  throw UsageError(fmt::format("{}{}the model declares no {}{}{}", flag, flag.empty() ? "" : ": ",
                               cite(name), hint.empty() ? "" : "; ", hint));
}

[[noreturn]] void wrong_kind(const Symbol& symbol, std::string_view flag, std::string_view wanted) {
  throw UsageError(fmt::format("{} takes {}, but {} is {}{}", flag.empty() ? "this call" : flag,
                               wanted, cite(symbol.name), describe_kind(symbol),
                               symbol.rank() > 0 ? " with indices" : ""));
}

double setting_value(Engine& engine, const Symbol& symbol, std::string_view text) {
  if (symbol.type.kind == ValueKind::string) return engine.strings.intern(unquote(text));
  const bool is_number = symbol.type.kind == ValueKind::number;
  const std::optional<double> value =
      is_number ? parse_number(trim(text))
                : element_for(engine, *symbol.type.set, unquote(trim(text)));
  if (!value)
    throw UsageError(fmt::format("--set: {} takes {}, and {} is none", symbol.name,
                                 is_number ? "a number" : "an element of " + symbol.type.set->name,
                                 cite(text)));
  return *value;
}

}  // namespace

const Symbol& data_named(const Program& program, std::string_view name, std::string_view flag) {
  const Symbol& symbol = named_by_user(program, name, flag);
  if (!symbol.has_table() && !symbol.is(SymbolKind::set))
    wrong_kind(symbol, flag, "a set, a parameter or a variable");
  return symbol;
}

const Symbol& input_named(const Program& program, std::string_view name, std::string_view flag) {
  const Symbol& symbol = data_named(program, name, flag);
  if (symbol.definition || symbol.constraint().row)
    throw UsageError(
        fmt::format("{}{}{} has a Definition", flag, flag.empty() ? "" : ": ", cite(symbol.name)));
  return symbol;
}

const Symbol& procedure_named(const Program& program, std::string_view name,
                              std::string_view flag) {
  const Symbol& symbol = named_by_user(program, name, flag);
  if (!symbol.is(SymbolKind::procedure)) wrong_kind(symbol, flag, "a procedure");
  if (symbol.procedure().external != nullptr ||
      !std::ranges::all_of(symbol.procedure().formals, &Formal::optional))
    throw UsageError(fmt::format("{}: {} needs arguments", flag, cite(symbol.name)));
  return symbol;
}

void apply_setting(Engine& engine, std::string_view setting) {
  const std::size_t sign = setting.find('=');
  if (sign == std::string_view::npos)
    throw UsageError(fmt::format("--set takes NAME=VALUE, but has {}", cite(setting)));
  const std::string_view name = trim(setting.substr(0, sign));
  if (const Symbol& any = named_by_user(engine.program, name, "--set");
      !any.has_table() || any.rank() > 0)
    wrong_kind(any, "--set", "a scalar parameter");
  const Symbol& symbol = input_named(engine.program, name, "--set");
  set_scalar(engine, symbol, setting_value(engine, symbol, setting.substr(sign + 1)));
  engine.pinned.insert(&symbol);
}

}  // namespace forecastle::statements
