#include "language/check/declarations/calendars.hpp"

#include <algorithm>

#include "base/schedule.hpp"
#include "base/text.hpp"
#include "language/check/expressions/expressions.hpp"

namespace forecastle::language::check {
namespace {

/// Parses a YearEnd such as "last Saturday of January" or "Saturday nearest the end of January".
/// Without a YearEnd, the year is the ISO week year.
void check_year_end(const Declaration& declaration, base::FiscalYear::Rule& rule) {
  const syntax::Node* node = declaration.find("YearEnd");
  if (node == nullptr) return;
  const std::string text =
      base::fold_case(base::unquote(base::trim(declaration.text_of("YearEnd"))));
  for (int weekday = 1; weekday <= 7; ++weekday) {
    const std::string day =
        base::fold_case(base::format_time(base::next_weekday(0, weekday), "%Aw|AllWeekdays|"));
    for (rule.month = 1; rule.month <= 12; ++rule.month) {
      const std::string month = base::fold_case(
          base::format_time(base::day_in_month(rule.month - 1, 1), "%Am|AllMonths|"));
      const bool is_last = text == fmt::format("last {} of {}", day, month);
      // The rule describes the first day of the next year, which is one day later.
      rule.weekday = (weekday % 7) + 1;
      rule.days_after = is_last ? -5 : -2;
      if (is_last || text == fmt::format("{} nearest the end of {}", day, month)) return;
    }
  }
  throw base::Fault(node->text, "this YearEnd is not understood")
      .with_hint(R"(write "last Saturday of January" or "Saturday nearest the end of January")");
}

/// The business calendar that the Unit names, or null if it is an ordinary unit of time.
std::shared_ptr<const base::Schedule> check_schedule(const Declaration& declaration) {
  std::string unit = base::unquote(base::trim(declaration.text_of("Unit")));
  std::ranges::replace(unit, '_', ' ');
  if (base::FiscalYear::Rule rule{base::FiscalYear::weeks_named(unit)}; !rule.weeks.empty()) {
    check_year_end(declaration, rule);
    return std::make_shared<base::FiscalYear>(rule);
  }
  if (const syntax::Node* node = declaration.find("YearEnd"))
    throw base::Fault(node->text, "a YearEnd needs the Unit 4-4-5, 4-5-4, 5-4-4 or 13 periods");
  if (base::same_word(unit, "half month")) return std::make_shared<base::HalfMonths>();
  if (base::same_word(unit, "working day"))
    return std::make_shared<base::WeeklySlots>(base::WeeklySlots::working_days());
  return nullptr;
}

base::Period check_calendar_unit(const Declaration& declaration) {
  const std::string text = declaration.text_of("Unit");
  const std::size_t star = text.find('*');
  const auto multiple =
      star == std::string::npos ? 1.0 : base::parse_number(base::trim(text.substr(0, star)));
  const auto unit = base::time_unit_named(base::trim(std::string_view(text).substr(star + 1)));
  constexpr double largest_multiple = 100'000;
  if (unit && multiple && base::is_whole(*multiple) && *multiple >= 1 &&
      *multiple <= largest_multiple) {
    return {*unit, static_cast<std::int64_t>(*multiple)};
  }
  const syntax::Node* value = declaration.find("Unit");
  throw base::Fault(value != nullptr ? value->text : declaration.symbol->span,
                    "the calendar {} needs a Unit of time", base::cite(declaration.symbol->name))
      .with_hint(
          "use year, quarter, month, week, day, hour, minute, second, or a multiple such as 7 * "
          "day; a company's own may be 4-4-5, 4-5-4, 5-4-4, 13 periods, half month or working day");
}

}  // namespace

CalendarTraits check_calendar(Checker& checker, const Declaration& declaration) {
  CalendarTraits calendar{.schedule = check_schedule(declaration)};
  calendar.unit = calendar.schedule ? base::Period{base::TimeUnit::day, 1, calendar.schedule.get()}
                                    : check_calendar_unit(declaration);
  if (const syntax::Node* node = declaration.find_bare("BeginDate"))
    calendar.begin = check_string(checker, *node);
  if (const syntax::Node* node = declaration.find_bare("EndDate"))
    calendar.end = check_string(checker, *node);
  if (const syntax::Node* node = declaration.find_bare("TimeslotFormat"))
    calendar.format = check_string(checker, *node);
  if (const syntax::Node* node = declaration.find_bare("Horizon"))
    calendar.horizon = check_number(checker, *node);
  if (calendar.begin.has_value() != calendar.end.has_value()) {
    throw base::Fault(declaration.symbol->span,
                      "the calendar {} needs both a BeginDate and an EndDate, or neither",
                      base::cite(declaration.symbol->name));
  }
  return calendar;
}

}  // namespace forecastle::language::check
