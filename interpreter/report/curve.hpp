// The data of one series' chart in a report.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/numbers.hpp"
#include "forecastle/forecast.hpp"

namespace forecastle::report {

/// The most periods that a chart has before and after the end of the history. A screen cannot show
/// more.
inline constexpr std::size_t longest_drawn_history = 2000;
inline constexpr std::size_t longest_drawn_horizon = 1000;

/// A prediction interval, drawn as a shaded band.
struct Band {
  double level = 95;  ///< The confidence, in percent.
  std::vector<double> lower;
  std::vector<double> upper;
};

struct NamedValues {
  std::string name;
  std::vector<double> values;
};

/// Every vector of values starts at the series' first period, and has NaN where there is no value.
struct Curve {
  std::vector<double> actual;     ///< The history.
  std::vector<double> estimates;  ///< The fitted values, followed by the forecasts.
  std::vector<Band> bands;
  /// Names and texts to list below the chart, such as the method and its parameters.
  std::vector<std::pair<std::string, std::string>> facts;
  std::vector<std::string> times;   ///< The label of each period.
  std::vector<double> cleaned;      ///< The values that replaced outliers.
  std::vector<NamedValues> parts;   ///< Each driver's contribution to the estimates.
  std::vector<NamedValues> events;  ///< Each event is 1 while it lasts, and 0 otherwise.

  /// Appends forecasts to the fitted values, with a band for each interval and its level.
  void show_forecasts(std::span<const double> forecasts, std::span<const double> levels,
                      std::span<const Interval> intervals);
  /// Marks the values of a cleaned history that differ from the actual ones.
  void show_cleaned(std::span<const double> values);
  /// Adds a driver's contribution, unless it is 0 in every period.
  void show_part(std::string name, std::span<const double> values);
  /// Multiplies the amounts of each period by that period's factor.
  void scale(const std::function<double(std::size_t period)>& factor);
  /// Drops the periods that are too far back or ahead to draw, and returns how many it dropped from
  /// the start.
  std::size_t shorten();
};

/// A combination's name cut to its first two models, without their weights. Many series then share
/// one text, which keeps the page small.
[[nodiscard]] std::string short_method_name(std::string_view name);

/// A number to three significant digits, or to the unit from 1000 on.
[[nodiscard]] std::string fact_text(double value);

}  // namespace forecastle::report
