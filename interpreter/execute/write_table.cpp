#include "base/files.hpp"
#include "data/csv_writer.hpp"
#include "execute/table_columns.hpp"
#include "execute/table_files.hpp"
#include "execute/view_rows.hpp"
#include "runtime/elements.hpp"
#include "runtime/evaluate.hpp"
#include "runtime/iterate.hpp"

namespace forecastle {
namespace {

std::string csv_cell(Engine& engine, const Type& type, double value) {
  if (type.kind == ValueKind::number) return csv_number(value);
  return csv_text(type.kind == ValueKind::string ? engine.strings.text(value)
                                                 : label_of(engine, *type.set, value));
}

/// A table is written with its zeros, which for a huge sparse identifier would never end.
void require_bounded_rows(Engine& engine, const View& view) {
  constexpr double most_rows = 1e9;
  const Symbol* symbol = view.value.symbol();
  if (symbol != nullptr && (symbol->condition || symbol->is(SymbolKind::relation))) return;
  const double rows = tuple_count(engine, view.domain);
  if (rows <= most_rows || std::ranges::any_of(view.domain.bindings, [](const Binding& binding) {
        return !binding.conditions.empty();
      }))
    return;
  throw Fault(view.value.span,
              "with its zeros this table would have {:.0f} rows, and the limit is {:.0f}", rows,
              most_rows)
      .with_hint("write just the entries, as in x(i, j | x(i, j))");
}

}  // namespace

void write_table(Engine& engine, std::span<const View> views, std::span<const Option> options,
                 const std::filesystem::path& path) {
  require_one_shape(views);
  const ColumnNames names(engine, views, options, "");
  OutputFile file(path);
  std::vector<std::string> cells;
  const auto end_row = [&] {
    // A row of one empty cell would read as a blank line.
    file.write(cells.size() == 1 && cells[0].empty() ? "NA\n" : join(cells, ",") + "\n");
    cells.clear();
  };

  if (const Expr& set = views[0].value; set.is(ValueKind::set)) {
    file.write(csv_text(names.for_key(binding_of(*set.type.set)).front()) + "\n");
    for (const double element : evaluate_set(engine, set, {})->list())
      file.write(csv_cell(engine, set.type, element) + "\n");
    file.commit();
    return;
  }
  const std::span<const Binding> bindings = views[0].domain.bindings;
  for (const Binding& binding : bindings) cells.push_back(csv_text(names.for_key(binding).front()));
  for (const View& view : views) {
    require_bounded_rows(engine, view);
    cells.push_back(csv_text(names.for_value(view.title).front()));
  }
  end_row();
  for_each_view_row(engine, views, Defaults::shown, [&](const ViewRow& row) {
    for (std::size_t d = 0; d < bindings.size(); ++d)
      cells.push_back(csv_cell(engine, bindings[d].set->type, row.elements[d]));
    for (std::size_t v = 0; v < views.size(); ++v)
      cells.push_back(csv_cell(engine, views[v].value.type, row.values[v]));
    end_row();
  });
  file.commit();
}

}  // namespace forecastle
