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
  CellRow(Engine& engine, TableWriter& writer) : engine_(engine), writer_(writer) {}

  /// Adds a string or an element.
  void add(const Type& type, double value) {
    if (type.kind == ValueKind::string) {
      cells_.push_back({.text = engine_.strings.text(value)});
    } else if (type.set->universe() == Universe::integers) {
      cells_.push_back(
          Cell::of(type.kind == ValueKind::element && value == no_element ? not_available : value));
    } else if (type.set->universe() == Universe::labels) {
      cells_.push_back({.text = value == no_element ? std::string_view()
                                                    : engine_.store.labels(*type.set).text(value)});
    } else {
      const auto [known, is_new] = periods_.try_emplace({type.set, value});
      if (is_new) known->second = label_of(engine_, *type.set, value);
      cells_.push_back({Cell::Kind::date, known->second});
    }
  }

  void add(const View& view, double value) {
    if (!view.value.is(ValueKind::number)) return add(view.value.type, value);
    cells_.push_back(Cell::of(value, dimensionless_scale(view.value.symbol())));
  }

  void end() {
    writer_.add(cells_);
    cells_.clear();
  }

 private:
  Engine& engine_;
  TableWriter& writer_;
  std::vector<Cell> cells_;
  std::map<std::pair<const Symbol*, double>, std::string> periods_;
};

/// A table is written with its zeros. For a huge sparse identifier that would never finish, so this
/// throws a Fault instead.
void require_bounded_rows(Engine& engine, const View& view) {
  const Symbol* symbol = view.value.symbol();
  if (is_relation(view) || (symbol != nullptr && symbol->condition)) return;
  const double rows = tuple_count(engine, view.domain);
  if (rows <= limits::table_rows ||
      std::ranges::any_of(view.domain.bindings,
                          [](const Binding& binding) { return !binding.conditions.empty(); }))
    return;
  throw Fault(view.value.span,
              "with its zeros this table would have {:.0f} rows, and the limit is {}", rows,
              limits::table_rows)
      .with_hint("write just the entries, as in x(i, j | x(i, j))");
}

void write_long(Engine& engine, std::span<const View> views, const TableClause& clause,
                TableWriter& writer, Defaults defaults) {
  const std::span<const Binding> bindings = views[0].domain.bindings;
  std::vector<std::string> headings;
  for (const Binding& binding : bindings) headings.push_back(clause.heading_of(binding, bindings));
  for (const View& view : views) headings.push_back(clause.for_value(view.title).front());
  writer.start(headings, bindings.size());
  CellRow cells(engine, writer);
  for_each_view_row(engine, views, defaults, [&](const ViewRow& row) {
    for (std::size_t d = 0; d < bindings.size(); ++d)
      cells.add(bindings[d].set->type, row.elements[d]);
    for (std::size_t v = 0; v < views.size(); ++v) cells.add(views[v], row.values[v]);
    cells.end();
  });
}

void write_wide(Engine& engine, const View& view, const TableClause& clause, TableWriter& writer) {
  const std::vector<Binding>& bindings = view.domain.bindings;
  const Binding* found = &clause.across_binding(view);
  const auto across = static_cast<std::size_t>(found - bindings.data());
  std::map<Position, std::size_t> columns;
  std::map<std::vector<Position>, std::vector<std::pair<Position, double>>> lines;
  for_each_view_row(engine, std::span(&view, 1), Defaults::shown, [&](const ViewRow& row) {
    std::vector<Position> key = row.positions;
    columns.try_emplace(key[across]);
    key[across] = 0;
    lines[key].emplace_back(row.positions[across], row.values[0]);
  });
  std::vector<std::string> headings;
  for (const Binding& binding : bindings) {
    if (&binding != found) headings.push_back(clause.heading_of(binding, bindings));
  }
  for (std::size_t next = 0; auto& [position, column] : columns) {
    column = next++;
    headings.push_back(
        label_of(engine, *found->set, members_of(engine, *found->set).element(position)));
  }
  if (headings.empty()) throw Fault(view.value.span, "this table would have no columns");
  writer.start(headings, bindings.size() - 1);
  CellRow cells(engine, writer);
  for (const auto& [key, entries] : lines) {
    for (std::size_t d = 0; d < bindings.size(); ++d) {
      if (d != across)
        cells.add(bindings[d].set->type, members_of(engine, *bindings[d].set).element(key[d]));
    }
    std::vector<double> values(
        columns.size(), view.value.is(ValueKind::number) ? not_available : view.value.type.blank());
    for (const auto& [position, value] : entries) values[columns[position]] = value;
    for (const double value : values) cells.add(view, value);
    cells.end();
  }
}

}  // namespace

void write_table(Engine& engine, std::span<const View> views, const TableClause& clause,
                 TableWriter& writer, Defaults defaults) {
  require_one_shape(views);
  for (const View& view : views) {
    if (defaults == Defaults::shown) require_bounded_rows(engine, view);
  }
  if (const Expr& set = views[0].value; set.is(ValueKind::set)) {
    writer.start(std::vector{clause.heading_of(binding_of(*set.type.set), {})}, 1);
    CellRow cells(engine, writer);
    for (const double element : evaluate_set(engine, set, {})->list()) {
      cells.add({ValueKind::element, set.type.set}, element);
      cells.end();
    }
  } else if (clause.across.empty()) {
    write_long(engine, views, clause, writer, defaults);
  } else {
    if (views.size() > 1) throw Fault(views[1].value.span, "a wide table holds one identifier");
    write_wide(engine, views[0], clause, writer);
  }
  writer.commit();
}

}  // namespace forecastle::transfer
