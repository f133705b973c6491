// Reports each display statement as a table.
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"
#include "report/model_report.hpp"
#include "transfer/view_rows.hpp"

namespace forecastle::report {
namespace {

/// Whether the index runs over time: its set is a calendar, or has a name such as Weeks.
bool runs_over_time(const language::Binding& binding) {
  const std::string name = base::fold_case(binding.set->name + " " + binding.set->root().name);
  return binding.set->universe() == language::Universe::periods ||
         std::ranges::any_of(
             base::split("year quarter month week day hour period time", ' '),
             [&](std::string_view word) { return name.find(word) != std::string::npos; });
}

ReportTable::Value shown_value(engine::Engine& engine, const language::Type& type, double value) {
  if (type.kind == language::ValueKind::number) return value;
  return type.kind == language::ValueKind::string ? engine.strings.text(value)
                                                  : engine::label_of(engine, *type.set, value);
}

void fill_from_views(engine::Engine& engine, std::span<const language::View> views,
                     ReportTable& table) {
  const std::vector<language::Binding>& bindings = views[0].domain.bindings;
  const bool is_small = engine::tuple_count(engine, views[0].domain) <= ReportTable::most_rows;
  for (const language::Binding& binding : bindings) {
    if (is_small && runs_over_time(binding)) table.time = table.keys;
    table.headings.push_back(binding.set->name.substr(binding.set->name.rfind(':') + 1));
    ++table.keys;
  }
  for (const language::View& view : views) table.headings.push_back(view.title);
  transfer::for_each_view_row(
      engine, views, is_small ? transfer::Defaults::shown : transfer::Defaults::left_out,
      [&](const transfer::ViewRow& row) {
        if (!table.admits_row()) return;
        std::vector<ReportTable::Value>& cells = table.rows.emplace_back();
        for (std::size_t d = 0; d < bindings.size(); ++d)
          cells.push_back(shown_value(engine, bindings[d].set->type, row.elements[d]));
        for (std::size_t v = 0; v < views.size(); ++v)
          cells.push_back(shown_value(engine, views[v].value.type, row.values[v]));
      });
}

void fill_from_set(engine::Engine& engine, const language::View& view, ReportTable& table) {
  table.headings = {view.title};
  table.keys = 1;
  for (const double element : engine::evaluate_set(engine, view.value, {})->list()) {
    if (table.admits_row())
      table.rows.push_back({engine::label_of(engine, *view.value.type.set, element)});
  }
}

}  // namespace

void ModelReport::displayed(const statements::RunPlace& run_place,
                            std::span<const language::View> views, int decimals) {
  constexpr std::size_t most_repeats = 12;
  Site& site = visit(views.data());
  if (site.tables.size() < most_repeats) site.tables.push_back(&report_.tables.emplace_back());
  std::vector<std::string> titles;
  std::vector<std::string> remarks;
  for (const language::View& view : views) {
    titles.push_back(view.title);
    if (const language::Symbol* symbol = language::subject_of(view);
        symbol != nullptr && !symbol->text.empty())
      remarks.push_back(views.size() > 1 ? view.title + ": " + symbol->text : symbol->text);
  }
  if (!site.when(run_place).empty()) remarks.push_back("at " + site.when(run_place));
  if (lacks_solution_) remarks.emplace_back("shown after a solve that found no solution");
  if (site.visits > most_repeats)
    remarks.push_back(fmt::format("{} earlier displays are left out", site.visits - most_repeats));
  ReportTable& table = *site.tables.back() = {
      .title = base::join(titles, ", "), .about = base::join(remarks, "; "), .decimals = decimals};
  if (views[0].value.is(language::ValueKind::set))
    return fill_from_set(run_place.engine, views[0], table);
  fill_from_views(run_place.engine, views, table);
  for (const language::View& view : views) table.stacks.push_back(quantities_.stack_of(view.value));
}

}  // namespace forecastle::report
