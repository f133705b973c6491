#include "tables/periods/date_column.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "tables/parsing/written_date.hpp"

namespace forecastle::tables {
namespace {

/// The labels read in one order of day, month and year, up to the first label that is invalid in
/// that order.
struct Reading {
  DateOrder order;
  std::vector<WrittenDate> dates;

  [[nodiscard]] std::vector<Stamp> stamps() const {
    std::vector<Stamp> all;
    all.reserve(dates.size());
    for (const WrittenDate& one : dates) all.push_back({one.date.time, one.date.precision});
    return all;
  }

  /// The fraction of the periods between the first and the last date that have a date.
  [[nodiscard]] double coverage() const {
    std::vector<Stamp> days = stamps();
    for (Stamp& day : days)
      day = {base::start_of(base::TimeUnit::day, day.value), base::TimeUnit::day};
    const Timeline timeline(days);
    std::vector<std::int64_t> ticks;
    ticks.reserve(days.size());
    for (const Stamp& day : days) ticks.push_back(timeline.tick_of(day.value));
    return Timeline::coverage(std::move(ticks));
  }
};

class DateReader {
 public:
  DateReader(const DateColumn& column, const TableOptions& options,
             std::vector<std::string>& guesses)
      : column_(column),
        options_(options),
        format_(base::fold_case(options.date_format)),
        guesses_(guesses) {}

  std::vector<Stamp> run() {
    std::vector<double> numbers;
    for (const std::string_view label : column_.labels) {
      const double number = base::parse_number(label).value_or(base::undefined);
      if (std::abs(number) < 1e15) numbers.push_back(number);
    }
    if (numbers.size() == column_.labels.size()) {
      if (std::optional<std::vector<Stamp>> stamps = from_numbers(numbers)) return *stamps;
    } else if (2 * numbers.size() > column_.labels.size()) {
      const auto word = std::ranges::find_if(column_.labels, [](std::string_view label) {
        return !(std::abs(base::parse_number(label).value_or(base::undefined)) < 1e15);
      });
      const auto k = static_cast<std::size_t>(word - column_.labels.begin());
      if (!looks_like_date(*word) || !std::ranges::all_of(numbers, base::is_whole) || !column_.unit)
        refuse(k, "not a number like the others");
    }
    return from_texts(column_.labels);
  }

 private:
  [[noreturn]] void refuse(std::size_t label, std::string_view what) const {
    throw base::Fault({}, "{} in the column {} is {}", base::cite(column_.labels[label]),
                      base::cite(column_.heading), what)
        .at(column_.place_of(label))
        .with_hint(
            "dates may be written as 2024-03-31, 31/03/2024, Mar 2024, 202403, 2024-Q1, 2024-W05 "
            "or 2024-03-31 08:30");
  }

  void guess(std::string text) const {
    if (format_.empty()) guesses_.push_back(std::move(text));
  }

  /// Reads labels that are all numbers. Returns nothing if they may be dates with a point, such as
  /// 03.2024.
  std::optional<std::vector<Stamp>> from_numbers(std::span<const double> numbers) {
    const auto all_within = [&](double least, double most) {
      return std::ranges::all_of(numbers,
                                 [&](double number) { return number >= least && number <= most; });
    };
    const bool are_whole = std::ranges::all_of(numbers, base::is_whole);
    if (format_ != "numbers" && are_whole &&
        (all_within(190'001, 209'953) || all_within(19'000'101, 20'991'231))) {
      if (std::optional<std::vector<Stamp>> stamps = from_packed(numbers)) return stamps;
    }
    const bool may_be_serials = format_.empty() && all_within(10'000, 80'000);
    const auto [least, most] = std::ranges::minmax(numbers);
    const bool may_be_period_numbers =
        are_whole && most - least < 2 * static_cast<double>(numbers.size()) &&
        !base::is_one_of(column_.heading, "date day datum fecha data");
    // Numbers near 2e9 are not taken as Unix times: 2024010112 is more likely an hour in 2024 than
    // a second in 2034.
    const bool may_be_timestamps =
        format_.empty() && (column_.unit || !may_be_period_numbers) && !all_within(1.99e9, 2.1e9);
    if (format_ == "julian" || (may_be_timestamps && all_within(2.4e6, 2.5e6)))
      return from_count(numbers, 2'440'587.5, base::day_length, "the Julian day of");
    if (format_ == "unix" ||
        (may_be_timestamps && (all_within(3e8, 4.2e9) || all_within(3e11, 4.2e12))))
      return from_count(numbers, 0, most > 1e11 ? 1e-3 : 1, "the Unix time of");
    if (format_.starts_with("excel") ||
        (may_be_serials && (column_.unit || !may_be_period_numbers)))
      return from_serials(
          numbers, format_ == "excel1904" || (format_.empty() && column_.counts_days_from_1904),
          "Excel's number for");
    if (!are_whole) return std::nullopt;
    std::vector<Stamp> stamps;
    for (const double number : numbers) {
      const std::optional<base::Date> year =
          column_.unit ? base::parse_iso_date(base::exact_text(number)) : std::nullopt;
      if (column_.unit && !year) refuse(stamps.size(), "not a date");
      stamps.push_back(year ? Stamp{year->time, year->precision}
                            : Stamp{static_cast<std::int64_t>(number)});
    }
    return stamps;
  }

