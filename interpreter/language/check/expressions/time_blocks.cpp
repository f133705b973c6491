#include "language/check/expressions/time_blocks.hpp"

namespace forecastle::language::check {

const Symbol* time_block(Checker& checker, const syntax::Node& node) {
  const Symbol* set = node.is(syntax::Kind::suffix) && node[0].is(syntax::Kind::name)
                          ? checker.find(node[0].text)
                          : nullptr;
  for (std::size_t k = 0; set != nullptr && k < set->set().time_blocks.size(); ++k) {
    if (!node[1].is(block_names.at(k))) continue;
    const Symbol* block = checker.resolve(node[0]).set().time_blocks[k];
    if (checker.reader != nullptr) checker.depend(*checker.reader, *block);
    return block;
  }
  return nullptr;
}

void warn_of_lag_out_of_planning(Checker& checker, const Symbol& defined,
                                 std::span<const Expr> elements) {
  for (std::size_t d = 0; d < elements.size(); ++d) {
    if (elements[d].as<node::Lag>() == nullptr || defined.axis(d).set().planning() == nullptr)
      continue;
    checker.findings.warnings.push_back(
        base::Fault(
            elements[d].span,
            "{} is defined only in the planning interval, so this finds no value past its edge",
            base::cite(defined.name))
            .with_hint("to keep its past, assign to it, and drop its Definition"));
  }
}

std::optional<Expr> within_planning(Checker& checker, const Symbol& symbol) {
  Expr all{node::Logic{}, {}, {}, symbol.span};
  for (Expr& index : indices_of(symbol.shape, symbol.span)) {
    const Symbol* planning = index.type.set->set().planning();
    if (planning == nullptr) continue;
    if (checker.reader != nullptr) checker.depend(*checker.reader, *planning);
    all.operands.push_back({node::Member{},
                            operands_of(std::move(index), whole_view(*planning, symbol.span).value),
                            {},
                            symbol.span});
  }
  return all.operands.empty() ? std::nullopt : std::optional(std::move(all));
}

}  // namespace forecastle::language::check
