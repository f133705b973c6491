// The five smoothers in their textbook form, which shares no algebra with the library's recursion.
#pragma once

#include <algorithm>
#include <cmath>

#include "forecastle/smoother.hpp"
#include "support/series_files.hpp"

namespace forecastle::testing {

/// The one-step forecasts. A missing value counts as its own forecast.
inline Series textbook_forecasts(const SmootherOptions& options, SmootherState state,
                                 const Series& values) {
  const auto [method, alpha, beta, gamma, phi, period, unused] = options;
  const bool is_product = method == SmoothingMethod::multiplicative;
  double m = state.level;
  double r = state.trend;
  state.season.resize(std::max<std::size_t>(period, 1));
  Series forecasts;
  for (std::size_t t = 0; t < values.size(); ++t) {
    double& s = state.season[t % state.season.size()];
    double forecast = is_product ? (m + (phi * r)) * s : m + (phi * r) + s;
    if (method == SmoothingMethod::single) forecast = m;
    if (method == SmoothingMethod::brown) forecast = m + (r / alpha);
    const double y = std::isnan(values[t]) ? forecast : values[t];
    const double before = m;
    if (method <= SmoothingMethod::brown) {
      m = (alpha * y) + ((1 - alpha) * m);
      r = (alpha * (m - before)) + ((1 - alpha) * r);
    } else {
      m = (alpha * (is_product ? y / s : y - s)) + ((1 - alpha) * (m + (phi * r)));
      r = (beta * (m - before)) + ((1 - beta) * phi * r);
      if (has_season(method)) s = (gamma * (is_product ? y / m : y - m)) + ((1 - gamma) * s);
    }
    forecasts.push_back(forecast);
  }
  return forecasts;
}

}  // namespace forecastle::testing
