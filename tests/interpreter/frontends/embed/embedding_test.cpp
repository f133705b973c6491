// forecastle/model.hpp and forecastle/model.h, as a host uses them.
#include <gmock/gmock.h>
#include <oneapi/tbb/global_control.h>

#include <cmath>
#include <future>
#include <thread>

#include "forecastle/model.h"
#include "forecastle/model.hpp"
#include "support/files.hpp"

namespace forecastle::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsNan;
using ::testing::ThrowsMessage;
using Labels = std::vector<std::string>;

/// Fills a limit with the best-paid products first, so each optimum can be worked out by hand.
constexpr const char* knapsack = R"(
  Set Products { Index: p; InitialData: data { old }; }
  Parameter profit { IndexDomain: p; Range: nonnegative; }
  Parameter most { IndexDomain: p; InitialData: 4; }
  Parameter limit { InitialData: 100; }
  Variable make { IndexDomain: p; Range: [0, most(p)]; }
  Constraint capacity { Definition: Sum(p, make(p)) <= limit; }
  Variable total { Definition: Sum(p, profit(p) * make(p)); }
  MathematicalProgram Plan { Objective: total; Direction: maximize; }
  Procedure Halve { Body: { limit := limit / 2; solve Plan; } }
  read profit from file "absent.csv";
  solve Plan;
)";

Model filled_knapsack() {
  Model model = Model::from_text(knapsack);
  model.set_elements("Products", Labels{"a", "b", "c"});
  model.set_values("profit", std::vector{1.0, 3.0, 2.0});
  model.set_number("limit", 6);
  return model;
}

TEST(Embedding, HostDataWinsAndAModelRunsAgain) {
  Model model = filled_knapsack();
  model.run();
  EXPECT_EQ(model.status("Plan"), "Optimal");
  EXPECT_THAT(model.elements("Products"), ElementsAre("a", "b", "c"));
  EXPECT_THAT(model.values("make"), ElementsAre(0, 4, 2));
  EXPECT_EQ(model.number("capacity.ShadowPrice"), 2);
  model.run("Halve");
  EXPECT_EQ(model.number("total"), 9);
  model.set_number("limit", 9);
  model.run();
  EXPECT_EQ(model.number("total"), 21);
  model.set_number("limit", -1);
  model.run();
  EXPECT_EQ(model.diagnostics().at(0).severity, Severity::warning);
  EXPECT_EQ(model.status("Plan"), "Infeasible");
}

TEST(Embedding, TablesGoByNameAndThenByPosition) {
  Model model =
      Model::from_text(R"(Set Towns { Index: i, j; } Calendar Months { Index: t; Unit: month; }
      Parameter km { IndexDomain: (i,j); } Parameter sales { IndexDomain: t; })");
  model.set_table(
      "km",
      {{.name = "j", .labels = {"x", "y"}}, {.name = "from", .labels = {"y", "y"}}, {"d", {7, 0}}});
  const std::vector<Column> entries = model.table("km", Model::Rows::without_defaults);
  EXPECT_THAT(entries[0].labels, ElementsAre("y"));
  EXPECT_THAT(entries[1].labels, ElementsAre("x"));
  EXPECT_THAT(entries[2].numbers, ElementsAre(7));
  model.set_table("sales", {{.labels = {"2024-01-01", "2024-03-01"}}, {.numbers = {0, 5}}});
  EXPECT_THAT(model.elements("Months"), ElementsAre("2024-01", "2024-02", "2024-03"));
  EXPECT_THAT(model.values("sales"), ElementsAre(0, IsNan(), 5));
}

