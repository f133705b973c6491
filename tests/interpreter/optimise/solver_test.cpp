// Both solvers, and GLPK on the files that we write, must agree.
#include "support/files.hpp"
#include "support/properties.hpp"
#include "support/running.hpp"

namespace forecastle::testing {
namespace {

/// The optimum that glpsol finds in a file, or NaN if there is none.
double glpsol_optimum(const std::filesystem::path& file) {
  const std::string report = file.string() + ".txt";
  const CommandRun run = run_program(
      {"glpsol", file.extension() == ".mps" ? "--freemps" : "--lp", file, "--write", report});
  if (run.status != 0) throw std::runtime_error(run.output + read_file(file));
  const std::string text = read_file(report);
  if (text.find("OPTIMAL") == std::string::npos) return na;
  const std::size_t line_end = text.find('\n', text.find("\ns ") + 1);
  return std::stod(text.substr(text.rfind(' ', line_end)));
}

/// Of the last solve, as cbc, highs and glpsol on each format find it. NaN where there is none.
Series optima(const std::string& model, const std::string& program, const TemporaryFolder& folder) {
  Series found;
  for (const auto& [solver, name] : {std::pair("cbc", "p.lp"), std::pair("highs", "p.mps")}) {
    const std::filesystem::path file = folder.path() / name;
    const ModelRun run = run_model(
        model, folder.path(),
        {.displays = {program + ".Objective"}, .solves = {.solver = solver, .problem_file = file}});
    found.push_back(run.output.ends_with("NA ;\n") ? na : run.scalar(program + ".Objective"));
    found.push_back(glpsol_optimum(file) *
                    (read_file(file).starts_with("* The model maximises") ? -1 : 1));
  }
  return found;
}

/// `shift` is a parameter that adds to the first row's right side.
std::string any_program(bool has_integers) {
  const int columns = any_count(1, 8);
  std::string model = "Parameter shift;\n";
  const auto any_sum = [&] {
    std::string sum = std::to_string(any_count(-9, 9));
    for (int k = 0; k < columns; ++k)
      sum += any_count(0, 2) > 0 ? fmt::format(" + {} * x{}", any_count(-30, 60) / 7.0, k) : "";
    return sum;
  };
  for (int k = 0; k < columns; ++k) {
    constexpr std::array ranges{"[0, 9]", "[-4, 6.5]", "[1, 7]",      "nonnegative",
                                "free",   "binary",    "{-3 .. 8.5}", "{0 .. 20}"};
    model += fmt::format("Variable x{} {{ Range: {}; }}\n", k,
                         ranges.at(has_integers ? any_count(0, 7) : any_count(0, 4)));
  }
  for (int k = any_count(1, 5); k-- > 0;) {
    constexpr std::array forms{"{} <= 40 + {}", "{} <= 25 + {}", "{} >= -5 + {}", "{} = 10 + {}",
                               "-12 <= {} - {} <= 30"};
    model += fmt::format(
        "Constraint c{} {{ Definition: {}; }}\n", k,
        fmt::format(fmt::runtime(forms.at(any_count(0, 4))), any_sum(), k == 0 ? "shift" : "0"));
  }
  return model +
         fmt::format("MathematicalProgram M {{ Objective: {}; Direction: {}; }}\nsolve M;\n",
                     any_sum(), any_count(0, 1) == 0 ? "min" : "max");
}

#ifdef NDEBUG
constexpr int program_count = 200;
#else
constexpr int program_count = 20;
#endif

TEST(Solvers, AgreeOnRandomLinearAndIntegerPrograms) {
  const TemporaryFolder folder;
  int solved = 0;
  check_property(program_count, [&] {
    const std::string model = any_program(any_count(0, 1) == 1);
    RC_LOG() << model;
    const Series found = optima(model, "M", folder);
    RC_LOG() << ::testing::PrintToString(found);
    RC_ASSERT(largest_gap(found, Series(4, found[0])) < 1e-6);
    const auto status = [&](const char* solver) {
      return run_model(model, {}, {.displays = {"M.ProgramStatus"}, .solves = {.solver = solver}})
          .output;
    };
    if (std::isnan(found[0])) RC_ASSERT(status("cbc") == status("highs"));
    solved += std::isnan(found[0]) ? 0 : 1;
  });
  EXPECT_GT(solved, program_count / 3);
}

TEST(Solvers, ShadowPricesAgreeWithAFiniteDifferenceInBothDirections) {
  std::set<bool> priced_directions;
  check_property(program_count, [&] {
    const std::string model = any_program(false);
    RC_LOG() << model;
    for (const char* solver : {"cbc", "highs"}) {
      const auto run_at = [&](const std::string& shift) {
        return run_model(model, {},
                         {.settings = {"shift=" + shift},
                          .displays = {"M.Objective", "c0.ShadowPrice"},
                          .solves = {.solver = solver}});
      };
      const std::array runs{run_at("-0.001"), run_at("0"), run_at("0.001")};
      if (!runs[0].succeeded || !runs[2].succeeded) return;
      const double below = (runs[1].scalar("M.Objective") - runs[0].scalar("M.Objective")) / 0.001;
      const double above = (runs[2].scalar("M.Objective") - runs[1].scalar("M.Objective")) / 0.001;
      const double price = runs[1].scalar("c0.ShadowPrice");
      RC_ASSERT(price > std::min(below, above) - 1e-5 && price < std::max(below, above) + 1e-5);
      if (price != 0) priced_directions.insert(model.find("Direction: max") != std::string::npos);
    }
  });
  EXPECT_GE(priced_directions.size(), program_count > 100 ? 2 : 1);
}

class SolvedExample : public ::testing::TestWithParam<std::pair<std::string, std::string>> {};

TEST_P(SolvedExample, HasOneOptimumForEverySolver) {
  const TemporaryFolder folder;
  std::filesystem::copy(source_path("models/data"), folder.path() / "data");
  const Series found = optima(read_file(source_path("models/" + GetParam().first + ".fc")),
                              GetParam().second, folder);
  ASSERT_TRUE(std::isfinite(found[0]));
  EXPECT_LT(largest_gap(found, Series(4, found[0])), 1e-7) << ::testing::PrintToString(found);
}

INSTANTIATE_TEST_SUITE_P(Models, SolvedExample,
                         ::testing::Values(std::pair("staffing_plan", "StaffingPlan"),
                                           std::pair("lot_sizing", "LotSizing"),
                                           std::pair("safety_stock", "SafetyStock"),
                                           std::pair("stochastic_plan", "Lease"),
                                           std::pair("rolling_horizon", "Production")),
                         [](const auto& test) { return test.param.first; });

TEST(Generation, TheBenchmarkModelHasItsKnownOptimum) {
  const ModelRun run = run_model(read_file(source_path("tests/bench/production.fc")), {},
                                 {.settings = {"size=200"}, .displays = {"cost"}});
  EXPECT_NEAR(run.scalar("cost"), 481372.9, 1e-4);
  EXPECT_THAT(run.log, ::testing::HasSubstr("20800 columns"));
}

TEST(ProblemFile, KeepsNamesReadableAndApart) {
  const TemporaryFolder folder;
  const std::string model = R"(
      Set S { Index: i; InitialData: data { 'a b', a-b, 'Köln: \n' }; }
      Variable make { IndexDomain: i; Range: [Ord(i), inf); }
      Variable free { Range: [1, 2]; }
      Constraint objective { Definition: Sum(i, make(i)) + free >= 2; }
      MathematicalProgram M { Objective: Sum(i, make(i)) + free; }
      solve M;)";
  EXPECT_EQ(optima(model, "M", folder), Series(4, 7));
  EXPECT_THAT(folder.read("p.lp"), ::testing::HasSubstr("make(a_b) + 1 make(a_b)#2"));
}

TEST(Conflict, IsAsSmallAsItCanBeForEitherSolver) {
  for (const char* solver : {"cbc", "highs"}) {
    const ModelRun run = run_model(read_file(source_path("tests/language/solving/conflict.fc")), {},
                                   {.solves = {.solver = solver}});
    EXPECT_EQ(run.diagnostics.at(0).hint,
              "these cannot all hold:\n"
              "          balance(1): make(1) - stock(1) = 5\n"
              "          balance(2): stock(1) + make(2) - stock(2) = 25\n"
              "          the bound stock(2) >= 0\n"
              "          the bound make(1) <= 10\n"
              "          the bound make(2) <= 10");
  }
}

/// A market split problem (Cornuéjols and Dawande): a first solution is easy, and a proof takes
/// hours.
const std::string hard_program = R"(
    Set Rows { Index: i; Definition: { 1 .. 6 } }
    Set Items { Index: j; Definition: { 1 .. 50 } }
    Parameter a { IndexDomain: (i,j); InitialData: Floor(Uniform(0, 100)); }
    Variable x { IndexDomain: j; Range: binary; }
    Variable miss { IndexDomain: i; Range: nonnegative; }
    Constraint half { IndexDomain: i; Definition: Sum(j, a(i,j) * x(j)) + miss(i) = Floor(Sum(j, a(i,j)) / 2); }
    MathematicalProgram M { Objective: 1000 + Sum(i, miss(i)); }
    Parameter kept { Definition: M.Objective = 1000 + Sum(i, miss(i)) and M.BestBound < M.Objective; }
)";

