#include "transfer/across_index.hpp"

#include <algorithm>

#include "tables/periods/wide_layout.hpp"

namespace forecastle::transfer {

std::optional<WideLayout> find_wide_layout(tables::ColumnReader& file, const language::View& view,
                                           const TableClause& clause) {
  const bool is_asked = !clause.across.empty();
  const language::Binding* asked = is_asked ? &clause.across_binding(view) : nullptr;
  if (!is_asked && file.find_column(clause.for_value(view.title))) return std::nullopt;
  std::vector<const language::Binding*> lacking;
  std::vector<std::size_t> keys;
  for (const language::Binding& binding : view.domain.bindings) {
    const std::optional<std::size_t> column = file.find_column(clause.for_key(binding));
    if (is_asked ? &binding == asked : !column) {
      lacking.push_back(&binding);
    } else if (column) {
      keys.push_back(*column);
    }
  }
  const auto is_calendar = [](const language::Binding* binding) {
    return binding->set->universe() == language::Universe::periods;
  };
  std::vector<std::size_t> columns = tables::period_columns(file);
  // If the headings are periods, the calendar's index runs across. Any other index without a column
  // then gets its own error later.
  if (!columns.empty() && std::ranges::count_if(lacking, is_calendar) == 1)
    std::erase_if(lacking, std::not_fn(is_calendar));
  if (lacking.size() != 1) return std::nullopt;

  const auto is_key = [&](std::size_t k) { return std::ranges::count(keys, k) > 0; };
  if (columns.empty() || lacking[0]->set->universe() == language::Universe::labels) {
    columns.clear();
    for (std::size_t k = 0; k < file.header().size(); ++k) {
      if (!is_key(k) && !file.header()[k].empty()) columns.push_back(k);
    }
    if (tables::ends_with_total(file, columns) && columns.back() + 1 == file.header().size() &&
        !base::same_word(clause.table.totals, "keep"))
      columns.pop_back();
    // Headings that are labels could also be the names of other identifiers. Unless the user asked
    // for a wide table, it must therefore have a key and several columns of numbers.
    const bool holds_numbers =
        std::ranges::all_of(columns, [&](std::size_t k) { return file.content(k).is_numbers(); });
    const bool is_likely = !is_calendar(lacking[0]) && !keys.empty() && columns.size() > 1 &&
                           holds_numbers && !file.source().traits.is_plain;
    if (columns.empty() || !(is_asked || is_likely)) return std::nullopt;
    if (!is_asked)
      file.guesses.push_back(
          fmt::format("with the headings as elements of {}", lacking[0]->set->name));
  }
  return WideLayout{lacking[0],
                    tables::unpivot_beside_keys(file, std::move(columns), keys,
                                                clause.for_key(*lacking[0]).front(), view.title)};
}

}  // namespace forecastle::transfer
