// The commands forecast and backtest.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "support/files.hpp"
#include "support/running.hpp"

namespace forecastle::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

CommandRun batch_on(const std::string& table, std::vector<std::string> flags = {},
                    const char* command = "forecast") {
  const TemporaryFolder folder;
  flags.insert(flags.begin(), {command, folder.write("data.csv", table), "--horizon", "2"});
  return run_command(flags);
}

/// The two periods that follow these, and the note on the frequency.
std::string next_periods(const std::vector<std::string>& stamps) {
  std::string table = "when,units\n";
  for (const std::string& stamp : stamps) table += stamp + ",5\n";
  const CommandRun run = batch_on(table, {"--time", "when"});
  const auto cell = [&](std::size_t at) {
    return run.output.substr(at + 1, run.output.find(',', at) - at - 1);
  };
  const std::size_t first = run.output.find('\n');
  if (run.status != 0) return run.errors;
  const std::size_t note = run.errors.find("' in ") + 5;
  return cell(first) + " " + cell(run.output.find('\n', first + 1)) + " " +
         run.errors.substr(note, run.errors.find_first_of(";\n", note) - note);
}

TEST(Forecast, WritesTheColumnsOfTheInputAndAPairForEachLevel) {
  const CommandRun run =
      batch_on("sku,month,sold\n007,2024-02,3\n=x,2024-01,1\n007,2024-01,3\n=x,2024-02,1\n",
               {"--level", "80,99.5", "--method", "naive"});
  EXPECT_EQ(run.output,
            "sku,month,forecast,model,lo-80,hi-80,lo-99.5,hi-99.5\n007,2024-03,3,Naive,3,3,3,"
            "3\n007,2024-04,3,Naive,3,3,3,3\n"
            "'=x,2024-03,1,Naive,1,1,1,1\n'=x,2024-04,1,Naive,1,1,1,1\n");
  EXPECT_EQ(batch_on("sold\n4\n").output,
            "ds,forecast,model,lo-95,hi-95\n2,4,Naive,,\n3,4,Naive,,\n");
}

TEST(Forecast, FindsTheFrequencyAndGoesOnWithIt) {
  EXPECT_EQ(next_periods({"2024-03", "2024-01", "2024-02"}),
            "2024-04 2024-05 months, which may have a season of 12");
  EXPECT_EQ(next_periods({"2023-11-30", "2023-12-31", "2024-01-31"}),
            "2024-02-29 2024-03-31 months, which may have a season of 12");
  EXPECT_EQ(next_periods({"2024-04-01", "2024-07-01"}),
            "2024-10-01 2025-01-01 quarters, which may have a season of 4");
  EXPECT_EQ(next_periods({"2024-Q3", "2024-Q4"}),
            "2025-Q1 2025-Q2 quarters, which may have a season of 4");
  EXPECT_EQ(next_periods({"2020-W51", "2020-W52"}),
            "2020-W53 2021-W01 weeks, which may have a season of 52.18");
  EXPECT_EQ(next_periods({"2024-02-18", "2024-02-25"}),
            "2024-03-03 2024-03-10 weeks, which may have a season of 52.18");
  EXPECT_EQ(next_periods({"2024-02-27", "2024-02-28"}),
            "2024-02-29 2024-03-01 days, which may have seasons of 7 and 365.25");
  EXPECT_EQ(next_periods({"2024-03-01", "2024-03-04", "2024-03-05", "2024-03-06", "2024-03-07"}),
            "2024-03-08 2024-03-11 working days, which may have seasons of 5 and 260.89");
  EXPECT_EQ(next_periods({"2024-01-01T23:00", "2024-01-01T23:30"}),
            "2024-01-02 00:00 2024-01-02 00:30 steps of 30 minutes, which may have seasons of 48, "
            "336 and 17532");
  EXPECT_EQ(next_periods({"2021", "2022"}), "2023 2024 numbered periods, with no season");
  EXPECT_THAT(next_periods({"2021-W52", "2021-W53"}),
              HasSubstr(":3:1: error: '2021-W53' in the column 'when' is not a date"));
  EXPECT_THAT(next_periods({"2024-01-05", "2024-02-07", "2024-03-03"}),
              HasSubstr("no regular frequency"));
}

TEST(Forecast, OneBadSeriesIsNamedAndTheOthersGoOn) {
  const CommandRun run = batch_on("id,ds,y\nbad,1,\ngood,1,2\ngood,2,2\nwild,1,INF\n");
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.output, AllOf(HasSubstr("good,3,2"), Not(HasSubstr("bad"))));
  EXPECT_THAT(run.errors, AllOf(HasSubstr("'bad' is left out: the series has no observations"),
                                HasSubstr("'wild' is left out: a value is infinite (at 1)"),
                                HasSubstr("end at different dates")));
  EXPECT_EQ(batch_on("id,ds,y\nbad,1,\n").status, 1);
  EXPECT_THAT(batch_on("id,ds,y\na,1,5\na,2,0\n", {"--method", "ets", "--model", "MNN"}).errors,
              HasSubstr("'a' is left out: a multiplicative model needs values above 0, and this "
                        "one is 0 (at 2)"));
}

