#include "frontends/embed/host_data.hpp"

#include <algorithm>

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/host_values.hpp"
#include "engine/evaluate/iterate.hpp"
#include "engine/evaluate/set_changes.hpp"
#include "tables/formats/memory.hpp"
#include "transfer/read_table.hpp"
#include "transfer/write_table.hpp"

namespace forecastle::frontends {
namespace {

using engine::Engine;
using language::Symbol;

void require_kind(bool holds, const Symbol& symbol, std::string_view wanted) {
  if (holds) return;
  const bool holds_text = symbol.has_table() && symbol.type.kind != language::ValueKind::number;
  throw base::UsageError(fmt::format(
      "{} is {}{}{}, and not {}", base::cite(symbol.name), language::describe_kind(symbol),
      holds_text ? " of labels" : "", symbol.rank() > 0 ? " with indices" : "", wanted));
}

bool holds_numbers(const Symbol& symbol) {
  return symbol.has_table() && symbol.type.kind == language::ValueKind::number;
}
bool is_number(const Symbol& symbol) { return holds_numbers(symbol) && symbol.rank() == 0; }
bool is_text(const Symbol& symbol) {
  return symbol.has_table() && !holds_numbers(symbol) && symbol.rank() == 0;
}

/// Puts the columns in order: the keys in the order of the indices, and then the values.
std::vector<Column> in_order(const Symbol& symbol, std::vector<Column> columns) {
  const std::vector<language::Binding> keys = symbol.is(language::SymbolKind::set)
                                                  ? std::vector{transfer::binding_of(symbol)}
                                                  : symbol.shape.bindings;
  const bool lacks_values =
      symbol.is(language::SymbolKind::set) ||
      (symbol.is(language::SymbolKind::relation) && columns.size() == keys.size());
  std::vector<std::optional<Column>> ordered(keys.size() + (lacks_values ? 0 : 1));
  const auto take = [&](std::size_t k, const auto& matches) {
    const auto found = std::ranges::find_if(columns, matches, &Column::name);
    if (ordered[k] || found == columns.end()) return;
    ordered[k] = std::move(*found);
    columns.erase(found);
  };
  const std::size_t given = columns.size();
  for (std::size_t k = 0; k < ordered.size(); ++k)
    take(k, [&](const std::string& name) {
      return k < keys.size() ? transfer::is_name_of(keys[k], name)
                             : base::same_word(name, symbol.name);
    });
  // A data frame may have a column "plant" or "city" where the model has the set Plants or Cities.
  for (std::size_t k = 0; k < keys.size(); ++k)
    take(k, [&](const std::string& name) {
      return !base::same_word(name, symbol.name) &&
             (transfer::is_name_of(keys[k], name + "s") ||
              transfer::is_name_of(keys[k], name + "es") ||
              (name.size() > 1 &&
               transfer::is_name_of(keys[k], name.substr(0, name.size() - 1) + "ies")));
    });
  std::vector<Column> result;
  for (std::size_t k = 0; k < ordered.size(); ++k) {
    if (given == ordered.size()) take(k, [](const std::string& /*name*/) { return true; });
    if (!ordered[k])
      throw base::UsageError(fmt::format(
          "{} takes {}, but the table has {}, and none is called {}", base::cite(symbol.name),
          base::counted(ordered.size(), "column", "columns"), given,
          base::cite(k < keys.size() ? transfer::heading_of(keys[k]) : symbol.name)));
    result.push_back(std::move(*ordered[k]));
  }
  return result;
}

}  // namespace

void put_number(Engine& engine, const Symbol& symbol, double value) {
  require_kind(is_number(symbol), symbol, "a number");
  engine::set_scalar(engine, symbol, std::isnan(value) ? base::not_available : value);
}

void put_text(Engine& engine, const Symbol& symbol, std::string_view text) {
  require_kind(is_text(symbol), symbol, "a string or an element");
  engine::set_scalar(engine, symbol,
                     symbol.type.kind == language::ValueKind::string
                         ? engine.strings.intern(text)
                         : engine::require_element(engine, *symbol.type.set, text, symbol.span));
}

void put_elements(Engine& engine, const Symbol& symbol, std::span<const std::string> labels) {
  require_kind(symbol.is(language::SymbolKind::set) && engine::can_grow(symbol), symbol,
               "a set that can be given elements");
  engine::Members members;
  for (const std::string& label : labels) {
    const double element = engine::require_element(engine, symbol, label, symbol.span);
    if (element == language::no_element || members.contains(element))
      throw base::Fault(symbol.span, "the label {} for {} is {}", base::cite(label), symbol.name,
                        element == language::no_element ? "empty" : "given twice");
    members.append(element);
  }
  engine::replace_members(engine, symbol, members, symbol.span, engine::NewLabels::expected);
}

void put_values(Engine& engine, const Symbol& symbol, std::span<const double> values) {
  require_kind(holds_numbers(symbol), symbol, "a table of numbers");
  if (const double count = engine::tuple_count(engine, symbol.shape);
      count != static_cast<double>(values.size()))
    throw base::UsageError(fmt::format("the sets of {} have {:.0f} tuples now, but there are {}",
                                       base::cite(symbol.name), count,
                                       base::counted(values.size(), "value", "values")));
  engine::set_all_values(engine, symbol, values, symbol.span);
}

void put_table(Engine& engine, const Symbol& symbol, std::vector<Column> columns) {
  const language::View view = language::whole_view(symbol, symbol.span);
  transfer::read_table(engine,
                       tables::read_memory(in_order(symbol, std::move(columns)), symbol.name),
                       {.views = {&view, 1}, .span = symbol.span, .is_from_host = true}, {});
}

double get_number(Engine& engine, const Symbol& symbol) {
  require_kind(is_number(symbol), symbol, "a number");
  return engine::all_values(engine, symbol).front();
}

std::string get_text(Engine& engine, const Symbol& symbol) {
  require_kind(is_text(symbol), symbol, "a string or an element");
  const double value = engine::table_of(engine, symbol).scalar();
  return symbol.type.kind == language::ValueKind::string
             ? engine.strings.text(value)
             : engine::label_of(engine, *symbol.type.set, value);
}

std::vector<std::string> get_elements(Engine& engine, const Symbol& symbol) {
  require_kind(symbol.is(language::SymbolKind::set), symbol, "a simple set");
  std::vector<std::string> labels;
  for (const double element : engine::members_of(engine, symbol).list())
    labels.push_back(engine::label_of(engine, symbol, element));
  return labels;
}

std::vector<double> get_values(Engine& engine, const Symbol& symbol) {
  require_kind(holds_numbers(symbol), symbol, "a table of numbers");
  return engine::all_values(engine, symbol);
}

std::vector<Column> get_table(Engine& engine, const Symbol& symbol, transfer::Defaults defaults) {
  const language::View view = language::whole_view(symbol, symbol.span);
  tables::MemoryWriter writer;
  transfer::write_table(engine, {&view, 1}, {}, writer, defaults);
  return std::move(writer.columns);
}

}  // namespace forecastle::frontends
