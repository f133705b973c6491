#include "language/check/statements/data_constants.hpp"

#include "base/label_range.hpp"
#include "language/check/expressions/targets.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Kind;
using syntax::Node;

Datum datum_of(const Node& node) { return {base::unquote(node.text), node.text}; }

Datum check_value(Checker& checker, const Symbol& symbol, const Node& node) {
  if (node.is(Kind::blank)) return {};
  if (symbol.is(SymbolKind::relation)) return {"1", node.text};
  const ValueKind kind = symbol.type.kind;
  const bool fits = kind == ValueKind::number
                        ? node.is(Kind::label) && base::parse_number(node.text)
                        : node.is(Kind::label) ||
                              node.is(kind == ValueKind::string ? Kind::string : Kind::element);
  if (fits && kind == ValueKind::number && node.size() > 0 && node[0].is(Kind::raw))
    return {base::exact_text(number_in(checker, node, symbol.unit)), node.text};
  if (fits) return datum_of(node);
  throw base::Fault(node.text, "{} takes {}, but this is {}", symbol.name, describe(symbol.type),
                    base::cite(node.text));
}

Load start_load(Checker& checker, const Slice& slice, bool replaces) {
  const Symbol& symbol = *slice.reference.symbol();
  const base::Span span = slice.reference.span;
  Symbol& buffer = checker.hidden(symbol.name, symbol.type, span, slice.domain);
  buffer.edit<TableTraits>().default_value = constant(base::undefined, span, symbol.type);
  const Expr cell = reference_to(buffer, indices_of(slice.domain, span), span);
  Domain listed = slice.domain;
  if (!listed.bindings.empty())
    restrict(listed, apply(checker, "differs from",
                           operands_of(cell, *buffer.table().default_value), span));
  Load load{.buffer = &buffer,
            .store = make_assignment(checker, std::move(listed), slice.reference, cell)};
  if (replaces) load.clear = make_clearing(checker, slice);
  return load;
}

/// Adds an entry, whose labels are appended to `key`. An entry with a range of labels, or with a
/// set of members as its value, stands for several entries.
void add_entry(Checker& checker, Load& load, const Symbol& symbol, std::vector<Datum> key,
               const Node& entry) {
  const Node& labels = entry[0];
  std::optional<base::LabelRange> range;
  if (labels.is(Kind::label_range)) {
    range = base::with_fault_span(labels.text, [&] {
      return base::LabelRange(base::unquote(labels[0].text), base::unquote(labels[1].text));
    });
  }
  for (const Node& label :
       labels.is(Kind::brackets) ? std::span(labels.children) : std::span(&labels, 1)) {
    if (label.is(Kind::list)) unsupported(label.text, "a list of labels within a tuple");
    key.push_back(datum_of(label));
  }
  for (std::size_t k = 0; k < (range ? range->size() : 1); k += range ? step_of(labels) : 1) {
    if (range) key.back().text = (*range)[k];
    if (entry.size() > 1 && entry[1].is(Kind::data) && symbol.is(SymbolKind::relation)) {
      for (const Node& member : entry[1].children) add_entry(checker, load, symbol, key, member);
      continue;
    }
    if (key.size() != load.buffer->rank()) {
      throw base::Fault(entry.text, "{} takes {} for each value here, but this entry has {}",
                        symbol.name, base::counted(load.buffer->rank(), "label", "labels"),
                        key.size());
    }
    if (entry.size() == 1 && !symbol.is(SymbolKind::relation)) {
      throw base::Fault(entry.text, "{} has no value", base::cite(entry.text))
          .with_hint("an entry reads 'label : value', and a number has a decimal point");
    }
    load.keys.insert(load.keys.end(), key.begin(), key.end());
    load.values.push_back(check_value(checker, symbol, entry.children.back()));
  }
}

}  // namespace

Load check_load(Checker& checker, const Slice& slice, const Node& data, bool replaces) {
  if (slice.domain.bindings.empty()) {
    throw base::Fault(data.text, "{} is a single value, so it takes no list of data",
                      base::cite(slice.reference.span));
  }
  for (const Binding& binding : slice.domain.bindings) {
    // AIMMS would add the tuples to the index's set. That is not supported, and they must not be
    // dropped silently.
    if (binding.index != nullptr && binding.index->name.find('.') != std::string::npos)
      unsupported(data.text, "a data constant over an index of a set of tuples");
  }
  Load load = start_load(checker, slice, replaces);
  for (const Node& entry : data.children)
    add_entry(checker, load, *slice.reference.symbol(), {}, entry);
  for (std::size_t k = 0; k < load.keys.size(); ++k)
    checker.qualify(load.keys[k].text, &load.buffer->axis(k % load.buffer->rank()));
  for (Datum& value : load.values) checker.qualify(value.text, load.buffer->type.set);
  return load;
}

statement::Data check_composite(Checker& checker, const Node& table) {
  const Node& headings = table[0];
  const std::span<const Node> rows = std::span(table.children).subspan(1);
  const auto heading = [&](std::size_t k) { return Node{Kind::name, headings[k].text}; };
  statement::Data data;
  std::vector<const Symbol*> indices;
  while (indices.size() < headings.size() &&
         checker.resolve(heading(indices.size())).is(SymbolKind::index)) {
    const std::size_t k = indices.size();
    indices.push_back(&checker.resolve(heading(k)));
    std::vector<Datum>& labels =
        data.members.emplace_back(indices[k]->type.set, std::vector<Datum>()).second;
    for (const Node& row : rows) {
      if (row[k].is(Kind::blank))
        throw base::Fault(row.text, "this row has no label under {}", base::cite(headings[k].text));
      labels.push_back(datum_of(row[k]));
    }
  }
  if (indices.empty())
    throw base::Fault(headings.text, "a composite table starts with a column for each index");

  for (std::size_t column = indices.size(); column < headings.size(); ++column) {
    const Node name = heading(column);
    const std::size_t dot = std::min(name.text.find('.'), name.text.size());
    const Node suffixed{Kind::suffix,
                        name.text,
                        {{Kind::name, name.text.substr(0, dot)},
                         {Kind::name, name.text.substr(std::min(dot + 1, name.text.size()))}}};
    const Symbol& symbol =
        resolve_table(checker, ReferenceSyntax(dot < name.text.size() ? suffixed : name));
    require_writable(checker, symbol, name.text);
    if (symbol.rank() != indices.size()) require_rank(symbol, indices.size(), name.text);

    const Checker::Scope scope(checker);
    Slice slice{.domain = checker.new_domain()};
    std::vector<Expr> elements;
    for (std::size_t k = 0; k < indices.size(); ++k) {
      Expr index = checker.bind(slice.domain, *indices[k]->type.set, indices[k], headings[k].text);
      elements.push_back(coerce(std::move(index), {ValueKind::element, &symbol.axis(k)}));
    }
    slice.reference = reference_to(symbol, std::move(elements), name.text);
    Load& load = data.loads.emplace_back(start_load(checker, slice, true));
    for (const Node& row : rows) {
      if (row[column].is(Kind::blank)) continue;
      for (std::size_t k = 0; k < indices.size(); ++k) load.keys.push_back(datum_of(row[k]));
      Node cell = row[column];
      if (cell.size() == 0 && headings[column].size() > 0 && headings[column][0].is(Kind::raw))
        cell.children = headings[column].children;
      load.values.push_back(check_value(checker, symbol, cell));
    }
  }
  return data;
}

}  // namespace forecastle::language::check
