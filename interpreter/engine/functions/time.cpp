// Conversions between dates as text, a calendar's time slots, and moments. A moment is the time
// elapsed since a reference date.
#include <array>
#include <chrono>
#include <ctime>

#include "engine/functions/builtins.hpp"
#include "forecastle/series_calendar.hpp"

namespace forecastle::engine {
namespace {

using base::Time;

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
  if (call.type(0).set->universe() != language::Universe::periods)
    throw base::Fault(call.expr.operands[0].span, "this is not a period of a calendar");
  const std::string name = call.text(1);
  std::vector<std::string> names;
  for (const auto& [field, letter] : fields) {
    names.emplace_back(field);
    if (!base::same_word(field, name)) continue;
    return call.value(0) == language::no_element
               ? 0
               : base::time_field(static_cast<Time>(call.value(0)), letter).value_or(0);
  }
  throw base::Fault(call.expr.operands[1].span, "a period has no characteristic {}",
                    base::cite(name))
      .with_hint("it has " + base::join(names, ", "));
}

std::string easter_sunday(FunctionCall& call) {
  const double given = call.number(0);
  if (!base::is_whole(given) || given < 1583 || given > 9999)
    throw base::Fault({}, "Easter takes a year from 1583 to 9999, and not {}",
                      base::exact_text(given));
  const auto year = static_cast<int>(given);
  const int day = easter_in_march(year);
  return fmt::format("{}-{:02}-{:02}", year, day > 31 ? 4 : 3, day > 31 ? day - 31 : day);
}

base::Period period_of(const FunctionCall& call, std::size_t k) {
  const auto& calendar = call.type(k).set->root().set().calendar;
  if (!calendar) throw base::Fault(call.expr.operands[k].span, "this is not a calendar");
  return calendar->unit;
}

/// The slot of the calendar that holds the time, or the empty element.
double slot_holding(FunctionCall& call, std::size_t k, double time) {
  const base::Period period = period_of(call, k);
  const Members& all = members_of(call.engine, call.type(k).set->root());
  if (all.size() == 0 || !(std::abs(time) < 1e12)) return language::no_element;
  const auto start = static_cast<Time>(all.element(0));
  const auto slot = static_cast<double>(
      period.after(start, period.number_of(start, static_cast<Time>(std::floor(time)))));
  return call.set(k).contains(slot) ? slot : language::no_element;
}

double time_in(FunctionCall& call, std::size_t k, std::string_view format, double base = 0) {
  if (const std::optional<double> time =
          base::parse_time(base::trim(call.text(k)), format, static_cast<Time>(base)))
    return *time;
  throw base::Fault(call.expr.operands[k].span, "{} is not a date of the form {}",
                    base::cite(call.text(k)), base::cite(format));
}

/// Parses an ISO date, which may be as precise as hundredths of a second.
double reference_date(FunctionCall& call, std::size_t k) {
  const std::optional<base::Date> date = base::parse_iso_date(base::trim(call.text(k)));
  return date ? static_cast<double>(date->time) : time_in(call, k, "%c%y-%m-%d %H:%M:%S:%t");
}

/// Converts between times and moments, which count periods from an origin. Each month has its own
/// length.
class Clock {
 public:
  Clock(base::Period period, double origin, double per_period = 1)
      : period_(period), origin_(origin), per_period_(per_period) {}

  /// A clock in the unit of argument k, such as [hour].
  static Clock of_unit(FunctionCall& call, std::size_t k, double origin) {
    const std::string name = call.text(k);
    if (base::same_word(name, "tick")) return {{base::TimeUnit::second}, origin, 100};
    if (const std::optional<base::TimeUnit> unit = base::time_unit_named(name))
      return {{*unit}, origin};
    throw base::Fault(call.expr.operands[k].span, "{} is not a unit of time", base::cite(name));
  }

  [[nodiscard]] double moment_of(double time) const {
    return (place_of(time) - place_of(origin_)) * per_period_;
  }
  [[nodiscard]] double time_of(double moment) const {
    const double place = place_of(origin_) + (moment / per_period_);
    if (!(std::abs(place) * (start_of_period(1) - start_of_period(0)) < 1e12))
      throw base::Fault({}, "the moment {} is not a date", base::exact_text(moment));
    const double whole = std::floor(place);
    const double time = start_of_period(whole) +
                        ((place - whole) * (start_of_period(whole + 1) - start_of_period(whole)));
    return std::round(time * 100) / 100;  // rounded so that 2.2 hours is not just before 2:12
  }

 private:
  [[nodiscard]] Time first_start() const {
    return base::start_of(period_.unit, static_cast<Time>(origin_));
  }
  [[nodiscard]] double start_of_period(double number) const {
    return static_cast<double>(period_.after(first_start(), static_cast<std::int64_t>(number)));
  }
  [[nodiscard]] double place_of(double time) const {
    const auto number =
        static_cast<double>(period_.number_of(first_start(), static_cast<Time>(std::floor(time))));
    return number + ((time - start_of_period(number)) /
                     (start_of_period(number + 1) - start_of_period(number)));
  }

