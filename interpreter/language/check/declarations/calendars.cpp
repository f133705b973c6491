#include "language/check/declarations/calendars.hpp"

#include <algorithm>

#include "base/schedule.hpp"
#include "base/text.hpp"
#include "language/check/expressions/expressions.hpp"

namespace forecastle::language::check {
namespace {

/// From "last Saturday of January" or "Saturday nearest the end of January". Without a YearEnd,
/// the year is that of the ISO weeks.
void check_year_end(const Declaration& declaration, FiscalYear::Rule& rule) {
  const Node* node = declaration.find("YearEnd");
  if (node == nullptr) return;
  const std::string text = fold_case(unquote(trim(declaration.text_of("YearEnd"))));
  for (int weekday = 1; weekday <= 7; ++weekday) {
    const std::string day = fold_case(format_time(next_weekday(0, weekday), "%Aw|AllWeekdays|"));
    for (rule.month = 1; rule.month <= 12; ++rule.month) {
      const std::string month =
          fold_case(format_time(day_in_month(rule.month - 1, 1), "%Am|AllMonths|"));
      const bool is_last = text == fmt::format("last {} of {}", day, month);
      // The rule has the next year's first day.
      rule.weekday = (weekday % 7) + 1;
      rule.days_after = is_last ? -5 : -2;
      if (is_last || text == fmt::format("{} nearest the end of {}", day, month)) return;
    }
  }
  throw Fault(node->text, "this YearEnd is not understood")
      .with_hint(R"(write "last Saturday of January" or "Saturday nearest the end of January")");
}

/// Null for a unit of time.
std::shared_ptr<const Schedule> check_schedule(const Declaration& declaration) {
  std::string unit = unquote(trim(declaration.text_of("Unit")));
  std::ranges::replace(unit, '_', ' ');
  if (FiscalYear::Rule rule{FiscalYear::weeks_named(unit)}; !rule.weeks.empty()) {
    check_year_end(declaration, rule);
    return std::make_shared<FiscalYear>(rule);
  }
  if (const Node* node = declaration.find("YearEnd"))
    throw Fault(node->text, "a YearEnd needs the Unit 4-4-5, 4-5-4, 5-4-4 or 13 periods");
  if (same_word(unit, "half month")) return std::make_shared<HalfMonths>();
  if (same_word(unit, "working day"))
    return std::make_shared<WeeklySlots>(WeeklySlots::working_days());
  return nullptr;
}

Period check_calendar_unit(const Declaration& declaration) {
  const std::string text = declaration.text_of("Unit");
  const std::size_t star = text.find('*');
  const auto multiple = star == std::string::npos ? 1.0 : parse_number(trim(text.substr(0, star)));
  const auto unit = time_unit_named(trim(std::string_view(text).substr(star + 1)));
  constexpr double largest_multiple = 100'000;
  if (unit && multiple && is_whole(*multiple) && *multiple >= 1 && *multiple <= largest_multiple) {
    return {*unit, static_cast<std::int64_t>(*multiple)};
  }
  const Node* value = declaration.find("Unit");
  throw Fault(value != nullptr ? value->text : declaration.symbol->span,
              "the calendar {} needs a Unit of time", cite(declaration.symbol->name))
      .with_hint(
          "use year, quarter, month, week, day, hour, minute, second, or a multiple such as 7 * "
          "day; a company's own may be 4-4-5, 4-5-4, 5-4-4, 13 periods, half month or working day");
}

}  // namespace

CalendarTraits check_calendar(Checker& checker, const Declaration& declaration) {
  CalendarTraits calendar{.schedule = check_schedule(declaration)};
  calendar.unit = calendar.schedule ? Period{TimeUnit::day, 1, calendar.schedule.get()}
                                    : check_calendar_unit(declaration);
  if (const Node* node = declaration.find_bare("BeginDate"))
    calendar.begin = check_string(checker, *node);
  if (const Node* node = declaration.find_bare("EndDate"))
    calendar.end = check_string(checker, *node);
  if (const Node* node = declaration.find_bare("TimeslotFormat"))
    calendar.format = check_string(checker, *node);
  if (const Node* node = declaration.find_bare("Horizon"))
    calendar.horizon = check_number(checker, *node);
  if (calendar.begin.has_value() != calendar.end.has_value()) {
    throw Fault(declaration.symbol->span,
                "the calendar {} needs both a BeginDate and an EndDate, or neither",
                cite(declaration.symbol->name));
  }
  return calendar;
}

}  // namespace forecastle::language::check