TEST(Forecast, DoesNotTakeDatesWithoutDashesForPeriodNumbers) {
  EXPECT_THAT(next_periods({"202211", "202212", "202301"}), StartsWith("2023-02 2023-03 months"));
  EXPECT_THAT(next_periods({"20220330", "20220331"}), StartsWith("2022-04-01 2022-04-02 days"));
  EXPECT_THAT(next_periods({"200098", "200099"}), StartsWith("200100 200101"));
}

TEST(Forecast, DoesNotWriteOverItsOwnData) {
  const TemporaryFolder folder;
  const std::string data = folder.write("data.csv", "y\n1\n");
  const std::string same = folder.path() / "." / "data.csv";
  EXPECT_EQ(run_command({"forecast", data, "--horizon", "1", "--output", same}).status, 2);
  EXPECT_EQ(folder.read("data.csv"), "y\n1\n");
}

TEST(Forecast, FindsAPlainSeasonInUnderThreeYearsOfWeeks) {
  const auto wave = [](int week) {
    return 100 + (30 * std::sin(2 * std::numbers::pi * week / 52));
  };
  std::string table = "ds,y\n";
  for (int week = 1; week <= 134; ++week)
    table += fmt::format("{},{}\n", week, wave(week) + (week * week * 7 % 11) - 4);
  const TemporaryFolder folder;
  const std::string output = run_command({"forecast", folder.write("data.csv", table), "--horizon",
                                          "26", "--season", "52"})
                                 .output;
  for (const int week : {143, 160})
    EXPECT_NEAR(std::stod(output.substr(output.find(fmt::format("\n{},", week)) + 5)), wave(week),
                8);
}

TEST(Forecast, KeepsZeroBlankAndAbsentApart) {
  const std::string table = "month,y\n2024-01,6\n2024-02,0\n2024-03,\n2024-05,3\n";
  const CommandRun run = batch_on(table, {"--method", "ets"});
  EXPECT_THAT(run.output, HasSubstr("2024-06,3,Mean"));
  EXPECT_THAT(run.errors, HasSubstr("no row for 1 period, such as 2024-04"));
  EXPECT_THAT(batch_on(table, {"--method", "ets", "--absent", "0"}).output,
              HasSubstr("2024-06,2.25,Mean"));
}

TEST(Forecast, NamesWhatItCannotTell) {
  const std::string two_values = "day,store,price,units\n2024-01-01,1,9,5\n2024-01-01,2,9,6\n";
  EXPECT_THAT(
      batch_on(two_values).errors,
      AllOf(HasSubstr("'price' and 'units' could each be the values"), HasSubstr("--value")));
  EXPECT_THAT(batch_on(two_values, {"--value", "Units"}).output, StartsWith("store,day,forecast"));
  EXPECT_THAT(batch_on("ds,y\n2024-01,1\n2024-02,1\n2024-01,2\n").errors,
              HasSubstr("2024-01 is given twice, on lines 2 and 4"));
  EXPECT_THAT(batch_on("ds,y\n1,1\n2,many\n").errors,
              HasSubstr(":3:3: error: 'many' in the column 'y' is not a number"));
  for (const auto& flags :
       std::vector<std::vector<std::string>>{{"--level", "0.95"},
                                             {"--method", "best"},
                                             {"--season", "0"},
                                             {"--model", "ANN"},
                                             {"--method", "ets", "--model", "X"}}) {
    EXPECT_EQ(batch_on("ds,y\n1,1\n", flags).status, 2) << flags.back();
  }
}

TEST(Forecast, GivesTheSameBytesAtAnyThreadCountAndInAFile) {
  const TemporaryFolder folder;
  const std::vector<std::string> command{
      "forecast",  source_path("models/data/texas_home_sales.csv"),
      "--horizon", "3",
      "--method",  "theta",
      "--threads"};
  std::vector<std::string> one = command;
  std::vector<std::string> two = command;
  one.emplace_back("1");
  two.insert(two.end(), {"2", "--output", folder.path() / "out.csv"});
  EXPECT_EQ(run_command(two).output, "");
  const std::string written = folder.read("out.csv");
  EXPECT_EQ(std::ranges::count(written, '\n'), 1 + (46 * 3));
  EXPECT_EQ(run_command(one).output, written);
}

TEST(BacktestCommand, ScoresTheMethodBesideSeasonalNaive) {
  EXPECT_THAT(batch_on("id,ds,y\na,1,1\na,2,2\na,3,3\na,4,4\n",
                       {"--method", "naive", "--season", "2", "--windows", "1"}, "backtest")
                  .output,
              AllOf(StartsWith("id,method,mad,mse,mape,smape,mase,bias,coverage\na,naive,1.5,2.5,"),
                    HasSubstr("\na,snaive,2,4,")));
}

}  // namespace
}  // namespace forecastle::testing
