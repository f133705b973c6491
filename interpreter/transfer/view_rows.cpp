#include "transfer/view_rows.hpp"

#include <algorithm>

#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"

namespace forecastle::transfer {
namespace {

double default_value_of(engine::Engine& engine, const language::View& view) {
  const language::Symbol* symbol = view.value.symbol();
  const bool is_bound =
      symbol != nullptr && symbol->table().default_value &&
      base::is_na(engine::evaluate_scalar(engine, *symbol->table().default_value));
  return symbol == nullptr || is_bound
             ? view.value.type.blank()
             : engine::evaluate_scalar(engine, language::default_of(*symbol, {}));
}

/// A relation lists only its members, so its zeros are always left out.
bool hides_default(const language::View& view, Defaults defaults) {
  return defaults == Defaults::left_out || is_relation(view);
}

engine::Support support_of(engine::Engine& engine, engine::SupportPlanner& planner,
                           const language::View& view, Defaults defaults) {
  const std::size_t depth = view.domain.end_slot();
  engine::Support support = planner.of(view.domain);
  if (view.value.symbol() != nullptr)
    support = engine::both(std::move(support), planner.within_domain(view.value, depth));
  if (!hides_default(view, defaults)) return support;
  return engine::both(std::move(support),
                      planner.of(view.value, depth).resting_at(default_value_of(engine, view)));
}

struct ViewColumn {
  double* values;
  char* is_shown;
};

ViewColumn evaluate_view(engine::Engine& engine, const language::View& view,
                         const engine::Frame& frame, Defaults defaults) {
  engine::Selection rows{frame};
  for (const language::Binding& binding : view.domain.bindings) {
    for (const language::Expr& condition : binding.conditions)
      rows = engine::rows_where(engine, condition, rows);
  }
  const engine::Selection inside =
      view.value.symbol() != nullptr
          ? engine::locate(engine, view.value, rows.frame, engine::Access::read).rows
          : engine::Selection{rows.frame};
  const double* values = engine::evaluate_column(engine, view.value, inside.frame);
  const ViewColumn column{engine.scratch.take<double>(frame.size),
                          engine.scratch.take<char>(frame.size)};
  std::fill_n(column.values, frame.size, view.value.type.blank());
  std::fill_n(column.is_shown, frame.size, 0);
  const double usual = default_value_of(engine, view);
  for (std::size_t k = 0; k < inside.frame.size; ++k) {
    const std::size_t row = rows.origin(inside.origin(k));
    column.values[row] = values[k];
    column.is_shown[row] =
        static_cast<char>(!hides_default(view, defaults) || !base::identical(values[k], usual));
  }
  return column;
}

}  // namespace

void for_each_view_row(engine::Engine& engine, std::span<const language::View> views,
                       Defaults defaults, const std::function<void(const ViewRow&)>& visit) {
  language::Domain domain = views[0].domain;
  for (language::Binding& binding : domain.bindings) {
    if (views.size() > 1) binding.conditions.clear();
  }
  const auto support = [&](engine::SupportPlanner& planner) {
    engine::Support any{engine::Support::Kind::none};
    for (const language::View& view : views)
      any = engine::either(std::move(any), support_of(engine, planner, view, defaults));
    return any;
  };
  const std::size_t rank = domain.bindings.size();
  ViewRow row{std::vector<engine::Position>(rank), std::vector<double>(rank),
              std::vector<double>(views.size()), std::vector<char>(views.size())};
  engine::for_each_batch(engine, domain, {},
                         [&](const engine::Selection& batch) {
                           const engine::Scratch::Mark mark(engine.scratch);
                           std::vector<ViewColumn> columns;
                           for (const language::View& view : views)
                             columns.push_back(evaluate_view(engine, view, batch.frame, defaults));
                           for (std::size_t k = 0; k < batch.frame.size; ++k) {
                             for (std::size_t v = 0; v < views.size(); ++v) {
                               row.values[v] = columns[v].values[k];
                               row.is_shown[v] = columns[v].is_shown[k];
                             }
                             if (std::ranges::count(row.is_shown, 1) == 0) continue;
                             for (std::size_t d = 0; d < rank; ++d) {
                               row.positions[d] = batch.frame.slots[d].positions[k];
                               row.elements[d] =
                                   batch.frame.slots[d].members->element(row.positions[d]);
                             }
                             visit(row);
                           }
                         },
                         {.support = support});
}

bool is_relation(const language::View& view) {
  return view.value.symbol() != nullptr && view.value.symbol()->is(language::SymbolKind::relation);
}

double dimensionless_scale(const language::Symbol* symbol) {
  const bool has_scale =
      symbol != nullptr && symbol->unit != nullptr && symbol->unit->dimension.empty();
  return has_scale ? symbol->unit->scale : 1;
}

const std::string& heading_of(const language::Binding& binding) {
  return binding.index != nullptr ? binding.index->name : binding.set->name;
}

}  // namespace forecastle::transfer
