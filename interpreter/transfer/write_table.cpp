#include "transfer/write_table.hpp"

#include <algorithm>
#include <map>

#include "base/limits.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"
#include "transfer/view_rows.hpp"

namespace forecastle::transfer {
namespace {

/// Builds one row of cells at a time. A Cell only points at its text, so this class owns the labels
/// of periods.
class CellRow {
 public:
  CellRow(engine::Engine& engine, tables::TableWriter& writer) : engine_(engine), writer_(writer) {}

  /// Adds a string or an element.
  void add(const language::Type& type, double value) {
    if (type.kind == language::ValueKind::string) {
      cells_.push_back({.text = engine_.strings.text(value)});
    } else if (type.set->universe() == language::Universe::integers) {
      cells_.push_back(tables::Cell::of(type.kind == language::ValueKind::element &&
                                                value == language::no_element
                                            ? base::not_available
                                            : value));
    } else if (type.set->universe() == language::Universe::labels) {
      cells_.push_back({.text = value == language::no_element
                                    ? std::string_view()
                                    : engine_.store.labels(*type.set).text(value)});
    } else {
      const auto [known, is_new] = periods_.try_emplace({type.set, value});
      if (is_new) known->second = engine::label_of(engine_, *type.set, value);
      cells_.push_back({tables::Cell::Kind::date, known->second});
    }
  }

  void add(const language::View& view, double value) {
    if (!view.value.is(language::ValueKind::number)) return add(view.value.type, value);
    cells_.push_back(tables::Cell::of(value, dimensionless_scale(view.value.symbol())));
  }

  void end() {
    writer_.add(cells_);
    cells_.clear();
  }

 private:
  engine::Engine& engine_;
  tables::TableWriter& writer_;
  std::vector<tables::Cell> cells_;
  std::map<std::pair<const language::Symbol*, double>, std::string> periods_;
};

/// A table is written with its zeros. For a huge sparse identifier that would never finish, so this
/// throws a Fault instead.
void require_bounded_rows(engine::Engine& engine, const language::View& view) {
  const language::Symbol* symbol = view.value.symbol();
  if (is_relation(view) || (symbol != nullptr && symbol->condition)) return;
  const double rows = engine::tuple_count(engine, view.domain);
  if (rows <= limits::table_rows ||
      std::ranges::any_of(view.domain.bindings, [](const language::Binding& binding) {
        return !binding.conditions.empty();
      }))
    return;
  throw base::Fault(view.value.span,
                    "with its zeros this table would have {:.0f} rows, and the limit is {}", rows,
                    limits::table_rows)
      .with_hint("write just the entries, as in x(i, j | x(i, j))");
}

void write_long(engine::Engine& engine, std::span<const language::View> views,
                const TableClause& clause, tables::TableWriter& writer, Defaults defaults) {
  const std::span<const language::Binding> bindings = views[0].domain.bindings;
  std::vector<std::string> headings;
  for (const language::Binding& binding : bindings)
    headings.push_back(clause.heading_of(binding, bindings));
  for (const language::View& view : views) headings.push_back(clause.for_value(view.title).front());
  writer.start(headings, bindings.size());
  CellRow cells(engine, writer);
  for_each_view_row(engine, views, defaults, [&](const ViewRow& row) {
    for (std::size_t d = 0; d < bindings.size(); ++d)
      cells.add(bindings[d].set->type, row.elements[d]);
    for (std::size_t v = 0; v < views.size(); ++v) cells.add(views[v], row.values[v]);
    cells.end();
  });
}

void write_wide(engine::Engine& engine, const language::View& view, const TableClause& clause,
                tables::TableWriter& writer) {
  const std::vector<language::Binding>& bindings = view.domain.bindings;
  const language::Binding* found = &clause.across_binding(view);
  const auto across = static_cast<std::size_t>(found - bindings.data());
  std::map<engine::Position, std::size_t> columns;
  std::map<std::vector<engine::Position>, std::vector<std::pair<engine::Position, double>>> lines;
  for_each_view_row(engine, std::span(&view, 1), Defaults::shown, [&](const ViewRow& row) {
    std::vector<engine::Position> key = row.positions;
    columns.try_emplace(key[across]);
    key[across] = 0;
    lines[key].emplace_back(row.positions[across], row.values[0]);
  });
  std::vector<std::string> headings;
  for (const language::Binding& binding : bindings) {
    if (&binding != found) headings.push_back(clause.heading_of(binding, bindings));
  }
  for (std::size_t next = 0; auto& [position, column] : columns) {
    column = next++;
    headings.push_back(engine::label_of(engine, *found->set,
                                        engine::members_of(engine, *found->set).element(position)));
  }
  if (headings.empty()) throw base::Fault(view.value.span, "this table would have no columns");
  writer.start(headings, bindings.size() - 1);
  CellRow cells(engine, writer);
  for (const auto& [key, entries] : lines) {
    for (std::size_t d = 0; d < bindings.size(); ++d) {
      if (d != across)
        cells.add(bindings[d].set->type,
                  engine::members_of(engine, *bindings[d].set).element(key[d]));
    }
    std::vector<double> values(columns.size(), view.value.is(language::ValueKind::number)
                                                   ? base::not_available
                                                   : view.value.type.blank());
    for (const auto& [position, value] : entries) values[columns[position]] = value;
    for (const double value : values) cells.add(view, value);
    cells.end();
  }
}

}  // namespace

void write_table(engine::Engine& engine, std::span<const language::View> views,
                 const TableClause& clause, tables::TableWriter& writer, Defaults defaults) {
  language::require_one_shape(views);
  for (const language::View& view : views) {
    if (defaults == Defaults::shown) require_bounded_rows(engine, view);
  }
  if (const language::Expr& set = views[0].value; set.is(language::ValueKind::set)) {
    writer.start(std::vector{clause.heading_of(binding_of(*set.type.set), {})}, 1);
    CellRow cells(engine, writer);
    for (const double element : engine::evaluate_set(engine, set, {})->list()) {
      cells.add({language::ValueKind::element, set.type.set}, element);
      cells.end();
    }
  } else if (clause.across.empty()) {
    write_long(engine, views, clause, writer, defaults);
  } else {
    if (views.size() > 1)
      throw base::Fault(views[1].value.span, "a wide table holds one identifier");
    write_wide(engine, views[0], clause, writer);
  }
  writer.commit();
}

}  // namespace forecastle::transfer
