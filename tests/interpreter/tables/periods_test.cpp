// The rules that turn rows into periods, which the commands and a model's `read` share.
#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "support/files.hpp"
#include "tables/formats/formats.hpp"
#include "tables/periods/gaps.hpp"
#include "tables/periods/repeated_rows.hpp"
#include "tables/periods/timeline.hpp"
#include "tables/periods/unfinished_periods.hpp"
#include "tables/periods/wide_layout.hpp"

namespace forecastle::testing {
namespace {

using tables::Aggregation;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Optional;

base::Time iso_time(std::string_view text) { return base::parse_iso_date(text).value().time; }

/// Every day from `first` to `last`, both included.
std::vector<base::Time> every_day(std::string_view first, std::string_view last) {
  std::vector<base::Time> days;
  for (base::Time day = iso_time(first); day <= iso_time(last); day += base::day_length)
    days.push_back(day);
  return days;
}

tables::Timeline timeline_of(std::initializer_list<const char*> dates) {
  std::vector<tables::Stamp> stamps;
  for (const char* date : dates) stamps.push_back(tables::stamp_named(date, true).value());
  tables::Timeline timeline(stamps);
  for (std::size_t k = 1; k < stamps.size(); ++k)
    timeline.note_distance(timeline.tick_of(stamps[k].value) -
                           timeline.tick_of(stamps[k - 1].value));
  return timeline;
}

class Periods : public ::testing::Test {
 protected:
  [[nodiscard]] tables::ColumnReader open(std::string_view text) const {
    return {tables::open_rows(folder_.write("table.csv", text), {}), {}};
  }

