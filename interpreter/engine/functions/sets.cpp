// The functions of sets, elements and calendar periods.
#include <array>

#include "base/label_range.hpp"
#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/set_changes.hpp"
#include "engine/functions/function_call.hpp"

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
                                       {ValueKind::element, one.type(1).set})) +
           1;
  }>(call);
}

double element_at(const Members& members, std::int64_t number) {
  const bool is_inside = number >= 1 && number <= static_cast<std::int64_t>(members.size());
  return is_inside ? members.element(static_cast<Position>(number - 1)) : no_element;
}

double last_element(FunctionCall& call) {
  const Members& members = call.set(0);
  return element_at(members, static_cast<std::int64_t>(members.size()));
}

void element_range(FunctionCall& call) {
  const std::int64_t first = call.whole(0);
  const std::int64_t last = call.whole(1);
  const std::int64_t step = call.whole(2, 1);
  if (step < 1) throw Fault({}, "ElementRange needs an increment of 1 or more, but has {}", step);
  require_set_size(static_cast<double>(last - first) / static_cast<double>(step));
  const std::size_t width = call.number(5, 1) != 0 ? std::to_string(last).size() : 1;
  for (std::int64_t k = first; k <= last; k += step) {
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
  const Symbol& set = *call.type(0).set;
  if (!call.frame.slots.empty() || call.expr.operands[0].as<node::WholeSet>() == nullptr) {
    throw Fault({},
                "an element can be added only to a named set, by a statement without free indices")
        .with_hint("use a for loop");
  }
  const double element = require_element(call.engine, set, label, call.expr.operands[1].span);
  add_members(call.engine, set, std::span(&element, 1), call.expr.span);
  return element;
}

/// StringToElement and ElementCast.
double element_by_label(FunctionCall& call) {
  const std::string label = call.text(1);
  const double element = element_for(call.engine, *call.type(0).set, label).value_or(no_element);
  if (call.set(0).contains(element)) return element;
  return call.number(2) != 0 ? create_element(call, label) : no_element;
}

double set_element_add(FunctionCall& call) {
  const std::size_t before = call.set(0).size();
  const double element = create_element(call, call.text(2));
  const Expr& target = call.expr.operands[1];
  assign(call.engine, {.target = target, .value = constant(element, target.span, target.type)});
  return static_cast<double>(call.set(0).size() > before);
}

double timeslot_characteristic(FunctionCall& call) {
  constexpr std::array<std::pair<std::string_view, char>, 11> fields{{{"year", 'y'},
                                                                      {"quarter", 'q'},
                                                                      {"month", 'm'},
                                                                      {"week", 'W'},
                                                                      {"weekyear", 'Y'},
                                                                      {"weekday", 'w'},
                                                                      {"monthday", 'd'},
                                                                      {"yearday", 'j'},
                                                                      {"hour", 'H'},
                                                                      {"minute", 'M'},
                                                                      {"second", 'S'}}};
  if (call.type(0).set->universe() != Universe::periods)
    throw Fault(call.expr.operands[0].span, "this is not a period of a calendar");
  const std::string name = call.text(1);
  std::vector<std::string> names;
  for (const auto& [field, letter] : fields) {
    names.emplace_back(field);
    if (!same_word(field, name)) continue;
    return call.value(0) == no_element
               ? 0
               : time_field(static_cast<Time>(call.value(0)), letter).value_or(0);
  }
  throw Fault(call.expr.operands[1].span, "a period has no characteristic {}", cite(name))
      .with_hint("it has " + join(names, ", "));
}

/// -1 for a proper subset, 0 for the same set, 1 for a proper superset, and else NA.
double set_order(FunctionCall& call) {
  const Members& left = call.set(0);
  const Members& right = call.set(1);
  const auto shared = static_cast<std::size_t>(
      std::ranges::count_if(left.list(), [&](double element) { return right.contains(element); }));
  if (shared < left.size() && shared < right.size()) return not_available;
  return static_cast<double>(shared < left.size()) - static_cast<double>(shared < right.size());
}

/// Its date in the Western churches, by the anonymous Gregorian computus of 1876.
std::string easter_sunday(FunctionCall& call) {
  const double given = call.number(0);
  if (!is_whole(given) || given < 1583 || given > 9999)
    throw Fault({}, "Easter takes a year from 1583 to 9999, and not {}", exact_text(given));
  const auto year = static_cast<int>(given);
  const int golden = year % 19;
  const int century = year / 100;
  const int lunar_correction = (century - ((century + 8) / 25) + 1) / 3;
  const int to_full_moon = ((19 * golden) + century - (century / 4) - lunar_correction + 15) % 30;
  const int to_sunday =
      (32 + (2 * (century % 4)) + (2 * (year % 100 / 4)) - to_full_moon - (year % 4)) % 7;
  const int weeks_back = (golden + (11 * to_full_moon) + (22 * to_sunday)) / 451;
  const int days = to_full_moon + to_sunday - (7 * weeks_back) + 114;
  return fmt::format("{}-{:02}-{:02}", year, days / 31, (days % 31) + 1);
}

}  // namespace

std::vector<Function> set_functions() {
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
      {"StringToElement", "Ss|n", 'E', by_row<element_by_label>, "Set,Name,create"},
      {"ElementCast", "Sx|n", 'E', by_row<element_by_label>, "set,element,create"},
      {"SetElementAdd", "Oox", 'n', by_row<set_element_add>, "Setname,Elempar,Newname", true},
      {"TimeslotCharacteristic", "ex", 'n', by_row<timeslot_characteristic>,
       "Timeslot,Characteristic"},
      {"Easter", "n", 's', by_row<easter_sunday>, "year"},
      {"set order", "SS", 'n', by_row<set_order>},
  };
}

}  // namespace forecastle::engine
