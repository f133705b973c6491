// Calls of procedures: matching their arguments, and finding the indices that a whole-table call
// runs over.
#include <algorithm>
#include <numeric>

#include "language/check/expressions/expressions.hpp"
#include "language/check/expressions/targets.hpp"
#include "language/check/types/units.hpp"

namespace forecastle::language::check {
namespace {

using base::Fault;

/// An argument while it is being checked. It ends up as an Actual.
struct Passed {
  const Formal* formal = nullptr;
  const syntax::Node* node = nullptr;
  View view;
  std::vector<std::size_t> own;  ///< the view's bindings that the formal's dimensions take
  /// The view's other bindings, which a whole-table call runs over.
  std::vector<std::size_t> extra;

  [[nodiscard]] const Binding& binding(std::size_t k) const { return view.domain.bindings[k]; }
};

[[noreturn]] void wrong_rank(const Passed& passed, std::size_t rank) {
  throw Fault(
      passed.node->text, "{} takes {}, but {} leaves {} free", passed.formal->name,
      rank == 0 ? "a single value" : "values over " + base::counted(rank, "index", "indices"),
      base::cite(passed.node->text),
      base::counted(passed.view.domain.bindings.size(), "index", "indices"));
}

/// Splits the argument's dimensions into `own` and `extra`. A library's own set, and the calendar
/// if there is only one, are recognised in any position. The formal argument's other dimensions
/// take the last ones.
void split_dimensions(Passed& passed) {
  const Formal& formal = *passed.formal;
  const std::size_t rank = formal.dimensions.size();
  passed.extra.resize(passed.view.domain.bindings.size());
  std::iota(passed.extra.begin(), passed.extra.end(), 0);
  if (passed.extra.size() < rank) wrong_rank(passed, rank);

  constexpr std::size_t open = FC_NONE;
  passed.own.assign(rank, open);
  for (std::size_t d = 0; d < rank; ++d) {
    const Symbol* fixed = formal.fixed_sets[d];
    const auto fits = [&](std::size_t k) {
      const Symbol& set = *passed.binding(k).set;
      return fixed != nullptr ? &set == fixed : set.universe() == Universe::periods;
    };
    const auto matches = std::ranges::count_if(passed.extra, fits);
    const bool is_found = fixed != nullptr ? matches > 0 : matches == 1;
    if (fixed != nullptr && !is_found) {
      throw Fault(passed.node->text, "{} must be indexed by {}, but {} is not", formal.name,
                  fixed->set().indices.front()->name, base::cite(passed.node->text));
    }
    if (!is_found || (fixed == nullptr && !base::is_one_of(formal.dimensions[d], "t t2"))) continue;
    passed.own[d] = *std::ranges::find_if(passed.extra, fits);
    std::erase(passed.extra, passed.own[d]);
  }
  for (std::size_t d = rank; d-- > 0;) {
    if (passed.own[d] != open) continue;
    passed.own[d] = passed.extra.back();
    passed.extra.pop_back();
  }
}

void require_shared_sets(std::span<const Passed> arguments) {
  std::map<std::string, std::pair<const Passed*, const Symbol*>> first_use;
  for (const Passed& passed : arguments) {
    for (std::size_t d = 0; d < passed.own.size(); ++d) {
      const Symbol* set = passed.binding(passed.own[d]).set;
      const auto [other, other_set] =
          first_use.try_emplace(passed.formal->dimensions[d], &passed, set).first->second;
      if (set->shares_elements(*other_set)) continue;
      throw Fault(passed.node->text,
                  "{} runs over {}, but {} runs over {}: they must share one set",
                  passed.formal->name, set->name, other->formal->name, other_set->name);
    }
  }
}

Domain series_of(std::span<const Passed> arguments) {
  Domain series;
  for (const Passed& passed : arguments) {
    for (const std::size_t k : passed.extra) {
      const Binding& binding = passed.binding(k);
      const auto known = std::ranges::find(series.bindings, binding.index, &Binding::index);
      if (binding.index == nullptr ||
          (known != series.bindings.end() && known->set != binding.set)) {
        throw Fault(passed.node->text,
                    "the arguments of a whole-table call must name their extra indices alike");
      }
      if (known == series.bindings.end())
        series.bindings.push_back({.set = binding.set, .index = binding.index});
    }
  }
  return series;
}

/// Extends the view over the whole-table indices that it lacks. Returns the order of the buffer's
/// dimensions: the whole-table indices, and then the argument's own.
std::vector<std::size_t> buffer_order(Passed& passed, const Domain& series) {
  const bool is_output = passed.formal->direction != FC_INPUT;
  if (passed.extra.empty() && !is_output) return passed.own;
  std::vector<std::size_t> order;
  for (const Binding& wanted : series.bindings) {
    const auto found = std::ranges::find(passed.extra, wanted.index,
                                         [&](std::size_t k) { return passed.binding(k).index; });
    if (found != passed.extra.end()) {
      order.push_back(*found);
      continue;
    }
    if (is_output) {
      throw Fault(passed.node->text,
                  "this call runs for each {0}, so the output {1} needs the index {0} too",
                  wanted.index->name, base::cite(passed.node->text));
    }
    order.push_back(passed.view.domain.bindings.size());
    passed.view.domain.bindings.push_back(wanted);
  }
  order.insert(order.end(), passed.own.begin(), passed.own.end());
  return order;
}

/// The unit of the view's values: the identifier's for a slice, and otherwise null for base units.
const Unit* unit_of(const Checker& checker, const Passed& passed) {
  const Symbol* named = is_slice(checker, *passed.node) ? passed.view.value.symbol() : nullptr;
  return named != nullptr ? named->unit : nullptr;
}

/// Whether the arguments have units of different scales. A library knows nothing of units, so it
/// then gets all its arguments in base units.
bool mixes_scales(const Checker& checker, std::span<const Passed> arguments) {
  std::set<std::pair<double, double>> scales;
  for (const Passed& passed : arguments) {
    if (const Unit* own = unit_of(checker, passed)) scales.emplace(own->scale, own->offset);
    walk(passed.view.value, [&](const Expr& part) {
      const auto* factor = part.as<node::Constant>();
      if (factor != nullptr && factor->unit != nullptr) scales.emplace(1, 0);
    });
  }
  return scales.size() > 1;
}

/// Builds the buffer and the assignments that pass an argument. The buffer's values are in `unit`.
Actual make_actual(Checker& checker, Passed& passed, std::span<const std::size_t> order,
                   const Unit* unit) {
  const base::Span span = passed.node->text;
  const fc_direction direction = passed.formal->direction;
  View& view = passed.view;
  const std::vector<Expr> indices = indices_of(view.domain, span);
  Domain shape;
  std::vector<Expr> elements;
  for (const std::size_t k : order) {
    shape.bindings.push_back(passed.binding(k));
    elements.push_back(indices[k]);
  }
  const Symbol* named = is_slice(checker, *passed.node) ? view.value.symbol() : nullptr;
  Symbol& buffer = checker.hidden(named != nullptr ? named->name : std::string(span),
                                  view.value.type, span, shape);
  const Expr cell = reference_to(buffer, std::move(elements), span);

  Actual actual{.span = span, .buffer = &buffer, .named = named};
  const Unit* own = unit_of(checker, passed);
  const bool is_local = passed.formal->local != nullptr;
  if (direction != FC_OUTPUT) {
    Expr value = own == unit ? view.value : from_unit(view.value, own);
    if (is_local && (own != unit || own == nullptr))
      value = value_for(checker, std::move(value), unit);
    actual.gather = Assignment{.domain = view.domain, .target = cell, .value = std::move(value)};
  }
  // A procedure of the model takes its arguments as InOut unless it says otherwise, so there a
  // value that cannot be written to is simply an input.
  const bool may_be_input = direction == FC_INOUT && is_local;
  if (direction == FC_INPUT ||
      (may_be_input && (named == nullptr || !is_writable(checker, *named))))
    return actual;
  if (named == nullptr) {
    throw Fault(span, "{} is an output, so it needs an identifier to fill, not {}",
                passed.formal->name, base::cite(span));
  }
  require_writable(checker, *named, span);
  actual.scatter = make_assignment(checker, std::move(view.domain), std::move(view.value),
                                   own == unit ? cell : to_unit(from_unit(cell, unit), own));
  return actual;
}

/// Turns an element into its position in the set that the formal's range stands for.
void number_elements(Checker& checker, Passed& passed, std::string_view range,
                     std::span<const Passed> arguments, const Domain& series) {
  const base::Span span = passed.node->text;
  Expr& value = passed.view.value;
  const Symbol* set = value.type.set;
  if (range == "series" && series.bindings.size() != 1)
    throw Fault(span, "{} needs a call that runs over one index", passed.formal->name);
  if (range == "series") set = series.bindings[0].set;
  for (const Passed& other : arguments) {
    for (std::size_t d = 0; d < other.own.size(); ++d) {
      if (other.formal->dimensions[d] == range) set = other.binding(other.own[d]).set;
    }
  }
  if (set == nullptr) throw Fault(span, "{} takes an element parameter", passed.formal->name);
  value = apply(checker, "Ord",
                operands_of(coerce(std::move(value), {ValueKind::element, set}),
                            whole_view(*set, span).value),
                span);
}

/// Rejects a driver argument such as price(i,t), where i runs over the series. It would be misread
/// as one driver for each i, shared by all series.
void require_driver_index(const Passed& passed, const Domain& series) {
  const Symbol* index = passed.binding(passed.own[0]).index;
  if (index == nullptr || std::ranges::count(series.bindings, index, &Binding::index) == 0) return;
  throw Fault(passed.node->text, "{} needs an index for the drivers, and {} runs over the series",
              passed.formal->name, index->name)
      .with_hint(fmt::format("put them in one parameter such as x({},d,t), with d after {}",
                             index->name, index->name));
}

void check_library_call(Checker& checker, Call& call, std::vector<Passed>& arguments) {
  const ProcedureTraits& traits = call.procedure->procedure();
  const auto position = [&](const Passed& passed) {
    return static_cast<std::size_t>(passed.formal - traits.formals.data());
  };
  bool sound = true;
  for (Passed& passed : arguments) {
    sound &= checker.attempt([&] {
      const bool is_text = traits.external->formals[position(passed)].kind == FC_TEXT;
      passed.view = check_open(checker, *passed.node);
      if (is_text && passed.formal->direction == FC_INPUT && !passed.view.domain.bindings.empty())
        wrong_rank(passed, 0);
      Expr& value = passed.view.value;
      if (passed.formal->direction != FC_INPUT && !is_text && !value.is(ValueKind::number)) {
        throw Fault(passed.node->text, "{} takes numbers, but {} is {}", passed.formal->name,
                    base::cite(passed.node->text), describe(value.type));
      }
      if (traits.external->formals[position(passed)].range == nullptr ||
          !value.is(ValueKind::element))
        value = coerce(std::move(value), {is_text ? ValueKind::string : ValueKind::number});
      split_dimensions(passed);
    });
  }
  if (!sound) throw AlreadyReported{};
  require_shared_sets(arguments);
  call.series = series_of(arguments);
  for (Passed& passed : arguments) {
    const LibraryFormal& formal = traits.external->formals[position(passed)];
    if (passed.view.value.is(ValueKind::element))
      number_elements(checker, passed, formal.range, arguments, call.series);
    if (formal.role == FC_REGRESSOR && passed.own.size() > 1)
      require_driver_index(passed, call.series);
  }
  const bool converts = mixes_scales(checker, arguments);
  for (Passed& passed : arguments) {
    call.actuals[position(passed)] = make_actual(checker, passed, buffer_order(passed, call.series),
                                                 converts ? nullptr : unit_of(checker, passed));
  }
}

/// The type that an argument must have. A local root set accepts any elements, by their labels,
/// while any other set must match.
Type wanted_for(const Type& formal) {
  const bool takes_any = formal.set != nullptr && formal.set->root().owner != nullptr;
  return {formal.kind, takes_any ? nullptr : formal.set};
}

Actual check_own_argument(Checker& checker, Passed& passed) {
  const Symbol& local = *passed.formal->local;
  const base::Span span = passed.node->text;
  const Symbol* any_labels = checker.program.find("AllLabels");
  if (local.is(SymbolKind::set)) {
    Expr set = check_as(checker, *passed.node, wanted_for({ValueKind::set, &local}));
    if (set.type.set == nullptr) set = coerce(std::move(set), {ValueKind::set, any_labels});
    const bool returns =
        passed.formal->direction != FC_INPUT && set.as<node::WholeSet>() != nullptr;
    const Symbol* named = returns && is_writable(checker, *set.type.set) ? set.type.set : nullptr;
    if (passed.formal->direction == FC_OUTPUT && named == nullptr) {
      throw Fault(span, "{} is an output, so it needs a set that can be assigned to", local.name);
    }
    return {.span = span, .named = named, .set = std::move(set)};
  }
  const Checker::Scope scope(checker);
  checker.binds_whole_horizons = true;
  passed.view = check_open(checker, *passed.node);
  Expr& value = passed.view.value;
  value = coerce(std::move(value), wanted_for(local.type));
  if (value.is(ValueKind::element) && value.type.set == nullptr)
    value = coerce(std::move(value), {ValueKind::element, any_labels});
  if (passed.view.domain.bindings.size() != local.rank()) wrong_rank(passed, local.rank());
  const std::vector<Expr> indices = indices_of(passed.view.domain, span);
  std::vector<std::size_t> order;
  for (std::size_t k = 0; k < local.rank(); ++k) {
    coerce(indices[k], wanted_for({ValueKind::element, &local.axis(k)}));
    order.push_back(k);
  }
  return make_actual(checker, passed, order, local.unit);
}

void require_callable_here(const Checker& checker, const Symbol& procedure, base::Span span) {
  if (procedure.is(SymbolKind::function)) return;
  if (checker.in_declaration || checker.depth() > 0 ||
      (checker.in_function() && procedure.procedure().external == nullptr)) {
    throw Fault(span, "the procedure {} may change data, so it cannot be called here",
                base::cite(procedure.name))
        .with_hint("call it in a statement of its own, or in a for loop");
  }
}

}  // namespace

std::vector<const syntax::Node*> argument_nodes(const ReferenceSyntax& call,
                                                std::span<const base::FormalName> formals) {
  std::vector<base::GivenArgument> given;
  for (const syntax::Node& argument : call.arguments)
    given.push_back(
        {argument.is(syntax::Kind::named) ? argument[0].text : base::Span(), argument.text});
  std::vector<const syntax::Node*> nodes;
  for (const std::optional<std::size_t> k :
       base::match_arguments(call.name->text, given, formals)) {
    const syntax::Node* node = k ? &call.arguments[*k] : nullptr;
    if (node != nullptr && node->is(syntax::Kind::named)) node = &(*node)[1];
    if (node != nullptr && node->is(syntax::Kind::blank))
      throw Fault(call.arguments[*k].text, "this argument has no value");
    nodes.push_back(node);
  }
  return nodes;
}

Expr check_call(Checker& checker, const Symbol& procedure, const ReferenceSyntax& syntax) {
  require_callable_here(checker, procedure, syntax.name->text);
  const ProcedureTraits& traits = procedure.procedure();
  std::vector<base::FormalName> names;
  for (const Formal& formal : traits.formals) names.push_back({formal.name, !formal.optional});
  const std::vector<const syntax::Node*> nodes = argument_nodes(syntax, names);

  auto call = std::make_shared<Call>(Call{.procedure = &procedure,
                                          .span = syntax.name->text,
                                          .actuals = std::vector<Actual>(nodes.size())});
  std::vector<Passed> arguments;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    if (nodes[k] == nullptr) continue;
    arguments.push_back({.formal = &traits.formals[k], .node = nodes[k]});
    if (traits.external == nullptr)
      call->actuals[k] = check_own_argument(checker, arguments.back());
  }
  if (traits.external != nullptr) check_library_call(checker, *call, arguments);
  const Type type = traits.result != nullptr ? traits.result->type : Type{};
  return {node::Invoke{std::move(call)}, {}, type, syntax.span};
}

std::vector<const syntax::Node*> argument_nodes(const ReferenceSyntax& call, std::string_view names,
                                                std::size_t required) {
  std::vector<base::FormalName> formals;
  for (const std::string_view name : base::split(names, ' '))
    formals.push_back({std::string(name), formals.size() < required});
  return argument_nodes(call, formals);
}

}  // namespace forecastle::language::check