  base::Period period_;
  double origin_;
  double per_period_;
};

/// The current time, in the machine's time zone.
double now() {
  const std::chrono::duration<double> since_1970 =
      std::chrono::system_clock::now().time_since_epoch();
  const auto seconds = static_cast<std::time_t>(since_1970.count());
  std::tm local{};
  localtime_r(&seconds, &local);
  return since_1970.count() + static_cast<double>(local.tm_gmtoff);
}

std::string text_of_time(FunctionCall& call, double time) {
  return time == language::no_element
             ? ""
             : base::format_time(static_cast<Time>(std::floor(time)), call.text(0));
}

std::string slot_to_string(FunctionCall& call) {
  period_of(call, 1);
  return text_of_time(call, call.value(2));
}

std::string moment_to_string(FunctionCall& call) {
  return text_of_time(call,
                      Clock::of_unit(call, 1, reference_date(call, 2)).time_of(call.number(3)));
}

double string_to_moment(FunctionCall& call) {
  const double origin = reference_date(call, 2);
  return Clock::of_unit(call, 1, origin).moment_of(time_in(call, 3, call.text(0), origin));
}

/// A date without a year is looked for in the calendar's first year, and then in its last.
double string_to_slot(FunctionCall& call) {
  period_of(call, 1);
  const Members& slots = call.set(1);
  if (slots.size() == 0) return language::no_element;
  const auto slot_near = [&](std::size_t end) {
    return slot_holding(call, 1,
                        time_in(call, 2, call.text(0), slots.element(static_cast<Position>(end))));
  };
  const double early = slot_near(0);
  return early != language::no_element ? early : slot_near(slots.size() - 1);
}

double moment_to_slot(FunctionCall& call) {
  if (call.value(1) == language::no_element) return language::no_element;
  return slot_holding(call, 0, Clock(period_of(call, 0), call.value(1)).time_of(call.number(2)));
}

double slot_to_moment(FunctionCall& call) {
  if (call.value(1) == language::no_element || call.value(2) == language::no_element)
    return base::not_available;
  return Clock(period_of(call, 0), call.value(1)).moment_of(call.value(2));
}

/// Formats a period. The codes after %B refer to its first time slot, those after %I to its last,
/// and those after %E to the slot that follows it.
std::string period_text(FunctionCall& call) {
  const base::Period period = period_of(call, 1);
  const std::vector<double> slots = call.set(1).list();
  if (slots.empty()) return "";
  const auto last = static_cast<Time>(slots.back());
  const std::array times{static_cast<Time>(slots.front()), last, period.after(last, 1)};
  const std::string format = call.text(0);
  std::string text;
  Time time = times[0];
  std::size_t start = 0;
  for (std::size_t at = format.find('%'); at < format.size() - 1; at = format.find('%', at + 2)) {
    const std::size_t which = std::string_view("BIEbie").find(format[at + 1]);
    if (which == std::string_view::npos) continue;
    text += base::format_time(time, format.substr(start, at - start));
    time = times.at(which % times.size());
    start = at + 2;
  }
  return text + base::format_time(time, format.substr(start));
}

}  // namespace

std::vector<language::Function> time_functions() {
  using Call = FunctionCall&;
  std::vector<language::Function> functions{
      {"TimeslotCharacteristic", "ex", 'n', by_row<timeslot_characteristic>,
       "Timeslot,Characteristic"},
      {"Easter", "n", 's', by_row<easter_sunday>, "year"},
      {"TimeSlotToString", "sSE", 's', by_row<slot_to_string>, "Format,Calendar,Timeslot"},
      {"StringToTimeSlot", "sSs", 'E', by_row<string_to_slot>, "Format,Calendar,MomentString"},
      {"MomentToString", "susn", 's', by_row<moment_to_string>,
       "Format,unit,ReferenceDate,Elapsed"},
      {"StringToMoment", "suss", 'n', by_row<string_to_moment>,
       "Format,Unit,ReferenceDate,Timeslot"},
      {"MomentToTimeSlot", "SEn", 'E', by_row<moment_to_slot>, "Calendar,ReferenceDate,Elapsed"},
      {"TimeSlotToMoment", "SEE", 'n', by_row<slot_to_moment>, "Calendar,ReferenceDate,Timeslot"},
      {"CurrentToString", "s", 's', by_row<[](Call call) { return text_of_time(call, now()); }>,
       "Format"},
      {"CurrentToTimeSlot", "S", 'E',
       by_row<[](Call call) { return slot_holding(call, 0, now()); }>, "Calendar"},
      {"CurrentToMoment", "us", 'n', by_row<[](Call call) {
         return Clock::of_unit(call, 0, reference_date(call, 1)).moment_of(now());
       }>,
       "Unit,ReferenceDate"},
      {"period text", "sS", 's', by_row<period_text>},
  };
  // AIMMS's other forms take a time zone.
  for (language::Function& function : functions)
    function.has_other_forms = function.name != "Easter";
  return functions;
}

}  // namespace forecastle::engine
