// Property tests, and tests of every instruction set.
#pragma once

#include <gmock/gmock.h>
#include <hwy/targets.h>
#include <rapidcheck.h>

#include <cmath>
#include <functional>
#include <random>
#include <span>

#include "support/series_files.hpp"

namespace forecastle::testing {

inline constexpr double na = std::numeric_limits<double>::quiet_NaN();

/// Checks a property on inputs that are the same in every run. It fails by RC_ASSERT.
void check_property(int cases, const std::function<void()>& property);

/// Within a property: a whole number or any number from `low` to `high`.
int any_count(int low, int high);
double any_number(double low, double high);

/// A positive series with a trend, a season and noise.
Series wavy_series(std::size_t length, std::size_t period, unsigned seed);

/// Runs `test` once with each instruction set that this processor has.
void for_each_target(const std::function<void()>& test);

/// The largest difference, relative to the larger of 1 and the expected value. NaN must meet NaN.
double largest_gap(std::span<const double> actual, std::span<const double> expected);

}  // namespace forecastle::testing
