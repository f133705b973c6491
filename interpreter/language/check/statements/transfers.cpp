// The statements that move data in and out: display, read and write.
#include <algorithm>

#include "language/check/expressions/targets.hpp"
#include "language/check/statements/statements.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using syntax::Kind;
using syntax::Node;

std::string title_of(const Checker& checker, const Node& node, const View& view) {
  if (!is_slice(checker, node)) return std::string(node.text);
  const Node& target = node.is_chain("|") ? node[0] : node;
  const ReferenceSyntax syntax(target);
  const Symbol& symbol = *checker.find(syntax.name->text);
  if (view.domain.bindings.size() != symbol.rank()) return std::string(target.text);
  return syntax.suffix == nullptr ? symbol.name
                                  : fmt::format("{}.{}", symbol.name, syntax.suffix->text);
}

View check_view(Checker& checker, const Node& node) {
  const bool converts_slice = node.is(Kind::in_unit) && is_slice(checker, node[0].unwrapped());
  View view = check_open(checker, converts_slice ? node[0].unwrapped() : node, check_output);
  if (converts_slice && view.value.symbol() != nullptr)
    view.value = from_unit(view.value, view.value.symbol()->unit);
  if (converts_slice)
    view.value = value_for(checker, std::move(view.value), check_unit(checker, node[1].text));
  if (view.value.type.set == nullptr &&
      (view.value.is(ValueKind::set) || view.value.is(ValueKind::element))) {
    const Type labels{view.value.type.kind, checker.program.find("AllLabels")};
    view.value = coerce(std::move(view.value), labels);
  }
  if (view.value.as<node::Lag>() != nullptr && is_integer_element(view.value.type))
    view.value = coerce(std::move(view.value), {});
  if (view.value.is(ValueKind::set) && !view.domain.bindings.empty()) {
    throw base::Fault(node.text, "a set can be shown only where all its indices are bound");
  }
  view.title = view.value.as<node::WholeSet>() != nullptr ? view.value.type.set->name
                                                          : title_of(checker, node, view);
  if (!is_slice(checker, node) && view.value.symbol() == nullptr && !node.is(Kind::in_unit))
    view.title += base_unit_text(checker, view.value);
  view.value.span = node.text;
  return view;
}

View check_read_target(Checker& checker, const Node& item) {
  if (item.is(Kind::in_unit)) unsupported(item[1].text, "reading in another unit");
  const Checker::Scope scope(checker);
  checker.binds_whole_horizons = true;
  const Symbol& symbol = assigned_symbol(checker, item);
  if (!symbol.set().calendar) require_writable(checker, symbol, item.text);
  View view = check_view(checker, item);
  const View whole = whole_view(symbol, item.text);
  const bool is_whole = std::ranges::equal(
      view.domain.bindings, whole.domain.bindings,
      [](const Binding& a, const Binding& b) { return a.set == b.set && a.conditions.empty(); });
  if (!is_whole) unsupported(item.text, "reading a part of an identifier");
  view.value = whole.value;
  return view;
}

/// Checks the clauses `filtering i, j in Open` and `checking i`.
std::vector<LabelFilter> check_filters(Checker& checker, std::span<const Node> clauses) {
  std::vector<LabelFilter> filters;
  for (std::size_t k = 0; k < clauses.size(); k += 2) {
    for (const Node& item : clauses[k + 1].children) {
      const bool has_set = item.is_chain("in") && item.size() == 3;
      if (!(has_set ? item[0].is(Kind::name) && item[2].is(Kind::name) : item.is(Kind::name)))
        unsupported(item.text, "a filter other than an index, or an index in a set,");
      const Symbol& index =
          checker.resolve(has_set ? item[0] : item, SymbolKind::index, "an index");
      const Symbol& set =
          has_set ? checker.resolve(item[2], SymbolKind::set, "a simple set") : *index.type.set;
      filters.push_back({&index, &set, clauses[k].is("checking")});
    }
  }
  return filters;
}

void apply_filters(View& view, std::span<const LabelFilter> filters) {
  const std::vector<Expr> indices = indices_of(view.domain, view.value.span);
  for (std::size_t d = 0; d < indices.size(); ++d) {
    const LabelFilter* filter = filter_for(filters, view.domain.bindings[d]);
    if (filter == nullptr) continue;
    Expr set = whole_view(*filter->set, view.value.span).value;
    restrict(view.domain, {node::Member{},
                           operands_of(coerce(indices[d], filter->set->type), std::move(set)),
                           {},
                           view.value.span});
  }
}

}  // namespace

statement::Display check_display(Checker& checker, const Node& node) {
  statement::Display display{.options = check_options(checker, node[1])};
  for (const Node& item : node[0].children) {
    checker.attempt([&] {
      const bool is_group = item.is(Kind::braces) && item.size() > 0 && is_slice(checker, item[0]);
      std::vector<View> group;
      for (const Node& member : is_group ? std::span(item.children) : std::span(&item, 1)) {
        group.push_back(check_view(checker, member));
      }
      require_one_shape(group);
      display.groups.push_back(std::move(group));
    });
  }
  return display;
}

statement::Transfer check_transfer(Checker& checker, const Node& node) {
  if (node[2].is("table")) unsupported(node[2].text, "a database table");
  statement::Transfer transfer{.is_read = node[0].is("read"), .merges = node[4].is("merge")};
  if (!node[4].is(Kind::blank) && !node[4].is("replace") && !transfer.merges) {
    unsupported(node[4].text, fmt::format("{} in {} mode", node[0].text, node[4].text));
  }
  if (checker.procedure != nullptr && checker.procedure->is(SymbolKind::function)) {
    throw base::Fault(node[0].text, "a function cannot read or write files");
  }
  transfer.file = check_string(checker, node[3]);
  transfer.options = check_options(checker, node[5]);
  for (const Node& item : node[1].children) {
    const Symbol* named = item.is(Kind::name) ? &checker.resolve(item) : nullptr;
    if (named == nullptr || !named->is(SymbolKind::section)) {
      transfer.views.push_back(transfer.is_read ? check_read_target(checker, item)
                                                : check_view(checker, item));
      continue;
    }
    for (const Symbol* member : named->members()) {
      const bool has_data = member->has_table() || member->is(SymbolKind::set);
      if (has_data && !member->refusal && is_writable(checker, *member))
        transfer.views.push_back(whole_view(*member, item.text));
    }
  }
  transfer.filters = check_filters(checker, std::span(node.children).subspan(6));
  if (transfer.is_read) return transfer;
  if (transfer.views.empty() && !transfer.filters.empty())
    unsupported(node[6].text, "a filter on a write that names no identifiers");
  for (View& view : transfer.views) apply_filters(view, transfer.filters);
  return transfer;
}

}  // namespace forecastle::language::check
