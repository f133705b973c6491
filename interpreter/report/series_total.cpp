#include "report/series_total.hpp"

#include <algorithm>
#include <ranges>

#include "forecastle/forecast.hpp"

namespace forecastle::report {
namespace {

/// The series' errors go together, and more so the further ahead, so their intervals do not tell
/// that of the sum. The sum's own history does. Its interval is moved to the summed forecasts, and
/// also keeps its own place, since two forecasts that disagree are a sign of doubt.
void add_bands(Curve& curve, std::span<const double> levels, std::span<const double> seasons) {
  const std::size_t origin = curve.actual.size();
  const std::size_t horizon = curve.estimates.size() - origin;
  ForecastOptions options;
  options.seasons.assign(seasons.begin(), seasons.end());
  const Forecaster model = fit(curve.actual, options).model;
  const std::vector<double> own = model.forecast(horizon);
  const bool is_nonnegative = std::ranges::none_of(curve.actual, [](double x) { return x < 0; });
  for (const double level : levels) {
    const Interval interval = model.interval(horizon, level);
    Band& band = curve.bands.emplace_back(
        Band{level, std::vector(origin, not_available), std::vector(origin, not_available)});
    for (std::size_t h = 0; h < horizon; ++h) {
      const double shift = curve.estimates[origin + h] - own[h];
      const double lower = interval.lower[h] + std::min(shift, 0.0);
      band.lower.push_back(is_nonnegative && curve.estimates[origin + h] >= 0 ? std::max(lower, 0.0)
                                                                              : lower);
      band.upper.push_back(interval.upper[h] + std::max(shift, 0.0));
    }
  }
}

}  // namespace

void SeriesTotal::add(const SeriesValues& values, const PeriodLabels& label) {
  const std::size_t origin = values.history.size() + values.periods_to_the_end;
  const std::size_t length = std::min(origin, longest_drawn_history);
  const std::size_t horizon = std::min(values.forecasts.size(), longest_drawn_horizon);
  if (length > past_.size() || times_.empty()) {
    past_.resize(length);
    ahead_.resize(horizon);
    times_.clear();
    for (std::size_t t = origin - length; t < origin + horizon; ++t) times_.push_back(label(t));
  }
  for (std::size_t back = values.periods_to_the_end; back < length; ++back) {
    const std::size_t t = origin - 1 - back;
    const bool has_fit = t < values.fitted.size() && std::isfinite(values.fitted[t]);
    // A missing value counts at its fit, or the total would show a dip that never was.
    const double actual = std::isfinite(values.history[t]) ? plain(values.history[t])
                          : has_fit                        ? values.fitted[t]
                                                           : not_available;
    if (std::isnan(actual)) continue;
    Period& sums = past_[back];
    sums.actual = (std::isnan(sums.actual) ? 0 : sums.actual) + actual;
    sums.fitted += has_fit ? values.fitted[t] : actual;
    sums.size += std::abs(actual);
    sums.size_with_fit += has_fit ? std::abs(actual) : 0;
  }
  for (std::size_t h = 0; h < std::min(horizon, ahead_.size()) && values.periods_to_the_end == 0;
       ++h)
    ahead_[h] += values.forecasts[h];
}

Curve SeriesTotal::curve(std::span<const double> levels, std::span<const double> seasons) const {
  Curve curve{.times = times_};
  for (const Period& sums : past_ | std::views::reverse) {
    curve.actual.push_back(sums.actual);
    curve.estimates.push_back(2 * sums.size_with_fit > sums.size ? sums.fitted : not_available);
  }
  curve.estimates.insert(curve.estimates.end(), ahead_.begin(), ahead_.end());
  if (!ahead_.empty() &&
      std::ranges::any_of(curve.actual, [](double x) { return std::isfinite(x); }) &&
      std::ranges::none_of(curve.actual, [](double x) { return std::isinf(x); }))
    add_bands(curve, levels, seasons);
  return curve;
}

}  // namespace forecastle::report