  /// Reads dates without dashes, such as 202403 and 20240331. Returns nothing for period numbers
  /// that only happen to be that large.
  std::optional<std::vector<Stamp>> from_packed(std::span<const double> numbers) {
    std::vector<std::string> texts;
    for (const double number : numbers) {
      std::string& text = texts.emplace_back(base::exact_text(number));
      if (text.size() == 8) text.insert(6, "-");
      text.insert(4, "-");
    }
    const auto dates = static_cast<std::size_t>(std::ranges::count_if(texts, looks_like_date));
    const auto [least, most] = std::ranges::minmax(numbers);
    const bool is_unbroken = most - least < static_cast<double>(numbers.size());
    if (dates < texts.size() && (is_unbroken || 2 * dates < texts.size())) return std::nullopt;
    std::vector<Stamp> stamps =
        from_texts(std::vector<std::string_view>(texts.begin(), texts.end()));
    if (stamps[0].precision == base::TimeUnit::month)
      guess(fmt::format("with {} as a month", column_.labels[0]));
    return stamps;
  }

  /// Reads Excel's serial numbers. `meaning` tells the user what the labels were taken for.
  std::vector<Stamp> from_serials(std::span<const double> serials, bool from_1904,
                                  std::string_view meaning) {
    std::vector<Stamp> stamps;
    for (const double serial : serials) {
      const std::optional<base::Date> date = date_of_serial(serial, from_1904);
      if (!date) refuse(stamps.size(), "not a date");
      if (stamps.empty())
        guess(fmt::format("with {} as {} {}", column_.labels[0], meaning, iso_text(*date)));
      stamps.push_back({date->time, date->precision});
    }
    return stamps;
  }

  /// Reads numbers that count units of `seconds` each, and equal `epoch` at the start of 1970.
  std::vector<Stamp> from_count(std::span<const double> numbers, double epoch, double seconds,
                                std::string_view meaning) {
    std::vector<double> serials;
    serials.reserve(numbers.size());
    for (const double number : numbers)
      serials.push_back(serial_of_1970 + ((number - epoch) * seconds / base::day_length));
    return from_serials(serials, false, meaning);
  }

  [[nodiscard]] std::vector<DateOrder> orders_to_try() const {
    if (format_ == "dmy") return {DateOrder::dmy};
    if (format_ == "mdy") return {DateOrder::mdy};
    if (format_ == "ymd") return {DateOrder::ymd};
    if (format_ == "weeks" || column_.unit == base::TimeUnit::week) {
      if (format_ == "weeks" || std::ranges::all_of(column_.labels, [](std::string_view label) {
            return label.size() < 8 && base::is_digit(label[0]);
          }))
        return {DateOrder::weeks};
    }
    return {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd};
  }

  static Reading read_as(DateOrder order, std::span<const std::string_view> texts) {
    Reading reading{order};
    for (const std::string_view text : texts) {
      const std::optional<WrittenDate> date = parse_written_date(text, order);
      if (!date) break;
      reading.dates.push_back(*date);
    }
    return reading;
  }

  std::vector<Stamp> from_texts(std::span<const std::string_view> texts) {
    const auto time_of = [](const WrittenDate& one) { return one.date.time; };
    std::vector<Reading> readings;
    std::size_t furthest = 0;
    bool has_choice = false;
    for (const DateOrder order : orders_to_try()) {
      Reading reading = read_as(order, texts);
      furthest = std::max(furthest, reading.dates.size());
      const auto is_same = [&](const Reading& other) {
        return std::ranges::equal(other.dates, reading.dates, {}, time_of, time_of);
      };
      if (std::ranges::any_of(readings, is_same)) continue;
      has_choice = has_choice || !readings.empty() || reading.dates.size() < texts.size();
      if (reading.dates.size() == texts.size()) readings.push_back(std::move(reading));
    }
    if (readings.empty()) return as_weeks_or_refuse(texts, furthest);
    Reading& chosen = readings[readings.size() > 1 ? choose(readings, texts) : 0];
    constexpr std::array firsts{"the day", "the month", "the year", "weeks"};
    if (has_choice)
      guess(
          fmt::format("with {} first in dates", firsts.at(static_cast<std::size_t>(chosen.order))));
    if (chosen.dates[0].has_short_year)
      guesses_.push_back(fmt::format("with {} as {}", texts[0], iso_text(chosen.dates[0].date)));
    unify_zones(chosen.dates);
    return chosen.stamps();
  }

