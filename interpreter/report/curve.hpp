// One series as a report draws it, and its errors.
#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include <functional>
#include "base/numbers.hpp"

namespace forecastle::report {

/// A screen cannot show more periods.
inline constexpr std::size_t longest_drawn_history = 2000;
inline constexpr std::size_t longest_drawn_horizon = 1000;

struct Band {
  double level = 95;
  std::vector<double> lower;
  std::vector<double> upper;
};

struct NamedValues {
  std::string name;
  std::vector<double> values;
};

/// All vectors start at the series' first period, and have NaN where there is no value.
struct Curve {
  std::vector<double> actual;  ///< the history
  std::vector<double> estimates;
  std::vector<Band> bands;
  std::vector<std::pair<std::string, std::string>> facts;  ///< the method's parts and parameters
  std::vector<std::string> times;
  std::vector<double> cleaned;      ///< what the outliers were taken as
  std::vector<NamedValues> parts;   ///< what each driver adds to the estimates
  std::vector<NamedValues> events;  ///< each is 1 while it lasts

  /// Keeps those of the values that differ from the history's.
  void show_cleaned(std::span<const double> values);
  /// Unless the driver has no effect.
  void show_part(std::string name, std::span<const double> values);
  /// Multiplies the amounts of each period by that period's factor.
  void scale(const std::function<double(std::size_t period)>& factor);
  /// Drops what is too far back or ahead, and returns how many periods went from the start.
  std::size_t shorten();
};

struct SeriesErrors {
  /// The absolute errors as a part of the absolute values. Unlike MAPE, it can bear zeros.
  double wape = not_available;
  double mad = not_available;
  double mape = not_available;
  double rmse = not_available;
  double bias = not_available;  ///< the estimate less the outcome
  double count = 0;             ///< of the periods that these cover
  double size = 0;              ///< the sum of their absolute values

  [[nodiscard]] static SeriesErrors of(std::span<const double> actual,
                                       std::span<const double> estimates);
};

/// A combination's first parts without their weights, so that many series share it.
[[nodiscard]] std::string plain_method(std::string_view name);

/// A parameter, to a few digits.
[[nodiscard]] std::string fact_text(double value);

}  // namespace forecastle::report
