// The functions of sets and elements.
#include "base/label_range.hpp"
#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/set_changes.hpp"
#include "engine/functions/builtins.hpp"

namespace forecastle::engine {
namespace {

void ordinal(FunctionCall& call) {
  if (call.count() == 1) {
    const Position* positions =
        positions_in(call.engine, *call.type(0).set, call.expr.operands[0], call.frame);
    for (std::size_t row = 0; row < call.frame.size; ++row) call.out[row] = positions[row] + 1;
    return;
  }
  by_row<[](FunctionCall& one) {
    return one.set(1).position(convert(one.engine, one.value(0), one.type(0),
                                       {language::ValueKind::element, one.type(1).set})) +
           1;
  }>(call);
}

double element_at(const Members& members, std::int64_t number) {
  const bool is_inside = number >= 1 && number <= static_cast<std::int64_t>(members.size());
  return is_inside ? members.element(static_cast<Position>(number - 1)) : language::no_element;
}

double last_element(FunctionCall& call) {
  const Members& members = call.set(0);
  return element_at(members, static_cast<std::int64_t>(members.size()));
}

void element_range(FunctionCall& call) {
  const std::int64_t first = call.whole(0);
  const std::int64_t last = call.whole(1);
  const std::int64_t step = call.whole(2, 1);
  if (step < 1)
    throw base::Fault({}, "ElementRange needs an increment of 1 or more, but has {}", step);
  base::require_set_size(static_cast<double>(last - first) / static_cast<double>(step));
  const std::size_t width = call.number(5, 1) != 0 ? std::to_string(last).size() : 1;
  for (std::int64_t k = first; k <= last; k += step) {
    call.engine.throw_if_cancelled();
    const std::string label = fmt::format("{}{:0{}}{}", call.text(3), k, width, call.text(4));
    call.members.append(require_element(call.engine, *call.expr.type.set, label, call.expr.span));
  }
}

void sub_range(FunctionCall& call) {
  const Members& members = call.set(0);
  const Position first = members.position(call.value(1));
  for (Position k = first; first != nowhere && k <= members.position(call.value(2)); ++k)
    call.members.append(members.element(k));
}

double create_element(FunctionCall& call, const std::string& label) {
  const language::Symbol& set = *call.type(0).set;
  if (!call.frame.slots.empty() ||
      call.expr.operands[0].as<language::node::WholeSet>() == nullptr) {
    throw base::Fault(
        {}, "an element can be added only to a named set, by a statement without free indices")
        .with_hint("use a for loop");
  }
  const double element = require_element(call.engine, set, label, call.expr.operands[1].span);
  add_members(call.engine, set, std::span(&element, 1), call.expr.span);
  return element;
}

/// Implements StringToElement and ElementCast.
double element_by_label(FunctionCall& call) {
  const std::string label = call.text(1);
  const double element =
      element_for(call.engine, *call.type(0).set, label).value_or(language::no_element);
  if (call.set(0).contains(element)) return element;
  return call.number(2) != 0 ? create_element(call, label) : language::no_element;
}

double set_element_add(FunctionCall& call) {
  const std::size_t before = call.set(0).size();
  const double element = create_element(call, call.text(2));
  const language::Expr& target = call.expr.operands[1];
  assign(call.engine,
         {.target = target, .value = language::constant(element, target.span, target.type)});
  return static_cast<double>(call.set(0).size() > before);
}

/// The last branch of an Apply, which is reached if the name matched no procedure.
double no_such_procedure(FunctionCall& call) {
  throw base::Fault({}, "{} names no procedure or function that takes these arguments",
                    base::cite(call.text(0)));
}

/// -1 for a proper subset, 0 for the same set, 1 for a proper superset, and else NA.
double set_order(FunctionCall& call) {
  const Members& left = call.set(0);
  const Members& right = call.set(1);
  const auto shared = static_cast<std::size_t>(
      std::ranges::count_if(left.list(), [&](double element) { return right.contains(element); }));
  if (shared < left.size() && shared < right.size()) return base::not_available;
  return static_cast<double>(shared < left.size()) - static_cast<double>(shared < right.size());
}

}  // namespace

std::vector<language::Function> set_functions() {
  return {
      {"Card", "S", 'n', by_row<[](FunctionCall& call) { return call.set(0).size(); }>,
       "Identifier"},
      {"Ord", "e|S", 'n', ordinal, "index,set"},
      {"Element", "Sn", 'E',
       by_row<[](FunctionCall& call) { return element_at(call.set(0), call.whole(1)); }>, "Set,n"},
      {"First", "S", 'E', by_row<[](FunctionCall& call) { return element_at(call.set(0), 1); }>,
       "Set"},
      {"Last", "S", 'E', by_row<last_element>, "Set"},
      {"ElementRange", "nn|nssn", 'L', element_range, "from,to,incr,prefix,postfix,fill"},
      {"SubRange", "SEE", 'S', sub_range, "Superset,First,Last"},
      {"StringToElement", "Sx|n", 'E', by_row<element_by_label>, "Set,Name,create"},
      {"ElementCast", "Sx|n", 'E', by_row<element_by_label>, "set,element,create"},
      {"SetElementAdd", "Oox", 'n', by_row<set_element_add>, "Setname,Elempar,Newname", true},
      {"no such procedure", "x", 'n', by_row<no_such_procedure>, "", true},
      {"set order", "SS", 'n', by_row<set_order>},
  };
}

}  // namespace forecastle::engine
