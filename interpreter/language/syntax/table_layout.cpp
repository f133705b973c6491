// Data tables and composite tables, in which a cell belongs to the heading that stands above it.
#include <algorithm>
#include <span>
#include <utility>

#include "language/syntax/builder.hpp"

namespace forecastle::language::syntax {
namespace {

constexpr std::size_t tab_width = 8;

struct Cell {
  Node node;
  std::size_t first = 0;  ///< the column of the line at which the cell starts
  std::size_t end = 0;
};
using Line = std::vector<Cell>;

/// The label, value or bracketed tuple that the text starts with.
Node read_cell(std::string_view text, bool in_tuple = false) {
  if (const std::size_t length = scan_element(text)) return {Kind::element, text.substr(0, length)};
  if (const std::size_t length = scan_string(text)) return {Kind::string, text.substr(0, length)};
  if (text.starts_with('*')) return {Kind::label, text.substr(0, 1)};
  if (text.starts_with('(') && !in_tuple) {
    Node tuple{.kind = Kind::brackets};
    std::string_view rest = text;
    do {
      rest = base::trim(rest.substr(1));
      rest =
          base::trim(rest.substr(tuple.children.emplace_back(read_cell(rest, true)).text.size()));
    } while (rest.starts_with(','));
    if (!rest.starts_with(')')) throw base::Fault(text.substr(0, 1), "this tuple has no ')'");
    tuple.text = base::cover(text, rest.substr(0, 1));
    return tuple;
  }
  const std::size_t length = std::max(scan_label(text), scan_name(text));
  if (length == 0) {
    const base::Span found = text.substr(0, base::offset_of(text, 1));
    throw base::Fault(found, "expected a label or a value in this table, but found {}",
                      base::cite(found));
  }
  Node cell{Kind::label, text.substr(0, length)};
  // A composite table's heading may repeat its indices: cost(i,j).
  if (!in_tuple && text.substr(length).starts_with('(')) {
    cell.children.push_back(read_cell(text.substr(length)));
  }
  return cell;
}

/// A value such as 500 [kg], or a heading such as (weight) [kg], is a label with the unit as its
/// child.
void give_unit(Node& cell, base::Span unit) {
  if (cell.is(Kind::brackets) && cell.size() == 1) cell = Node(cell[0]);
  if (!cell.is(Kind::label)) throw base::Fault(unit, "only a number or an identifier takes a unit");
  cell.children = {{Kind::raw, unit}};
}

std::vector<Line> read_lines(std::string_view whole, std::string_view table) {
  std::vector<Line> lines(1);
  std::size_t column = 0;
  const auto pass = [&](std::string_view text) {
    for (const char c : text) {
      if (c == '\n' && !lines.back().empty()) lines.emplace_back();
      if (c == '\t') column += tab_width - 1 - (column % tab_width);
      if (!base::is_continuation(c)) column = c == '\n' ? 0 : column + 1;
    }
  };
  const std::string_view before(whole.data(), table.data());
  pass(before.substr(before.rfind('\n') + 1));
  while (true) {
    const std::size_t gap = scan_gap(table);
    pass(table.substr(0, gap));
    table.remove_prefix(gap);
    if (table.empty()) break;
    Cell cell{.node = read_cell(table), .first = column};
    const bool indexed = cell.node.is(Kind::label) && cell.node.size() == 1;
    std::size_t length = cell.node.text.size() + (indexed ? cell.node[0].text.size() : 0);
    const std::size_t next = std::min(table.find_first_not_of(' ', length), table.size());
    if (const std::size_t unit = scan_unit(table.substr(next))) {
      give_unit(cell.node, table.substr(next, unit));
      length = next + unit;
    }
    pass(table.substr(0, length));
    table.remove_prefix(length);
    cell.end = column;
    lines.back().push_back(std::move(cell));
  }
  if (lines.back().empty()) lines.pop_back();
  return lines;
}

/// Returns one node for each heading: the cell below it, or a blank.
std::vector<Node> under_headings(const Line& headings, std::span<Cell> cells) {
  std::vector<Node> row(headings.size());
  // A row with a cell for every heading is unambiguous even if it is misaligned, unless a cell
  // overlaps a neighbouring heading.
  const auto is_in_turn = [&](const Cell& cell) {
    const auto k = static_cast<std::size_t>(&cell - cells.data());
    return (k == 0 || headings[k - 1].end <= cell.first) &&
           (k + 1 == headings.size() || cell.end <= headings[k + 1].first);
  };
  // AIMMS indents a body when it saves it, which moves the tab stops.
  const bool has_tab = !headings.empty() && *std::prev(headings[0].node.text.data()) == '\t';
  if (cells.size() == headings.size() && (has_tab || std::ranges::all_of(cells, is_in_turn))) {
    std::ranges::transform(cells, row.begin(), &Cell::node);
    return row;
  }
  for (Cell& cell : cells) {
    const auto heading =
        std::ranges::partition_point(headings, [&](const Cell& h) { return h.end <= cell.first; });
    const base::Span text = cell.node.text;
    if (heading == headings.end() || heading->first >= cell.end) {
      throw base::Fault(text, "{} stands under no heading", base::cite(text))
          .with_hint("a cell must overlap its heading; a tab moves to the next multiple of 8");
    }
    if (heading + 1 != headings.end() && heading[1].first < cell.end) {
      throw base::Fault(text, "{} stands under two headings", base::cite(text));
    }
    Node& place = row[static_cast<std::size_t>(heading - headings.begin())];
    if (!place.is(Kind::blank)) {
      throw base::Fault(text, "{} is the second cell under {}", base::cite(text),
                        base::cite(heading->node.text));
    }
    place = std::move(cell.node);
  }
  return row;
}

void append_labels(Node& key, const Node& labels) {
  if (!labels.is(Kind::brackets)) key.children.push_back(labels);
  if (labels.is(Kind::brackets))
    std::ranges::copy(labels.children, std::back_inserter(key.children));
}

/// The blanks of a block's first row and first column are entries too, so that every label joins
/// its set, in the table's order.
void add_table_row(Node& data, const Line& headings, Line& line, bool is_first) {
  Node row_key{Kind::brackets, line.front().node.text};
  std::size_t labels = 0;
  do {
    append_labels(row_key, line[labels++].node);
  } while (labels < line.size() && line[labels].end <= headings.front().first);

  std::vector<Node> row = under_headings(headings, std::span(line).subspan(labels));
  for (std::size_t k = 0; k < row.size(); ++k) {
    const bool is_blank = row[k].is(Kind::blank);
    if (is_blank && !is_first && k > 0) continue;
    Node& entry = data.children.emplace_back(
        Node{Kind::entry, is_blank ? row_key.text : row[k].text, {row_key}});
    append_labels(entry.children[0], headings[k].node);
    entry.children.push_back(std::move(row[k]));
  }
}

}  // namespace

void lay_out_data_table(Builder& builder) {
  Node& data = builder.top();
  data.kind = Kind::data;
  Line headings;
  bool is_first = true;
  for (Line& line : read_lines(builder.text(), data.text)) {
    if (line.front().node.text == "+") {
      headings.assign(line.begin() + 1, line.end());
      is_first = true;
    } else if (headings.empty()) {
      headings = std::move(line);
    } else {
      add_table_row(data, headings, line, std::exchange(is_first, false));
    }
  }
}

void lay_out_composite_table(Builder& builder) {
  Node& table = builder.top();
  table.kind = Kind::composite;
  std::vector<Line> lines = read_lines(builder.text(), table.text);
  if (lines.empty()) throw base::Fault(table.text, "this composite table has no headings");
  const Line headings = lines.front();
  for (Line& line : lines) {
    const base::Span text = base::cover(line.front().node.text, line.back().node.text);
    table.children.push_back({Kind::list, text, under_headings(headings, line)});
  }
}

}  // namespace forecastle::language::syntax
