#include "language/program/symbol.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>

#include "base/text.hpp"

namespace forecastle::language {

std::optional<ProgramForm> program_form(std::string_view word) {
  if (base::same_word(word, "automatic")) return ProgramForm::automatic;
  if (base::is_one_of(word, "lp ls qp")) return ProgramForm::lp;
  if (base::is_one_of(word, "mip miqp")) return ProgramForm::mip;
  if (base::is_one_of(word, "rmip rmiqp")) return ProgramForm::rmip;
  return std::nullopt;
}

bool direction_maximises(std::string_view word) {
  if (base::is_one_of(word, "max maximize maximizing maximise maximising")) return true;
  if (base::is_one_of(word, "min minimize minimizing minimise minimising")) return false;
  throw base::Fault({}, "{} is not a direction: use minimize or maximize", base::cite(word));
}

void Symbol::set_kind(SymbolKind kind) {
  kind_ = kind;
  switch (kind) {
    case SymbolKind::set:
      traits_ = SetTraits();
      break;
    case SymbolKind::relation:
    case SymbolKind::parameter:
      traits_ = TableTraits();
      break;
    case SymbolKind::variable:
      traits_ = VariableTraits();
      break;
    case SymbolKind::constraint:
    case SymbolKind::assertion:
      traits_ = ConstraintTraits();
      break;
    case SymbolKind::program:
      traits_ = ProgramTraits();
      break;
    case SymbolKind::procedure:
    case SymbolKind::function:
      traits_ = ProcedureTraits();
      break;
    case SymbolKind::section:
      traits_ = GroupTraits();
      break;
    case SymbolKind::index:
    case SymbolKind::macro:
    case SymbolKind::unsupported:
      traits_ = std::monostate();
      break;
  }
}

View whole_view(const Symbol& symbol, base::Span span) {
  if (symbol.is(SymbolKind::set)) {
    return {{}, {node::WholeSet{}, {}, {ValueKind::set, &symbol}, span}, symbol.name};
  }
  return {symbol.shape, reference_to(symbol, indices_of(symbol.shape, span), span), symbol.name};
}

const LabelFilter* filter_for(std::span<const LabelFilter> filters, const Binding& dimension) {
  const auto found = std::ranges::find_if(filters, [&](const LabelFilter& filter) {
    return filter.index == dimension.index ||
           (filter.set == dimension.set && filter.set == filter.index->type.set);
  });
  return found != filters.end() ? &*found : nullptr;
}

const Symbol* subject_of(const View& view) {
  return view.value.is(ValueKind::set) ? view.value.type.set : view.value.symbol();
}

void require_one_shape(std::span<const View> views) {
  for (const View& view : views) {
    const bool mixes_set = views.size() > 1 && view.value.is(ValueKind::set);
    if (!mixes_set && std::ranges::equal(view.domain.bindings, views[0].domain.bindings, {},
                                         &Binding::set, &Binding::set))
      continue;
    throw base::Fault(
        view.value.span, "{} and {} cannot share a table: they run over different sets",
        base::cite(views[0].title), base::cite((&view == views.data() ? views[1] : view).title));
  }
}

std::vector<const Symbol*> all_dependents(const Symbol& symbol) {
  std::vector<const Symbol*> found{&symbol};
  std::unordered_set<const Symbol*> seen{&symbol};
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const Symbol* dependent : found[next]->dependents) {
      if (seen.insert(dependent).second) found.push_back(dependent);
    }
  }
  found.erase(found.begin());
  std::ranges::sort(found, {}, &Symbol::id);
  return found;
}

Expr default_of(const Symbol& symbol, base::Span span) {
  return symbol.table().default_value.value_or(constant(symbol.type.blank(), span, symbol.type));
}

std::string_view describe_kind(const Symbol& symbol) {
  constexpr std::array kinds{"a set",
                             "a relation",
                             "an index",
                             "a parameter",
                             "a variable",
                             "a constraint",
                             "a mathematical program",
                             "a procedure",
                             "a function",
                             "an assertion",
                             "a section",
                             "a macro",
                             "an identifier that is not supported"};
  return kinds.at(static_cast<std::size_t>(symbol.kind()));
}

}  // namespace forecastle::language
