#include "transfer/display.hpp"

#include <algorithm>
#include <map>

#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "transfer/view_rows.hpp"

namespace forecastle::transfer {
namespace {

constexpr std::size_t page_width = 100;

using TextRows = std::vector<std::vector<std::string>>;

/// Formats `title := data { a, b } ;` on one line if it fits, and otherwise wraps the items.
std::string list_text(std::string_view title, std::span<const std::string> items,
                      std::string_view gap) {
  std::string line =
      fmt::format("{} := data {{ {}{}}} ;\n", title, base::join(items, "," + std::string(gap)),
                  items.empty() ? "" : " ");
  if (base::width_of(line) <= page_width) return line;
  std::string text = fmt::format("{} := data {{", title);
  std::size_t used = page_width;
  for (const std::string& item : items) {
    const bool breaks = used + gap.size() + base::width_of(item) + 1 > page_width;
    text += breaks ? "\n  " : gap;
    used = (breaks ? 2 : used + gap.size()) + base::width_of(item) + 1;
    text += item + (&item == &items.back() ? "" : ",");
  }
  return text + "\n} ;\n";
}

/// Lays rows out in columns. The first `keys` columns are aligned left, and the others right.
std::string aligned(const TextRows& rows, std::size_t keys) {
  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k)
      widths[k] = std::max(widths[k], base::width_of(row[k]));
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::string padding(widths[k] - base::width_of(row[k]), ' ');
      text += "  " + (k < keys ? row[k] + padding : padding + row[k]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

class Printer {
 public:
  Printer(engine::Engine& engine, std::span<const language::View> views,
          std::optional<int> decimals)
      : engine_(engine), views_(views), bindings_(views[0].domain.bindings), decimals_(decimals) {}

  std::string set() {
    const language::Expr& value = views_[0].value;
    std::vector<std::string> labels;
    for (const double element : engine::evaluate_set(engine_, value, {})->list())
      labels.push_back(engine::constant_label(engine::label_of(engine_, *value.type.set, element)));
    return list_text(views_[0].title, labels, " ");
  }

  std::string scalars() {
    std::string text;
    for (const language::View& view : views_) {
      const double value = engine::evaluate_scalar(engine_, view.value);
      const language::Type& type = view.value.type;
      text += fmt::format("{} := {} ;\n", title_of(view),
                          type.kind == language::ValueKind::element
                              ? engine::element_text(engine_, *type.set, value)
                              : value_text(type, value));
    }
    return text;
  }

  std::string list() {
    std::vector<std::string> items;
    for_each_view_row(engine_, views_, Defaults::left_out, [&](const ViewRow& row) {
      const std::string key = base::join(labels_of(row), ", ");
      items.push_back(bindings_.size() == 1 ? key : "(" + key + ")");
      if (!is_relation(views_[0]))
        items.back() += " : " + value_text(views_[0].value.type, row.values[0]);
    });
    return list_text(title_of(views_[0]), items, is_relation(views_[0]) ? " " : "  ");
  }

  /// Formats a view with two indices as a table. Columns that do not fit the page go into further
  /// blocks. A table that would be nearly all blanks is shown as a list instead.
  std::string table() {
    constexpr std::size_t most_cells_per_value = 10;
    std::map<engine::Position, std::string> row_labels;
    std::map<engine::Position, Column> columns;
    std::size_t count = 0;
    std::size_t label_width = 0;
    for_each_view_row(engine_, views_, Defaults::left_out, [&](const ViewRow& row) {
      const std::vector<std::string> labels = labels_of(row);
      row_labels.try_emplace(row.positions[0], labels[0]);
      label_width = std::max(label_width, base::width_of(labels[0]));
      Column& column =
          columns.try_emplace(row.positions[1], Column{labels[1], base::width_of(labels[1])})
              .first->second;
      column.cells.emplace_back(row.positions[0], value_text(views_[0].value.type, row.values[0]));
      column.width = std::max(column.width, base::width_of(column.cells.back().second));
      ++count;
    });
    if (count == 0 || row_labels.size() * columns.size() >
                          std::max<std::size_t>(most_cells_per_value * count, 1000))
      return list();

    std::string text = title_of(views_[0]) + " := data table\n";
    std::vector<const Column*> block;
    std::size_t used = 0;
    for (const auto& [position, column] : columns) {
      if (!block.empty() && 2 + label_width + used + 2 + column.width > page_width) {
        text += block_text(row_labels, std::exchange(block, {})) + "  +\n";
        used = 0;
      }
      block.push_back(&column);
      used += 2 + column.width;
    }
    return text + block_text(row_labels, block) + ";\n";
  }

  std::string composite() {
    TextRows rows(1);
    for (const language::Binding& binding : bindings_) rows[0].push_back(heading_of(binding));
    for (const language::View& view : views_) rows[0].push_back(view.title);
    for_each_view_row(engine_, views_, Defaults::left_out, [&](const ViewRow& row) {
      std::vector<std::string>& cells = rows.emplace_back(labels_of(row));
      for (std::size_t v = 0; v < views_.size(); ++v) {
        cells.push_back(row.is_shown[v] == 0     ? ""
                        : is_relation(views_[v]) ? "*"
                                                 : value_text(views_[v].value.type, row.values[v]));
      }
    });
    return "composite table\n" + aligned(rows, bindings_.size()) + ";\n";
  }

 private:
  struct Column {
    std::string label;
    std::size_t width = 0;
    std::vector<std::pair<engine::Position, std::string>> cells;
  };

  static std::string block_text(const std::map<engine::Position, std::string>& row_labels,
                                const std::vector<const Column*>& block) {
    TextRows rows{{""}};
    std::map<engine::Position, std::vector<std::string>> body;
    for (const Column* column : block) {
      rows[0].push_back(column->label);
      for (const auto& [position, cell] : column->cells) {
        std::vector<std::string>& cells =
            body.try_emplace(position, block.size() + 1).first->second;
        cells[0] = row_labels.at(position);
        cells[rows[0].size() - 1] = cell;
      }
    }
    for (auto& [position, cells] : body) rows.push_back(std::move(cells));
    return aligned(rows, 1);
  }

  std::vector<std::string> labels_of(const ViewRow& row) {
    std::vector<std::string> labels;
    for (std::size_t d = 0; d < bindings_.size(); ++d)
      labels.push_back(
          engine::constant_label(engine::label_of(engine_, *bindings_[d].set, row.elements[d])));
    return labels;
  }

  std::string value_text(const language::Type& type, double value) {
    if (type.kind == language::ValueKind::string)
      return base::quote(engine_.strings.text(value), '"');
    if (type.kind == language::ValueKind::element)
      return engine::constant_label(engine::label_of(engine_, *type.set, value));
    return decimals_ ? base::rounded_text(value, *decimals_) : base::exact_text(value);
  }

  /// The title of a view. In a slice such as x(i, 'a'), a fixed element is shown by its label.
  std::string title_of(const language::View& view) {
    const std::size_t bracket = view.title.find('(');
    if (view.value.symbol() == nullptr || bracket == std::string::npos || view.title.back() != ')')
      return view.title;
    std::vector<std::string> parts;
    for (const language::Expr& element : view.value.operands) {
      if (const auto* index = element.as<language::node::Index>()) {
        const language::Binding& binding = view.domain.bindings[index->slot];
        if (parts.size() < view.value.symbol()->rank() - view.value.symbol()->table().member_rank)
          parts.push_back(binding.index != nullptr ? binding.index->name : ".");
      } else {
        const bool is_fixed = language::slots_needed(element, view.domain.end_slot()) == 0;
        parts.push_back(is_fixed ? engine::element_text(engine_, *element.type.set,
                                                        engine::evaluate_scalar(engine_, element))
                                 : std::string(element.span));
      }
    }
    return fmt::format("{}({})", view.title.substr(0, bracket), base::join(parts, ", "));
  }

  engine::Engine& engine_;
  std::span<const language::View> views_;
  std::span<const language::Binding> bindings_;
  std::optional<int> decimals_;
};

}  // namespace

std::string display_text(engine::Engine& engine, std::span<const language::View> views,
                         std::optional<int> decimals) {
  Printer printer(engine, views, decimals);
  const std::size_t rank = views[0].domain.bindings.size();
  if (views[0].value.is(language::ValueKind::set)) return printer.set();
  if (rank == 0) return printer.scalars();
  if (views.size() > 1) return printer.composite();
  return rank == 2 && !is_relation(views[0]) ? printer.table() : printer.list();
}

}  // namespace forecastle::transfer
