#include "language/check/declarations/horizons.hpp"

#include <array>

#include "language/check/expressions/expressions.hpp"
#include "language/check/expressions/time_blocks.hpp"

namespace forecastle::language::check {

void declare_time_blocks(Checker& checker, Symbol& horizon) {
  for (const std::string_view name : block_names) {
    Symbol& block = checker.hidden(fmt::format("{}.{}", horizon.name, name), {}, horizon.span);
    block.set_kind(SymbolKind::set);
    block.type = {ValueKind::element, &block};
    block.edit<SetTraits>().parent = &horizon;
    checker.depend(block, horizon);
    checker.defined.insert(&block);
    horizon.edit<SetTraits>().time_blocks.push_back(&block);
  }
}

void define_time_blocks(Checker& checker, const Declaration& declaration) {
  const Symbol& horizon = *declaration.symbol;
  const base::Span span = horizon.span;
  if (declaration.find("Definition") == nullptr)
    unsupported(span, "a Horizon without a Definition");
  const syntax::Node* current = declaration.find_bare("CurrentPeriod");
  const syntax::Node* length = declaration.find_bare("IntervalLength");
  for (std::size_t k = 0; k < block_names.size(); ++k) {
    const Checker::Scope scope(checker);
    Symbol& block = checker.edit(*horizon.set().time_blocks[k]);
    checker.reader = &block;
    const auto position = [&](Expr period) {
      return apply(checker, "Ord", operands_of(std::move(period), whole_view(horizon, span).value),
                   span);
    };
    // Until it has a current period, a horizon plans from its first.
    const Expr first = current == nullptr
                           ? constant(1, span)
                           : apply(checker, "Max",
                                   operands_of(position(check_as(checker, *current, horizon.type)),
                                               constant(1, span)),
                                   span);
    const Expr end =
        binary(Operator::add, first,
               length != nullptr ? check_number(checker, *length) : constant(base::infinity, span));
    const std::array starts{constant(1, span), first, end, constant(base::infinity, span)};

    Domain domain = checker.new_domain();
    const Expr place = position(checker.bind(domain, horizon, nullptr, span));
    restrict(domain, binary(Operator::greater_equal, place, starts.at(k)));
    restrict(domain, binary(Operator::less, place, starts.at(k + 1)));
    Expr members{node::SetBuilder{std::move(domain)}, {}, {ValueKind::set, &horizon}, span};
    block.definition = {SetAssignment{.set = &block, .value = std::move(members)}, span};
  }
  checker.reader = nullptr;
}

}  // namespace forecastle::language::check
