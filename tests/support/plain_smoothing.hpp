// AIMMS's three kinds of smoothing as plain scalar loops, straight from the formulas. The tests
// take expected values from them, and the benchmark their speed.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "forecastle/exponential_smoothing.hpp"

namespace forecastle::testing {

class PlainSmoother {
 public:
  /// Takes the start from a series without gaps.
  void start(Components components, std::span<const double> y, std::size_t period) {
    components_ = components;
    level_ = y[0];
    trend_ = components == Components::level_trend ? y[1] - y[0] : 0;
    if (components == Components::level_trend_season) seasonal_start(y, period);
  }

  /// Fills the estimates, and returns the sum of squared errors.
  double run(std::span<const double> y, const SmoothingWeights& weights,
             std::span<double> estimates) {
    if (components_ == Components::level) return loop<false, false>(y, weights, estimates);
    if (components_ == Components::level_trend)
      return loop<true, false>(y, {weights.alpha, weights.alpha * weights.beta}, estimates);
    return loop<true, true>(y, weights, estimates);
  }

 private:
  template <bool HasTrend, bool HasSeason>
  double loop(std::span<const double> y, const SmoothingWeights weights,
              std::span<double> estimates) {
    double level = level_;
    double trend = trend_;
    double squares = 0;
    if constexpr (HasSeason) season_ = first_season_;
    for (std::size_t t = 0, phase = 0; t < estimates.size(); ++t) {
      if constexpr (HasTrend) level += trend;
      estimates[t] = HasSeason ? level + season_[phase] : level;
      if (t < y.size() && !std::isnan(y[t])) {
        const double error = y[t] - estimates[t];
        squares += error * error;
        level += weights.alpha * error;
        if constexpr (HasTrend) trend += weights.beta * error;
        if constexpr (HasSeason) season_[phase] += weights.gamma * error;
      }
      if (HasSeason && ++phase == season_.size()) phase = 0;
    }
    return squares;
  }

  static void centred_means(std::span<const double> values, std::ptrdiff_t reach,
                            std::vector<double>& means) {
    const auto at = [&](std::ptrdiff_t t) {
      return values[static_cast<std::size_t>(
          std::clamp<std::ptrdiff_t>(t, 0, std::ssize(values) - 1))];
    };
    const double share = 1 / static_cast<double>((2 * reach) + 1);
    means.resize(values.size());
    double sum = 0;
    for (std::ptrdiff_t t = -reach; t <= reach; ++t) sum += at(t);
    for (std::ptrdiff_t t = 0; t < std::ssize(values); ++t) {
      means[static_cast<std::size_t>(t)] = sum * share;
      sum += at(t + reach + 1) - at(t - reach);
    }
  }

  void seasonal_start(std::span<const double> y, std::size_t period) {
    centred_means(y, static_cast<std::ptrdiff_t>(period), rough_);
    centred_means(rough_, 2, smooth_);
    const std::size_t seasons = y.size() / period;
    const std::size_t first = seasons == 2 ? 0 : 1;
    const std::size_t end = seasons == 2 ? 2 : seasons - 1;
    first_season_.assign(period, 0);
    for (std::size_t start = first * period; start < end * period; start += period) {
      for (std::size_t phase = 0; phase < period; ++phase)
        first_season_[phase] += y[start + phase] - smooth_[start + phase];
    }
    const double centre = std::accumulate(first_season_.begin(), first_season_.end(), 0.0) /
                          static_cast<double>(period);
    for (double& value : first_season_) value = (value - centre) / static_cast<double>(end - first);
    const double adjusted_first = y.front() - first_season_[0];
    trend_ = (y.back() - first_season_[(y.size() - 1) % period] - adjusted_first) /
             static_cast<double>(y.size());
    level_ = adjusted_first - trend_;
  }

  Components components_ = Components::level;
  double level_ = 0;
  double trend_ = 0;
  std::vector<double> first_season_;
  std::vector<double> season_;
  std::vector<double> rough_;
  std::vector<double> smooth_;
};

}  // namespace forecastle::testing