TEST(Solvers, KeepTheBestSolutionAtATimeLimitOrAGap) {
  for (const char* solver : {"cbc", "highs"}) {
    SCOPED_TRACE(solver);
    const statements::RunOptions options{.displays = {"M.ProgramStatus", "M.SolverStatus", "kept"},
                                         .solves = {.solver = solver}};
    const auto expected = [](const char* program, const char* stop) {
      return fmt::format("M.ProgramStatus := '{}' ;\nM.SolverStatus := '{}' ;\nkept := 1 ;\n",
                         program, stop);
    };
    // The levels are a first solution, so there is one however little the solver gets done.
    const std::string started =
        hard_program + "x(1) := 1; miss(i) := Floor(Sum(j, a(i,j)) / 2) - a(i,1);";
    for (const std::string seconds : {"0.000001", "0.5"}) {
      const std::string solve = "solve M where time_limit := " + seconds + ";";
      EXPECT_EQ(run_model(started + solve, {}, options).output,
                expected("IntegerSolution", "ResourceInterrupt"));
    }
    EXPECT_EQ(run_model(hard_program + "solve M where mip_relative_optimality_tolerance := 0.99;",
                        {}, options)
                  .output,
              expected("Optimal", "NormalCompletion"));
  }
}

TEST(Command, NoSolveOnlyGeneratesTheProgram) {
  const TemporaryFolder folder;
  const std::string model = folder.write("m.fc", hard_program + "solve M;");
  EXPECT_THAT(run_command({"run", model, "--no-solve"}).errors,
              ::testing::HasSubstr("M: generated, not solved (6 rows, 56 columns, 50 integer)"));
}

}  // namespace
}  // namespace forecastle::testing
