#include "support/properties.hpp"

#include <rapidcheck/detail/TestListenerAdapter.h>

#include <numbers>
#include <sstream>

namespace forecastle::testing {

void check_property(int cases, const std::function<void()>& property) {
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = cases;
  rc::detail::TestListenerAdapter listener;
  const auto result = rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata(),
                                                parameters, listener);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

int any_count(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

double any_number(double low, double high) {
  constexpr int steps = 1'000'000;
  return std::lerp(low, high, static_cast<double>(any_count(0, steps)) / steps);
}

Series wavy_series(std::size_t length, std::size_t period, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> unit(0, 1);
  const double slope = unit(random);
  const double swing = 20 * unit(random);
  Series series(length);
  for (std::size_t t = 0; t < length; ++t) {
    const auto time = static_cast<double>(t);
    series[t] = 100 + (slope * time) +
                (swing * std::sin(2 * std::numbers::pi * time / static_cast<double>(period))) +
                (10 * unit(random));
  }
  return series;
}

void for_each_target(const std::function<void()>& test) {
  for (std::int64_t left = hwy::SupportedTargets() & HWY_TARGETS; left != 0; left &= left - 1) {
    const std::int64_t target = left & -left;
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    test();
  }
  hwy::SetSupportedTargetsForTest(0);
}

double largest_gap(std::span<const double> actual, std::span<const double> expected) {
  double largest = actual.size() == expected.size() ? 0 : HUGE_VAL;
  for (std::size_t k = 0; k < std::min(actual.size(), expected.size()); ++k) {
    if (std::isnan(actual[k]) != std::isnan(expected[k])) return HUGE_VAL;
    largest =
        std::max(largest, std::abs(actual[k] - expected[k]) / std::max(1.0, std::abs(expected[k])));
  }
  return largest;
}

}  // namespace forecastle::testing
