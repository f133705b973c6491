#include "transfer/across_index.hpp"

#include <algorithm>

#include "tables/parsing/written_heading.hpp"

namespace forecastle::transfer {

std::optional<WideLayout> find_wide_layout(ColumnReader& file, const View& view,
                                           const TableClause& clause) {
  const bool is_asked = !clause.across.empty();
  if (!is_asked && file.find_column(clause.for_value(view.title))) return std::nullopt;
  std::vector<const Binding*> lacking;
  std::vector<std::size_t> keys;
  for (const Binding& binding : view.domain.bindings) {
    const std::optional<std::size_t> column = file.find_column(clause.for_key(binding));
    if (is_asked ? lacking.empty() && is_name_of(binding, clause.across) : !column) {
      lacking.push_back(&binding);
    } else if (column) {
      keys.push_back(*column);
    }
  }
  if (is_asked && lacking.empty())
    throw Fault(view.value.span, "{} has no index {} to go across", view.title,
                cite(clause.across));
  const auto is_calendar = [](const Binding* binding) {
    return binding->set->universe() == Universe::periods;
  };
  std::vector<std::size_t> columns = file.period_columns();
  // Periods in the header settle it, even where a key's column is yet to be named.
  if (!columns.empty() && std::ranges::count_if(lacking, is_calendar) == 1)
    std::erase_if(lacking, std::not_fn(is_calendar));
  if (lacking.size() != 1) return std::nullopt;

  const auto is_key = [&](std::size_t k) { return std::ranges::count(keys, k) > 0; };
  if (columns.empty() || lacking[0]->set->universe() == Universe::labels) {
    columns.clear();
    for (std::size_t k = 0; k < file.header().size(); ++k) {
      const bool is_total = k + 1 == file.header().size() && !columns.empty() &&
                            is_total_word(file.header()[k]) &&
                            !same_word(clause.table.totals, "keep");
      if (!is_key(k) && !file.header()[k].empty() && !is_total) columns.push_back(k);
    }
    const bool holds_numbers =
        std::ranges::all_of(columns, [&](std::size_t k) { return file.content(k).is_numbers(); });
    const bool is_likely = !is_calendar(lacking[0]) && !keys.empty() && columns.size() > 1 &&
                           holds_numbers && !file.source().traits.is_plain;
    if (columns.empty() || !(is_asked || is_likely)) return std::nullopt;
    if (!is_asked)
      file.guesses.push_back(
          fmt::format("with the headings as elements of {}", lacking[0]->set->name));
  }
  for (std::size_t k = columns.front(); k < file.header().size(); ++k) {
    if (!std::ranges::binary_search(columns, k) && !is_key(k) && !file.header()[k].empty())
      file.guesses.push_back("without the column " + cite(file.header()[k]));
  }
  return WideLayout{lacking[0], file.unpivot(std::move(columns),
                                             clause.for_key(*lacking[0]).front(), view.title)};
}

}  // namespace forecastle::transfer
