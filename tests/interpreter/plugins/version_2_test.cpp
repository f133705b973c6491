// What procedure2.h adds.
#include <gmock/gmock.h>

#include <array>

#include "forecastle/model.hpp"
#include "forecastle/procedure2.h"

namespace forecastle::testing {
namespace {

struct Probe {
  explicit Probe(std::function<void(const fc_call2&)> given) : work(std::move(given)) {}

  [[nodiscard]] Model model(const std::string& text) const {
    return Model::from_text(text, {.libraries = {&library.base}});
  }

  std::function<void(const fc_call2&)> work;
  fc_formal2 formal{sizeof(fc_formal2), {"x", FC_NUMBER, FC_INPUT, "t", nullptr, ""}, FC_HISTORY};
  fc_procedure2 procedure{
      sizeof(fc_procedure2),
      "Look",
      "",
      &formal,
      1,
      [](const fc_call2* call) { static_cast<const Probe*>(call->base.context)->work(*call); },
      this};
  fc_library2 library{{FC_PROCEDURE_ABI_2, "probe"}, sizeof(fc_library2), &procedure, 1};
};

constexpr const char* numbered_model =
    "Set S { Index: t; Definition: {1 .. 2} } Parameter x { IndexDomain: t; } probe::Look(x);";

TEST(Version2, AProcedureGetsTheDatesOfACalendar) {
  std::vector<std::int64_t> found;
  const Probe probe([&](const fc_call2& call) {
    found.clear();
    if (call.calendar == nullptr) return;
    found = {call.calendar->unit, call.calendar->multiple};
    found.insert(found.end(), call.calendar->starts,
                 call.calendar->starts + call.calendar->period_count);
  });
  probe
      .model(R"(Calendar M { Index: t; Unit: month; BeginDate: "1970-02"; EndDate: "1970-03"; }
                Parameter x { IndexDomain: t; } probe::Look(x);)")
      .run();
  EXPECT_THAT(found, ::testing::ElementsAre(FC_MONTH, 1, 31 * 86400, 59 * 86400));
  probe.model(numbered_model).run();
  EXPECT_THAT(found, ::testing::IsEmpty());
}

TEST(Version2, AProcedureSeesACancel) {
  std::optional<Model> model;
  std::vector<int> answers;
  const Probe probe([&](const fc_call2& call) {
    answers.push_back(call.is_cancelled(call.base.host));
    model->cancel();
    answers.push_back(call.is_cancelled(call.base.host));
  });
  model = probe.model(numbered_model);
  EXPECT_THROW(model->run(), Cancelled);
  EXPECT_THAT(answers, ::testing::ElementsAre(0, 1));
}

TEST(Version2, StructuresOfALaterReleaseAreReadByTheirSize) {
  struct Longer {
    fc_formal2 known;
    double added = -1;
  };
  const std::array formals{Longer{{sizeof(Longer), {"x", FC_NUMBER, FC_INPUT, "t", nullptr, ""}}},
                           Longer{{sizeof(Longer), {"y", FC_NUMBER, FC_INPUT, "", "7", ""}}}};
  double y = 0;
  Probe probe([&](const fc_call2& call) { y = call.base.arguments[1].values[0]; });
  probe.procedure.formals = &formals[0].known;
  probe.procedure.formal_count = formals.size();
  probe.model(numbered_model).run();
  EXPECT_EQ(y, 7);
}

TEST(Version2, AWrongSizeOrRoleIsRefused) {
  Probe probe([](const fc_call2& /*call*/) {});
  const auto load = [&] { std::ignore = probe.model(""); };
  probe.formal.role = FC_ESTIMATE;
  EXPECT_THAT(load, ::testing::ThrowsMessage<ModelError>(::testing::HasSubstr("has a role")));
  probe.formal.size = 0;
  EXPECT_THAT(load, ::testing::ThrowsMessage<ModelError>(::testing::HasSubstr("state its size")));
}

}  // namespace
}  // namespace forecastle::testing