  /// Handles labels that no order can read. A single 2024-13 is a mistake, but several such labels
  /// show that the second number is a week.
  std::vector<Stamp> as_weeks_or_refuse(std::span<const std::string_view> texts,
                                        std::size_t furthest) {
    const Reading weeks = read_as(DateOrder::weeks, texts);
    const auto is_no_month = [](std::string_view text) {
      return !parse_written_date(text, DateOrder::dmy);
    };
    if (format_.empty() && !column_.unit && weeks.dates.size() == texts.size() &&
        weeks.dates[0].date.precision == base::TimeUnit::week &&
        std::ranges::count_if(texts, is_no_month) > 1 && weeks.coverage() > 0.5) {
      guess(fmt::format("with {} as a week", column_.labels[0]));
      return weeks.stamps();
    }
    const bool has_other_order = parse_written_date(texts[furthest], DateOrder::dmy) ||
                                 parse_written_date(texts[furthest], DateOrder::mdy);
    refuse(furthest, has_other_order
                         ? "not a date with its day and month in the order of the others"
                         : "not a date");
  }

  /// Chooses among several valid readings. One that gives a regular series wins over those that are
  /// mostly gaps. Throws a Fault if the dates stay ambiguous.
  [[nodiscard]] std::size_t choose(std::vector<Reading>& readings,
                                   std::span<const std::string_view> texts) const {
    constexpr double nearly_full = 0.75;
    constexpr std::size_t fewest_dates = 6;
    std::vector<double> coverage;
    coverage.reserve(readings.size());
    for (const Reading& reading : readings) coverage.push_back(reading.coverage());
    const auto best = std::ranges::max_element(coverage);
    const auto is_close = [&](double other) { return 3 * other > *best; };
    if (*best >= nearly_full && texts.size() >= fewest_dates &&
        std::ranges::count_if(coverage, is_close) == 1)
      return static_cast<std::size_t>(best - coverage.begin());
    // Hardly anyone writes a two-digit year first, or puts the month first in a date with points.
    if (readings.back().order == DateOrder::ymd) readings.pop_back();
    if (readings.size() == 1 || std::ranges::count(texts[0], '.') == 2) return 0;
    std::size_t k = 0;
    while (readings[0].dates[k].date.time == readings[1].dates[k].date.time) ++k;
    throw base::Fault(
        {},
        "the dates in the column {} are ambiguous: {} could be {} with the day first, or "
        "{} with the month first",
        base::cite(column_.heading), base::cite(texts[k]), iso_text(readings[0].dates[k].date),
        iso_text(readings[1].dates[k].date))
        .at(column_.place_of(k))
        .with_hint(fmt::format("say which: {} or {}", options_.spelled("date_format", "dmy"),
                               options_.spelled("date_format", "mdy")));
  }

  /// Converts times to UTC if their offsets differ. When summer time starts or ends within hourly
  /// data, only UTC is evenly spaced. Daily data keeps its local time.
  void unify_zones(std::vector<WrittenDate>& dates) const {
    const auto clock = [](const WrittenDate& one) {
      return one.date.time - base::start_of(base::TimeUnit::day, one.date.time);
    };
    const auto differs = [&](auto key) {
      return std::ranges::any_of(dates,
                                 [&](const WrittenDate& one) { return key(one) != key(dates[0]); });
    };
    const bool is_for_days = column_.unit && *column_.unit <= base::TimeUnit::day;
    if (is_for_days || !differs([](const WrittenDate& one) { return one.zone_offset; }) ||
        !differs(clock))
      return;
    for (WrittenDate& one : dates) one.date.time -= one.zone_offset;
    guesses_.emplace_back("with times turned into UTC");
  }

  const DateColumn& column_;
  const TableOptions& options_;
  std::string format_;
  std::vector<std::string>& guesses_;
};

}  // namespace

std::vector<Stamp> read_dates(const DateColumn& column, const TableOptions& options,
                              std::vector<std::string>& guesses) {
  return column.labels.empty() ? std::vector<Stamp>() : DateReader(column, options, guesses).run();
}

std::vector<Stamp> read_dates(ColumnReader& file, std::size_t column,
                              std::optional<base::TimeUnit> unit) {
  const LabelColumn& all = file.want_labels(column);
  DateColumn dated{.heading = file.heading(column),
                   .unit = unit,
                   .counts_days_from_1904 = file.source().traits.counts_days_from_1904};
  std::vector<std::size_t> filled;
  for (std::size_t k = 0; k < all.labels.size(); ++k) {
    if (all.labels[k].empty()) continue;
    filled.push_back(k);
    dated.labels.emplace_back(all.labels[k]);
  }
  dated.place_of = [&](std::size_t label) {
    return file.place_of(all.first_rows[filled[label]], column);
  };
  const std::vector<Stamp> found = read_dates(dated, file.options(), file.guesses);
  std::vector<Stamp> stamps(all.labels.size());
  for (std::size_t k = 0; k < found.size(); ++k) stamps[filled[k]] = found[k];
  return stamps;
}

}  // namespace forecastle::tables
