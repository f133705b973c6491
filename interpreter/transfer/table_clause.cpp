#include "transfer/table_clause.hpp"

#include <algorithm>

namespace forecastle::transfer {
namespace {

/// The names for which the clause may choose a column. A read without views may fill any
/// identifier.
std::vector<std::string> column_names(const language::Program& program,
                                      std::span<const language::View> views) {
  const TableClause unnamed;
  std::vector<std::string> names;
  for (const language::View& view : views) {
    names.push_back(view.title);
    const bool is_set = view.value.is(language::ValueKind::set);
    for (const language::Binding& binding :
         is_set ? std::vector{binding_of(*view.value.type.set)} : view.domain.bindings)
      std::ranges::copy(unnamed.for_key(binding), std::back_inserter(names));
  }
  for (const language::Symbol& symbol : program.symbols) {
    if (views.empty() && !symbol.is_hidden) names.push_back(symbol.name);
  }
  return names;
}

}  // namespace

TableClause::TableClause(engine::Engine& engine, std::span<const language::View> views,
                         std::span<const language::Option> given) {
  const std::vector<std::string> columns = column_names(engine.program, views);
  table.is_cancelled = &engine.is_cancelled;
  if (!views.empty()) table.subject = views[0].title.substr(0, views[0].title.find('('));
  for (const language::Option& option : given) {
    const std::string name = base::fold_case(option.name);
    if (std::ranges::count(columns, name, base::fold_case) > 0 &&
        !(name == "absent" && option.value.is(language::ValueKind::number))) {
      columns_.set(engine, std::span(&option, 1));
      continue;
    }
    const engine::Options value = engine::Options().with(engine, std::span(&option, 1));
    const auto text = [&](const tables::TableOption& kind) {
      const std::string written = option.value.is(language::ValueKind::number)
                                      ? base::exact_text(value.number(name).value_or(0))
                                      : value.text(name).value_or("");
      if (const std::string fault_in = kind.fault_in(written); !fault_in.empty())
        throw base::Fault(option.value.span, "{}: {}", name, fault_in);
      return written;
    };
    if (const auto* known =
            std::ranges::find(tables::table_options, name, &tables::TableOption::name);
        known != tables::table_options.end()) {
      table.*known->member = text(*known);
    } else if (name == "absent") {
      absent = value.number(name);
    } else if (name == "headings") {
      names_sets_ = base::same_word(text({.choices = "indices sets"}), "sets");
    } else if (name == "number_format") {
      table.number_format = text({});
    } else if (name == "across") {
      across = text({});
    } else if (name == "format") {
      format = base::fold_case(text({.choices = "csv aimms ampl mathprog gams"}));
    } else {
      base::NearestName nearest(name);
      for (const std::string& column : columns) nearest.consider(column);
      for (const tables::TableOption& other : tables::table_options) nearest.consider(other.name);
      for (const char* other : {"absent", "across", "format", "headings", "number_format"})
        nearest.consider(other);
      throw base::Fault(option.span,
                        "{} is neither an option nor an index, set or identifier of this table",
                        base::cite(option.name))
          .with_hint(nearest.hint());
    }
  }
}

std::vector<std::string> TableClause::for_key(const language::Binding& binding) const {
  std::vector<std::string> names;
  if (binding.index != nullptr) names.push_back(binding.index->name);
  for (const language::Symbol* set = binding.set; set != nullptr && set->name != "Integers";
       set = set->set().parent)
    names.push_back(set->name);
  for (const std::string& name : names) {
    if (std::optional<std::string> chosen = columns_.text(name)) return {std::move(*chosen)};
  }
  return names;
}

// Two indices of the same set are headed by their own names, since the set's name would not tell
// their columns apart.
std::string TableClause::heading_of(const language::Binding& binding,
                                    std::span<const language::Binding> keys) const {
  const std::vector<std::string> names = for_key(binding);
  const bool takes_set = names_sets_ && binding.index != nullptr && names.size() > 1 &&
                         std::ranges::count(keys, binding.set, &language::Binding::set) < 2;
  return names[takes_set ? 1 : 0];
}

std::vector<std::string> TableClause::for_value(const std::string& name) const {
  return {columns_.text(name).value_or(name)};
}

language::Binding binding_of(const language::Symbol& set) {
  return {.set = &set, .index = set.set().indices.empty() ? nullptr : set.set().indices.front()};
}

bool is_name_of(const language::Binding& binding, std::string_view name) {
  return std::ranges::count(TableClause().for_key(binding), base::fold_case(name),
                            base::fold_case) > 0;
}

const language::Binding& TableClause::across_binding(const language::View& view) const {
  for (const language::Binding& binding : view.domain.bindings) {
    if (is_name_of(binding, across)) return binding;
  }
  throw base::Fault(view.value.span, "{} has no index {}, which the option across names",
                    view.title, base::cite(across));
}

}  // namespace forecastle::transfer
