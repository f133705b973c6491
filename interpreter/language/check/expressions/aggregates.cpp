// Calls of the operators that run over a domain.
#include <algorithm>
#include <array>

#include "language/check/expressions/expressions.hpp"

namespace forecastle::language::check {
namespace {

struct AggregateForm {
  std::string_view name;
  Reduction reduction;
  bool has_body = true;
  bool gives_element = false;
  bool is_also_function = false;
};

constexpr std::array aggregate_forms{
    AggregateForm{"Sum", Reduction::sum},
    AggregateForm{"Prod", Reduction::product},
    AggregateForm{"Count", Reduction::count, false},
    AggregateForm{"Min", Reduction::min, true, false, true},
    AggregateForm{"Max", Reduction::max, true, false, true},
    AggregateForm{"Exists", Reduction::exists, false},
    AggregateForm{"ForAll", Reduction::exists},
    AggregateForm{"First", Reduction::first, false, true, true},
    AggregateForm{"Last", Reduction::last, false, true, true},
    AggregateForm{"ArgMin", Reduction::arg_min, true, true},
    AggregateForm{"ArgMax", Reduction::arg_max, true, true},
    AggregateForm{"Mean", Reduction::mean},
    AggregateForm{"Average", Reduction::mean},
    AggregateForm{"Union", Reduction::set_union},
    AggregateForm{"Intersection", Reduction::set_intersection},
    // For these four, the last argument is a count, which is evaluated outside the domain.
    AggregateForm{"Atleast", Reduction::count},
    AggregateForm{"Atmost", Reduction::count},
    AggregateForm{"Exactly", Reduction::count},
    AggregateForm{"Nth", Reduction::count, true, true},
    AggregateForm{"Median", Reduction::median},
    AggregateForm{"SampleDeviation", Reduction::sample_deviation},
    AggregateForm{"PopulationDeviation", Reduction::population_deviation},
};

/// Card(i) is the size of its set, and Card(p) counts the tuples at which p is not its default. A
/// relation is a table like any other.
std::optional<Expr> count_stored(Checker& checker, const ReferenceSyntax& call) {
  if (call.arguments.size() != 1) return std::nullopt;
  const ReferenceSyntax argument(call.arguments[0]);
  const Symbol* named = argument.name != nullptr ? checker.find(argument.name->text) : nullptr;
  if (named != nullptr && named->is(SymbolKind::index) &&
      checker.tuple_expansion(*argument.name) == nullptr) {
    const Symbol& set = *checker.resolve(*argument.name).type.set;
    if (checker.reader != nullptr) checker.depend(*checker.reader, set);
    return apply(checker, "Card", operands_of(whole_view(set, call.span).value), call.span);
  }
  if (named == nullptr || !named->has_table()) return std::nullopt;
  // Card(S(i)) of an indexed set is the size of one of its sets.
  if (argument.has_brackets && named->table().member_rank == 1 && named->rank() > 1)
    return std::nullopt;
  const Checker::Scope scope(checker);
  Slice slice = check_slice(checker, call.arguments[0]);
  const Symbol& symbol = *slice.reference.symbol();
  Expr usual = default_of(symbol, call.span);
  Expr stored = apply(checker, "differs from",
                      operands_of(std::move(slice.reference), std::move(usual)), call.span);
  if (slice.domain.bindings.empty()) return stored;
  restrict(slice.domain, std::move(stored));
  return Expr{node::Aggregate{Reduction::count, std::move(slice.domain)}, {}, {}, call.span};
}

/// Builds Atleast, Atmost, Exactly or Nth. The domain's indices must no longer be bound.
Expr compare_count(Checker& checker, const ReferenceSyntax& call, Domain domain) {
  Expr count = check_number(checker, call.arguments.back());
  if (call.name->is("Nth")) {
    const Symbol* set = domain.bindings[0].index->type.set;
    Expr members{node::SetBuilder{std::move(domain)}, {}, {ValueKind::set, set}, call.span};
    return {node::Apply{checker.function("Element")},
            operands_of(std::move(members), std::move(count)), set->type, call.span};
  }
  const Operator op = call.name->is("Exactly")  ? Operator::equal
                      : call.name->is("Atmost") ? Operator::less_equal
                                                : Operator::greater_equal;
  return binary(op, {node::Aggregate{Reduction::count, std::move(domain)}, {}, {}, call.span},
                std::move(count));
}

/// Checks the aggregate's body, and derives the type of the result and the reduction from it.
void add_body(Checker& checker, const syntax::Node& node, Expr& aggregate, Reduction& reduction) {
  Expr body = check_any(checker, node);
  if (reduction == Reduction::set_union || reduction == Reduction::set_intersection) {
    body = coerce(std::move(body), {ValueKind::set});
    aggregate.type = body.type;
  } else if (reduction == Reduction::sum && body.is(ValueKind::string)) {
    reduction = Reduction::concatenation;
    aggregate.type = body.type;
  } else if ((reduction == Reduction::min || reduction == Reduction::max) &&
             !body.is(ValueKind::set) && !is_integer_element(body.type) &&
             (!body.is(ValueKind::element) || body.type.set != nullptr)) {
    aggregate.type = body.type;
  } else {
    body = coerce(std::move(body), {});
  }
  aggregate.operands.push_back(std::move(body));
}

}  // namespace

std::optional<Expr> check_aggregate(Checker& checker, const ReferenceSyntax& call) {
  if (call.name->is("Card")) return count_stored(checker, call);
  const auto* form = std::ranges::find_if(aggregate_forms, [&](const AggregateForm& candidate) {
    return call.name->is(candidate.name);
  });
  if (form == aggregate_forms.end() || !call.has_brackets) return std::nullopt;
  // Count(i, c) is an old way to write Count(i | c).
  const bool has_test = form->name == "ForAll" || (!form->has_body && call.arguments.size() > 1 &&
                                                   !is_domain(checker, call.arguments.back()) &&
                                                   !call.arguments.back().is(syntax::Kind::name));
  const std::size_t body_count = form->has_body || has_test ? 1 : 0;
  const bool has_domain = call.arguments.size() > body_count;
  if (form->is_also_function && !(has_domain && is_domain(checker, call.arguments[0])))
    return std::nullopt;
  if (!has_domain) {
    throw base::Fault(call.span, "{0} takes a domain{1}, as in {0}(i{2})", form->name,
                      form->has_body ? " and a value" : "",
                      form->has_body ? ", x(i)" : " | x(i) > 0");
  }

  std::optional<Checker::Scope> scope(std::in_place, checker);
  const std::span<const syntax::Node> items =
      call.arguments.first(call.arguments.size() - body_count);
  Domain domain =
      items.size() == 1
          ? check_domain(checker, items[0])
          : check_domain(checker, {syntax::Kind::list, call.span, {items.begin(), items.end()}});
  Expr result{.span = call.span};
  if (form->gives_element) {
    if (checker.tuple_expansion(items[0]) != nullptr ||
        (items[0].size() > 0 && checker.tuple_expansion(items[0][0]) != nullptr))
      unsupported(items[0].text, "an element of a set of tuples");
    if (domain.bindings.size() > 1)
      throw base::Fault(items[0].text, "{} runs over one index", form->name);
    result.type = domain.bindings[0].index->type;
  }
  if (form->reduction == Reduction::count && form->has_body) {
    scope.reset();
    return compare_count(checker, call, std::move(domain));
  }
  Reduction reduction = form->reduction;
  const bool is_for_all = form->name == "ForAll";
  if (has_test) {
    const syntax::Node& test = call.arguments.back();
    Expr holds = check_condition(checker, test);
    restrict(domain, is_for_all ? apply(checker, "not", operands_of(std::move(holds)), test.text)
                                : std::move(holds));
  } else if (form->has_body) {
    add_body(checker, call.arguments.back(), result, reduction);
  }
  result.node = node::Aggregate{reduction, std::move(domain)};
  return is_for_all ? apply(checker, "not", operands_of(std::move(result)), call.span) : result;
}

std::vector<std::string_view> aggregate_words() {
  std::vector<std::string_view> words;
  for (const AggregateForm& form : aggregate_forms) words.push_back(form.name);
  return words;
}

}  // namespace forecastle::language::check