TEST(Embedding, AFailedCallChangesNothingAndSaysWhy) {
  Model model = filled_knapsack();
  EXPECT_THAT([&] { model.set_values("profit", std::vector{5.0, -1.0, 5.0}); },
              ThrowsMessage<ModelError>(HasSubstr("profit('b')")));
  EXPECT_THAT([&] { model.set_values("profit", std::vector{5.0}); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("3 tuples")));
  EXPECT_THAT([&] { model.set_number("limt", 1); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("did you mean 'limit'")));
  const std::vector<Column> twice{{.labels = {"d", "d"}}, {.numbers = {1, 2}}};
  EXPECT_THAT([&] { model.set_table("profit", twice); },
              ThrowsMessage<ModelError>(HasSubstr("given twice")));
  EXPECT_THAT(model.values("profit"), ElementsAre(1, 3, 2));
  try {
    std::ignore = Model::from_text("Parameter x;\n  y := 1;");
    FAIL();
  } catch (const ModelError& error) {
    EXPECT_EQ(error.diagnostics.at(0).place.line, 2);
    EXPECT_EQ(error.diagnostics.at(0).place.column, 3);
  }
}

constexpr std::array doubling_formals{fc_formal{"x", FC_NUMBER, FC_INPUT, "", nullptr, ""},
                                      fc_formal{"y", FC_NUMBER, FC_OUTPUT, "", nullptr, ""}};

void double_each(const fc_call* call) {
  for (std::size_t k = 0; k < call->series_count; ++k)
    call->arguments[1].values[k] = 2 * call->arguments[0].values[k];
}

TEST(Embedding, ACallbackTakesWholeTablesAndMayThrow) {
  const Callback twice{"Twice",
                       {doubling_formals.begin(), doubling_formals.end()},
                       [](const fc_call& call) { double_each(&call); }};
  const Callback refuse{"Refuse", {}, [](const fc_call&) { throw std::runtime_error("no stock"); }};
  Model model =
      Model::from_text(R"(Set S { SubsetOf: Integers; Index: i; InitialData: {1 .. 10000}; }
      Parameter x { IndexDomain: i; Definition: i; } Parameter y { IndexDomain: i; }
      Parameter total { Definition: Sum(i, y(i)); }
      host::Twice(x(i), y(i)); host::Refuse();)",
                       {.callbacks = {twice, refuse}});
  EXPECT_THAT([&] { model.run(); }, ThrowsMessage<ModelError>(HasSubstr("no stock")));
  EXPECT_EQ(model.number("total"), 10000.0 * 10001);
}

TEST(Embedding, ALibraryIsCheckedBeforeItIsUsed) {
  fc_formal formal{"x", FC_NUMBER, FC_INPUT, "a,b,c,d,e", nullptr, ""};
  const fc_procedure procedure{"P", "", &formal, 1, double_each, nullptr};
  fc_library library{99, "forecasting", &procedure, 1};
  const auto load = [&] { std::ignore = Model::from_text("", {.libraries = {&library}}); };
  EXPECT_THAT(load, ThrowsMessage<ModelError>(HasSubstr("built for version 99")));
  library.abi = FC_PROCEDURE_ABI;
  EXPECT_THAT(load, ThrowsMessage<ModelError>(HasSubstr("'forecasting' is used twice")));
  library.prefix = "own";
  EXPECT_THAT(load, ThrowsMessage<ModelError>(HasSubstr("too many dimensions")));
  formal.dimensions = "t";
  EXPECT_NO_THROW(load());
}

TEST(Embedding, AHostCanForbidNativeCodeAndFiles) {
  const TemporaryFolder folder;
  const std::string text = R"(Parameter x;
      ExternalFunction Root { Arguments: (a); DllName: "libm.so.6"; ReturnType: double; BodyCall: cbrt(scalar : a); Parameter a; }
      x := Root(8); write x to file "x.txt"; read x from file "x.txt";)";
  const auto running = [&](const ModelOptions& options) {
    return [&, options] { Model::from_text(text, options, folder.path()).run(); };
  };
  EXPECT_THAT(running({.allows_native_code = false}),
              ThrowsMessage<ModelError>(HasSubstr("to call native code")));
  EXPECT_THAT(running({.allows_writing = false}),
              ThrowsMessage<ModelError>(HasSubstr("to write files")));
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
  EXPECT_THAT(running({.allows_reading = false}),
              ThrowsMessage<ModelError>(HasSubstr("to read files")));
  EXPECT_THAT(folder.read("x.txt"), HasSubstr("x := 2 ;"));
}