 private:
  TemporaryFolder folder_;
};

TEST_F(Periods, RepeatedRowsAreAggregated) {
  for (const auto& [how, expected] : {std::pair{Aggregation::sum, 15.0},
                                      {Aggregation::mean, 5.0},
                                      {Aggregation::min, 2.0},
                                      {Aggregation::max, 9.0}}) {
    tables::RepeatedRows repeats(how);
    const double of_two = repeats.merge(4, 9, 2, std::nullopt).value();
    EXPECT_THAT(repeats.merge(of_two, 2, 3, std::nullopt), Optional(expected));
    EXPECT_TRUE(std::isnan(repeats.merge(4, base::not_available, 2, std::nullopt).value()));
  }
}

// Summer time ended on 27 October 2024 in Europe, and on 3 November in North America.
TEST_F(Periods, TheHourAtTheEndOfSummerTimeMayOccurTwice) {
  tables::RepeatedRows repeats(std::nullopt);
  EXPECT_FALSE(repeats.note());
  EXPECT_THAT(repeats.merge(4, 8, 2, iso_time("2024-10-27 02:00")), Optional(6.0));
  EXPECT_THAT(repeats.merge(1, 2, 2, iso_time("2024-11-03 01:00")), Optional(1.5));
  EXPECT_THAT(repeats.note(), Optional(HasSubstr("2024-10-27 02:00 occurs twice")));
}

TEST_F(Periods, NoOtherRepeatIsAllowedWithoutAnAggregation) {
  tables::RepeatedRows repeats(std::nullopt);
  EXPECT_FALSE(repeats.merge(4, 8, 2, std::nullopt));
  EXPECT_FALSE(repeats.merge(4, 8, 2, iso_time("2024-10-20 02:00")));
  EXPECT_FALSE(repeats.merge(4, 8, 2, iso_time("2024-10-27 12:00")));
  EXPECT_FALSE(repeats.merge(6, 8, 3, iso_time("2024-10-27 02:00")));
  EXPECT_FALSE(repeats.note());
}

TEST_F(Periods, AnAggregationAlsoAppliesToTheRepeatedHour) {
  tables::RepeatedRows repeats(Aggregation::sum);
  EXPECT_THAT(repeats.merge(4, 8, 2, iso_time("2024-10-27 02:00")), Optional(12.0));
  EXPECT_FALSE(repeats.note());
}

TEST_F(Periods, ARepeatIsReportedWithTheLinesOfTheFile) {
  tables::ColumnReader file = open("t,y\n1,5\n\n2,6\n1,7\n");
  file.want_labels(0);
  file.read();
  const base::Fault fault = tables::repeated_row_fault(file, "1", 0, 2, 1);
  EXPECT_STREQ(fault.what(), "1 is given twice, on lines 2 and 5");
  EXPECT_EQ(fault.place.value().line, 5U);
  EXPECT_EQ(fault.place.value().column, 3U);
}

TEST_F(Periods, OnlyHourlyDataHasAnHourThatTheClocksSkip) {
  const tables::Timeline hours =
      timeline_of({"2024-03-31 00:00", "2024-03-31 01:00", "2024-03-31 03:00"});
  EXPECT_TRUE(hours.is_skipped_hour(iso_time("2024-03-31 02:00")));
  EXPECT_FALSE(hours.is_skipped_hour(iso_time("2024-03-24 02:00")));
  EXPECT_FALSE(timeline_of({"2024-03-30", "2024-03-31"}).clock_time(iso_time("2024-03-31")));
}

TEST_F(Periods, TheFrequencySurvivesAGap) {
  const tables::Timeline months = timeline_of({"2023-11-30", "2023-12-31", "2024-03-31"});
  EXPECT_EQ(months.describe(), "months");
  EXPECT_EQ(months.label(months.tick_named("2023-12-31").value() + 2), "2024-02-29");
  EXPECT_EQ(timeline_of({"2024-01-01", "2024-01-08", "2024-01-29"}).usual_season(), 52U);
}

TEST_F(Periods, AGapIsZeroOnlyAmongSummedTransactions) {
  EXPECT_THAT(tables::gap_value(std::nullopt, Aggregation::sum, true), Optional(0.0));
  EXPECT_THAT(tables::gap_value(7, Aggregation::sum, true), Optional(7.0));
  EXPECT_FALSE(tables::gap_value(std::nullopt, Aggregation::mean, true));
  EXPECT_FALSE(tables::gap_value(std::nullopt, Aggregation::sum, false));
}

TEST_F(Periods, GapsAreCountedAndTheFirstIsFound) {
  const auto gaps_of = [](std::size_t periods, const std::set<std::size_t>& rows) {
    const tables::Gaps gaps =
        tables::find_gaps(periods, rows.size(), [&](std::size_t t) { return rows.contains(t); });
    return std::vector{gaps.count, gaps.first};
  };
  EXPECT_THAT(gaps_of(3, {0, 1, 2}), ElementsAre(0, 0));
  EXPECT_THAT(gaps_of(6, {0, 1, 3, 5}), ElementsAre(2, 2));
  EXPECT_THAT(gaps_of(3, {1, 2}), ElementsAre(1, 0));
  EXPECT_THAT(gaps_of(5, {0, 1}), ElementsAre(3, 2));
}

TEST_F(Periods, IncompleteFirstAndLastPeriodsAreFound) {
  const base::Period month{base::TimeUnit::month};
  const std::vector<base::Time> days = every_day("2024-01-20", "2024-06-10");
  const tables::WholePeriods whole = tables::find_whole_periods(days, month, std::nullopt, {});
  EXPECT_EQ(whole.from, iso_time("2024-02-01"));
  EXPECT_EQ(whole.until, iso_time("2024-06-01"));
  EXPECT_THAT(tables::find_whole_periods(days, month, std::nullopt, {.unfinished = "keep"}).notes,
              IsEmpty());
  EXPECT_THAT(
      tables::find_whole_periods(every_day("2024-01-01", "2024-06-30"), month, std::nullopt, {})
          .notes,
      IsEmpty());
}

TEST_F(Periods, PeriodsOfSeveralUnitsStartAtTheOrigin) {
  const base::Period two_months{base::TimeUnit::month, 2};
  const tables::WholePeriods whole = tables::find_whole_periods(
      every_day("2024-02-01", "2024-12-31"), two_months, iso_time("2024-01-01"), {});
  EXPECT_EQ(whole.from, iso_time("2024-03-01"));
  EXPECT_EQ(whole.until, INT64_MAX);
}

TEST_F(Periods, HeadingsThatArePeriodsMakeATableWide) {
  EXPECT_THAT(tables::period_columns(open("sku,Jan 2024,Feb 2024,Q1 Total,Apr 2024\na,1,2,3,4\n")),
              ElementsAre(1, 2, 4));
  EXPECT_THAT(tables::period_columns(open("sku,1,2,3\na,7,8,9\n")), ElementsAre(1, 2, 3));
  EXPECT_THAT(tables::period_columns(open("sku,W1,W2,W3,W4\na,1,2,3,4\n")),
              ElementsAre(1, 2, 3, 4));
}

TEST_F(Periods, OtherHeadingsLeaveATableLong) {
  EXPECT_THAT(tables::period_columns(open("sku,date,units\na,2024-01-01,1\n")), IsEmpty());
  EXPECT_THAT(tables::period_columns(open("sku,30,10,20\na,1,2,3\n")), IsEmpty());
  EXPECT_THAT(tables::period_columns(open("date,P1,P2,P3,P4\n2024-01-01,1,2,3,4\n")), IsEmpty());
}

TEST_F(Periods, ASingleColumnOfValuesIsNoTotal) {
  const tables::ColumnReader file = open("sku,north,Total\na,1,1\n");
  EXPECT_TRUE(tables::ends_with_total(file, std::vector<std::size_t>{1, 2}));
  EXPECT_FALSE(tables::ends_with_total(file, std::vector<std::size_t>{2}));
}

TEST_F(Periods, UnpivotingGivesARowForEachCellAndNamesWhatItLeavesOut) {
  tables::ColumnReader file = open("sku,2024-01,2024-02,store,remark\na,1,2,x,new\nb,3,4,y,old\n");
  const auto [headings, cells] = tables::unpivot_beside_keys(
      file, tables::period_columns(file), std::vector<std::size_t>{0, 3}, "ds", "y");
  const tables::LabelColumn& periods = file.want_labels(headings);
  const std::vector<double>& values = file.want_numbers(cells);
  file.read();
  EXPECT_THAT(values, ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(periods.labels, ElementsAre("2024-01", "2024-02"));
  EXPECT_THAT(periods.codes, ElementsAre(0, 1, 0, 1));
  EXPECT_THAT(file.guesses, ElementsAre("without the column 'remark'"));
}

}  // namespace
}  // namespace forecastle::testing
