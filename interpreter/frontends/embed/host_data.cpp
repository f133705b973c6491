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

void require_kind(bool holds, const Symbol& symbol, std::string_view wanted) {
  if (holds) return;
  const bool holds_text = symbol.has_table() && symbol.type.kind != ValueKind::number;
  throw UsageError(fmt::format("{} is {}{}{}, and not {}", cite(symbol.name), describe_kind(symbol),
                               holds_text ? " of labels" : "",
                               symbol.rank() > 0 ? " with indices" : "", wanted));
}

bool holds_numbers(const Symbol& symbol) {
  return symbol.has_table() && symbol.type.kind == ValueKind::number;
}
bool is_number(const Symbol& symbol) { return holds_numbers(symbol) && symbol.rank() == 0; }
bool is_text(const Symbol& symbol) {
  return symbol.has_table() && !holds_numbers(symbol) && symbol.rank() == 0;
}

/// The keys in the order of the indices, and then the values.
std::vector<Column> in_order(const Symbol& symbol, std::vector<Column> columns) {
  const std::vector<Binding> keys =
      symbol.is(SymbolKind::set) ? std::vector{binding_of(symbol)} : symbol.shape.bindings;
  const bool lacks_values = symbol.is(SymbolKind::set) ||
                            (symbol.is(SymbolKind::relation) && columns.size() == keys.size());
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
      return k < keys.size() ? is_name_of(keys[k], name) : same_word(name, symbol.name);
    });
  // A frame says "plant" or "city" where the model has Plants or Cities.
  for (std::size_t k = 0; k < keys.size(); ++k)
    take(k, [&](const std::string& name) {
      return !same_word(name, symbol.name) &&
             (is_name_of(keys[k], name + "s") || is_name_of(keys[k], name + "es") ||
              (name.size() > 1 && is_name_of(keys[k], name.substr(0, name.size() - 1) + "ies")));
    });
  std::vector<Column> result;
  for (std::size_t k = 0; k < ordered.size(); ++k) {
    if (given == ordered.size()) take(k, [](const std::string& /*name*/) { return true; });
    if (!ordered[k])
      throw UsageError(fmt::format("{} takes {}, but the table has {}, and none is called {}",
                                   cite(symbol.name), counted(ordered.size(), "column", "columns"),
                                   given,
                                   cite(k < keys.size() ? heading_of(keys[k]) : symbol.name)));
    result.push_back(std::move(*ordered[k]));
  }
  return result;
}

}  // namespace

void put_number(Engine& engine, const Symbol& symbol, double value) {
  require_kind(is_number(symbol), symbol, "a number");
  set_scalar(engine, symbol, std::isnan(value) ? not_available : value);
}

void put_text(Engine& engine, const Symbol& symbol, std::string_view text) {
  require_kind(is_text(symbol), symbol, "a string or an element");
  set_scalar(engine, symbol,
             symbol.type.kind == ValueKind::string
                 ? engine.strings.intern(text)
                 : require_element(engine, *symbol.type.set, text, symbol.span));
}

void put_elements(Engine& engine, const Symbol& symbol, std::span<const std::string> labels) {
  require_kind(symbol.is(SymbolKind::set) && can_grow(symbol), symbol,
               "a set that can be given elements");
  Members members;
  for (const std::string& label : labels) {
    const double element = require_element(engine, symbol, label, symbol.span);
    if (element == no_element || members.contains(element))
      throw Fault(symbol.span, "the label {} for {} is {}", cite(label), symbol.name,
                  element == no_element ? "empty" : "given twice");
    members.append(element);
  }
  replace_members(engine, symbol, members, symbol.span, NewLabels::expected);
}

void put_values(Engine& engine, const Symbol& symbol, std::span<const double> values) {
  require_kind(holds_numbers(symbol), symbol, "a table of numbers");
  if (const double count = tuple_count(engine, symbol.shape);
      count != static_cast<double>(values.size()))
    throw UsageError(fmt::format("the sets of {} have {:.0f} tuples now, but there are {}",
                                 cite(symbol.name), count,
                                 counted(values.size(), "value", "values")));
  set_all_values(engine, symbol, values, symbol.span);
}

void put_table(Engine& engine, const Symbol& symbol, std::vector<Column> columns) {
  const View view = whole_view(symbol, symbol.span);
  read_table(engine, read_memory(in_order(symbol, std::move(columns)), symbol.name),
             {.views = {&view, 1}, .span = symbol.span, .is_from_host = true}, {});
}

double get_number(Engine& engine, const Symbol& symbol) {
  require_kind(is_number(symbol), symbol, "a number");
  return all_values(engine, symbol).front();
}

std::string get_text(Engine& engine, const Symbol& symbol) {
  require_kind(is_text(symbol), symbol, "a string or an element");
  const double value = table_of(engine, symbol).scalar();
  return symbol.type.kind == ValueKind::string ? engine.strings.text(value)
                                               : label_of(engine, *symbol.type.set, value);
}

std::vector<std::string> get_elements(Engine& engine, const Symbol& symbol) {
  require_kind(symbol.is(SymbolKind::set), symbol, "a simple set");
  std::vector<std::string> labels;
  for (const double element : members_of(engine, symbol).list())
    labels.push_back(label_of(engine, symbol, element));
  return labels;
}

std::vector<double> get_values(Engine& engine, const Symbol& symbol) {
  require_kind(holds_numbers(symbol), symbol, "a table of numbers");
  return all_values(engine, symbol);
}

std::vector<Column> get_table(Engine& engine, const Symbol& symbol, Defaults defaults) {
  const View view = whole_view(symbol, symbol.span);
  MemoryWriter writer;
  write_table(engine, {&view, 1}, {}, writer, defaults);
  return std::move(writer.columns);
}

}  // namespace forecastle::frontends