TEST(Embedding, CancelStopsLoopsAndSumsThatWouldNotEnd) {
  for (const std::string work : {"while 1 do x += 1; endwhile;", "repeat endrepeat;",
                                 "x := Sum((i,j,k), Sin(i + j + k));"}) {
    Model model = Model::from_text(
        "Set S { SubsetOf: Integers; Index: i, j, k; InitialData: {1 .. 99999}; } Parameter x; "
        "Parameter y;"
        "block " +
        work + " onerror e do y := 1; endblock;");
    std::future<void> run = std::async(std::launch::async, [&] { model.run(); });
    while (run.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) model.cancel();
    EXPECT_THROW(run.get(), Cancelled);
    EXPECT_EQ(model.number("y"), 0);
  }
}

TEST(Embedding, ModelsOnSeparateThreadsGiveWhatEachGivesAlone) {
  // ThreadSanitizer cannot see how the system's oneTBB hands work to its own threads.
  const tbb::global_control without_workers(tbb::global_control::max_allowed_parallelism, 1);
  const TemporaryFolder folder;
  std::filesystem::copy(source_path("models/data"), folder.path() / "data");
  const auto objective_of = [&](const char* name, const char* program) {
    Model model = Model::from_text(read_file(source_path("models") / name), {}, folder.path());
    model.run();
    return model.number(std::string(program) + ".Objective");
  };
  const auto both = [&] {
    return std::pair(objective_of("lot_sizing.fc", "LotSizing"),
                     objective_of("staffing_plan.fc", "StaffingPlan"));
  };
  std::future<std::pair<double, double>> other = std::async(std::launch::async, both);
  const std::pair own = both();
  EXPECT_EQ(other.get(), own);
  EXPECT_EQ(both(), own);
}

TEST(Embedding, TheCInterfaceMirrorsIt) {
  const std::unique_ptr<fc_model, void (*)(fc_model*)> owner(fc_model_new(), fc_model_free);
  fc_model* model = owner.get();
  EXPECT_EQ(fc_model_run(model, nullptr), FC_MISUSE);
  EXPECT_EQ(fc_model_load_text(model, "x := ;", nullptr), FC_FAULT);
  EXPECT_EQ(fc_model_diagnostic(model, 0)->column, 6);

  const fc_procedure twice{"Twice", "", doubling_formals.data(), 2, double_each, nullptr};
  std::string shown;
  fc_model_add_procedure(model, &twice);
  fc_model_listen(
      model, [](void* user, const char* text) { *static_cast<std::string*>(user) += text; },
      nullptr, &shown);
  const std::string text = std::string(knapsack) + "Parameter y; host::Twice(total, y); display y;";
  ASSERT_EQ(fc_model_load_text(model, text.c_str(), nullptr), FC_OK);
  const std::array keys{"a", "b"};
  const std::array profits{1.0, 3.0};
  const fc_entries given{2, 1, keys.data(), profits.data()};
  EXPECT_EQ(fc_model_set_entries(model, "profit", &given), FC_OK);
  EXPECT_EQ(fc_model_set_number(model, "limit", 3), FC_OK);
  EXPECT_EQ(fc_model_set_values(model, "profit", nullptr, 3), FC_MISUSE);
  ASSERT_EQ(fc_model_run(model, nullptr), FC_OK);
  EXPECT_THAT(shown, HasSubstr("y := 18 ;"));
  fc_entries made{};
  ASSERT_EQ(fc_model_get_entries(model, "make", &made), FC_OK);
  ASSERT_EQ(made.count, 1);
  EXPECT_STREQ(made.keys[0], "b");
  EXPECT_EQ(made.values[0], 3);
}

}  // namespace
}  // namespace forecastle::testing
