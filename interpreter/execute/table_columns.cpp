#include "execute/table_columns.hpp"

#include <algorithm>

namespace forecastle {

ColumnNames::ColumnNames(Engine& engine, std::span<const View> views, std::span<const Option> given,
                         std::string_view known) {
  std::vector<std::string> names;
  for (const std::string_view name : split(known, ' ')) names.emplace_back(name);
  for (const View& view : views) {
    names.push_back(view.title);
    const bool is_set = view.value.is(ValueKind::set);
    for (const Binding& binding :
         is_set ? std::vector{binding_of(*view.value.type.set)} : view.domain.bindings) {
      std::ranges::copy(for_key(binding), std::back_inserter(names));
    }
  }
  for (const Option& option : given) {
    NearestName nearest(option.name);
    for (const std::string& name : names) nearest.consider(name);
    if (std::ranges::count(names, fold_case(option.name), fold_case) > 0) continue;
    throw Fault(option.span,
                "{} is neither an option nor an index, set or identifier of this table",
                cite(option.name))
        .with_hint(nearest.hint());
  }
  options.set(engine, given);
}

std::vector<std::string> ColumnNames::for_key(const Binding& binding) const {
  std::vector<std::string> names;
  if (binding.index != nullptr) names.push_back(binding.index->name);
  for (const Symbol* set = binding.set; set != nullptr && set->name != "Integers";
       set = set->set.parent)
    names.push_back(set->name);
  for (const std::string& name : names) {
    if (std::optional<std::string> chosen = options.text(name)) return {std::move(*chosen)};
  }
  return names;
}

std::vector<std::string> ColumnNames::for_value(const std::string& name) const {
  return {options.text(name).value_or(name)};
}

Binding binding_of(const Symbol& set) {
  return {.set = &set, .index = set.set.indices.empty() ? nullptr : set.set.indices.front()};
}

}  // namespace forecastle
