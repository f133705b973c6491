// The command's streams, exit statuses and flags.
#include <gmock/gmock.h>

#include "support/files.hpp"
#include "support/running.hpp"

namespace forecastle::testing {
namespace {

using ::testing::HasSubstr;

CommandRun command_on(const std::string& model, std::vector<std::string> arguments = {"run"}) {
  const TemporaryFolder folder;
  arguments.insert(arguments.begin() + 1, folder.write("m.fc", model));
  return run_command(arguments);
}

TEST(Command, ShowsAFaultWithItsPlaceLineCaretAndHint) {
  const CommandRun run = command_on("Parameter sales;\nsales := 2 * saels;\n");
  EXPECT_EQ(run.status, 1);
  EXPECT_EQ(run.output, "");
  EXPECT_THAT(run.errors, ::testing::EndsWith("m.fc:2:14: error: 'saels' is not declared\n"
                                              "    2 | sales := 2 * saels;\n"
                                              "      |              ^~~~~\n"
                                              "      = did you mean 'sales'?\n"));
}

TEST(Command, RefusesDeepNestingOfEveryKind) {
  const auto repeated = [](const std::string& text) {
    std::string all;
    for (int k = 0; k < 100'000; ++k) all += text;
    return all;
  };
  for (const std::string& body :
       {"x := " + repeated("(") + "1" + repeated(")") + ";", "x := " + repeated("- ") + "1;",
        "x := " + repeated("{"), "x := " + repeated("abs("), repeated("if x then "),
        repeated("Section s { ")}) {
    const CommandRun run = command_on("Parameter x;\n" + body);
    EXPECT_EQ(run.status, 1);
    EXPECT_THAT(run.errors, HasSubstr("m.fc:2:"));
    EXPECT_THAT(run.errors, HasSubstr("nested more than 256 deep"));
    EXPECT_LT(run.errors.size(), 500);
  }
  EXPECT_EQ(command_on("Parameter x; x := " + repeated("1 + ") + "1; display x;").output,
            "x := 100001 ;\n");
}

TEST(Command, CheckRunsNothing) {
  const CommandRun run = command_on("Parameter x; display x; GMP::Instance::Solve(x);", {"check"});
  EXPECT_EQ(run.status, 0);
  EXPECT_EQ(run.output, "");
  EXPECT_THAT(run.errors, HasSubstr("warning: 'GMP::Instance::Solve' is not supported"));
  EXPECT_EQ(command_on("display y;", {"check"}).status, 1);
}

TEST(Command, SetWinsOverTheModelAndDisplayIsExact) {
  const std::string model =
      "Parameter a { InitialData: 1; } Parameter b; StringParameter s; Parameter c; b := 2; b += "
      "1; c := a / b;";
  const CommandRun run =
      command_on(model, {"run", "--set", "a=10", "--set", "B=2e1", "--set", "s=x=y", "--display",
                         "c", "--display", "s", "--threads", "1"});
  EXPECT_EQ(run.output, "c := 0.47619047619047616 ;\ns := \"x=y\" ;\n");
  EXPECT_EQ(run.status, 0);
}

TEST(Command, AWrongCommandLineHasStatusTwo) {
  const std::string model = "Parameter a; Parameter d { Definition: 1; } display a;";
  for (const auto& [flag, value] :
       std::vector<std::pair<std::string, std::string>>{{"--set", "nosuch=1"},
                                                        {"--set", "d=1"},
                                                        {"--set", "a"},
                                                        {"--set", "a=1,5"},
                                                        {"--display", "nosuch"},
                                                        {"--threads", "0"},
                                                        {"--procedure", "a"},
                                                        {"--nosuch", "1"}}) {
    const CommandRun run = command_on(model, {"run", flag, value});
    EXPECT_EQ(run.status, 2) << flag << " " << value;
    EXPECT_EQ(run.output, "");
    EXPECT_THAT(run.errors, HasSubstr(flag));
  }
  EXPECT_EQ(run_command({}).status, 2);
  EXPECT_EQ(run_command({"doc", "nosuch"}).status, 2);
}

TEST(Command, AMissingModelHasStatusOne) {
  const CommandRun run = run_command({"run", "nosuch.fc"});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.errors, HasSubstr("cannot read 'nosuch.fc': no such file"));
}

TEST(Command, RunsTheChosenProcedureAfterInitialization) {
  const std::string model = R"(Model m { Parameter x;
      Procedure MainInitialization { Body: { x := 1; } }
      Procedure MainExecution { Body: { x += 10; } }
      Procedure Other { Body: { x += 100; } } })";
  EXPECT_EQ(command_on(model, {"run", "--procedure", "other", "--display", "x"}).output,
            "x := 101 ;\n");
}

TEST(Command, DocExplainsAProcedure) {
  EXPECT_THAT(run_command({"doc"}).output, HasSubstr("forecasting::MovingAverageEMR("));
  EXPECT_THAT(run_command({"doc", "exponentialsmoothingtune"}).output,
              HasSubstr("(input, default 0.99) The greatest value"));
}

TEST(Command, ReadsAModelWithAMarkAndWindowsLineEnds) {
  EXPECT_EQ(command_on("\xEF\xBB\xBFParameter x; ! note\r\nx := 1;\r\ndisplay x;\r\n").output,
            "x := 1 ;\n");
}

}  // namespace
}  // namespace forecastle::testing
