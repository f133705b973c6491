#include <oneapi/tbb/task_arena.h>

#include "base/text.hpp"
#include "support/files.hpp"
#include "support/properties.hpp"
#include "support/running.hpp"

namespace forecastle::testing {
namespace {

std::vector<std::string> texas_lines() {
  const std::string text = read_file(source_path("models/data/texas_home_sales.csv"));
  const std::vector<std::string_view> lines = base::split(base::trim(text), '\n');
  return {lines.begin(), lines.end()};
}

/// What the model shows, and the plan that it writes.
std::string staffing_results(const std::vector<std::string>& lines) {
  const TemporaryFolder folder;
  folder.write("data/texas_home_sales.csv", base::join(lines, "\n"));
  const ModelRun run = run_model(read_file(source_path("models/staffing_plan.fc")), folder.path());
  EXPECT_TRUE(run.succeeded) << run.messages();
  return run.output + folder.read("output/staffing_plan.csv");
}

TEST(StaffingPlan, IsTheSameWithoutTheBlankRowsAndWithTheRowsShuffled) {
  std::vector<std::string> lines = texas_lines();
  const std::string expected = staffing_results(lines);
  std::shuffle(lines.begin() + 1, lines.end(), std::mt19937(1));
  EXPECT_EQ(staffing_results(lines), expected);
  lines = texas_lines();
  ASSERT_GT(std::erase_if(lines, [](const std::string& line) { return line.ends_with(','); }), 500);
  EXPECT_EQ(staffing_results(lines), expected);
}

TEST(StaffingPlan, WritesAPlanThatKeepsItsConstraints) {
  const TemporaryFolder folder;
  folder.write("data/texas_home_sales.csv", base::join(texas_lines(), "\n"));
  const ModelRun run = run_model(read_file(source_path("models/staffing_plan.fc")), folder.path(),
                                 {.displays = {"total_cost"}});
  const auto rows = read_rows(folder.path() / "output/staffing_plan.csv");
  ASSERT_EQ(rows.size(), 46 * 12);
  double spending = 0;
  double lost = 0;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto cell = [&](std::size_t column) { return std::stod(rows[k][column]); };
    const auto [demand, staff, hired, laid_off, overtime, turned_away] =
        std::tuple(cell(2), cell(3), cell(4), cell(5), cell(6), cell(7));
    EXPECT_GE((22 * staff) + overtime + turned_away, demand - 1e-6);
    EXPECT_LE(overtime, (0.15 * 22 * staff) + 1e-6);
    if (k % 12 > 0) {
      EXPECT_NEAR(staff, std::stod(rows[k - 1][3]) + hired - laid_off, 1e-6);
    }
    spending += (5200 * staff) + (290 * overtime) + (3500 * hired) + (6000 * laid_off);
    lost += 550 * turned_away;
  }
  EXPECT_LE(spending, 11.9e6 + 0.01);
  EXPECT_NEAR(run.scalar("total_cost"), spending + lost, 0.01);
}

TEST(WholeTableCall, GivesTheNumbersOfTheLoopAtOneAndTwoThreads) {
  const std::string declarations = R"(
      Set Cities { Index: c; }
      Calendar Months { Index: t; Unit: month; Horizon: 12; }
      Parameter sales { IndexDomain: (c,t); }
      Parameter e { IndexDomain: (t,c); }
      Parameter r { IndexDomain: (c,t); }
      Parameter m { IndexDomain: (forecasting::ems, c); }
      Parameter a { IndexDomain: c; }
      Parameter b { IndexDomain: c; }
      Parameter g { IndexDomain: c; }
      read sales from file "data/texas_home_sales.csv" where c := "city", t := "month";)";
  const std::string calls = R"(
      forecasting::ExponentialSmoothingTrendSeasonalityTune(sales(c,t), 187, a(c), b(c), g(c), 12);
      forecasting::ExponentialSmoothingTrendSeasonalityEMR(sales(c,t), e(t,c), 187, a(c), b(c), g(c), 12, m(forecasting::ems, c), r(c,t));)";
  const statements::RunOptions show{.displays = {"a", "b", "g", "e", "r", "m"}};
  const ModelRun loop =
      run_model(declarations + "for c do" + calls + "endfor;", source_path("models"), show);
  ASSERT_TRUE(loop.succeeded) << loop.messages();
  for (const int threads : {1, 2}) {
    tbb::task_arena(threads).execute([&] {
      EXPECT_TRUE(run_model(declarations + calls, source_path("models"), show).output ==
                  loop.output);
    });
  }
}

}  // namespace
}  // namespace forecastle::testing
