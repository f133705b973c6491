#include <numbers>
#include <random>

#include "bench/harness.hpp"
#include "forecastle/forecast.hpp"
#include "numerics/threads.hpp"

namespace forecastle::bench {
namespace {

using namespace numerics;

void fit_and_forecast(const Series& series, const ForecastOptions& options,
                      std::size_t horizon = 18) {
  const Forecaster model = fit(series, options).model;
  benchmark::DoNotOptimize(model.forecast(horizon));
  benchmark::DoNotOptimize(model.interval(horizon, 95));
}

void forecast(benchmark::State& state, Method method, Machine machine) {
  const std::vector<Series>& all = given_series();
  measure(state, machine, [&] {
    benchmark::DoNotOptimize(for_each_series(all.size(), [&](std::size_t k) {
      fit_and_forecast(all[k], {.method = method, .season_length = 12});
    }));
  });
}
BENCHMARK_CAPTURE(forecast, ets, Method::ets, Machine{})->UseRealTime();
BENCHMARK_CAPTURE(forecast, ets_2_threads, Method::ets, Machine{.threads = 2})->UseRealTime();
BENCHMARK_CAPTURE(forecast, ets_avx2, Method::ets, Machine{.has_avx512 = false})->UseRealTime();
BENCHMARK_CAPTURE(forecast, auto, Method::automatic, Machine{}) -> UseRealTime();

void forecast_hours(benchmark::State& state) {
  const std::vector<Series>& all = given_series();
  measure(state, {}, [&] {
    for (const Series& series : all) fit_and_forecast(series, {.seasons = {24, 168}}, 48);
  });
}
BENCHMARK(forecast_hours)->UseRealTime();

/// A daily and a weekly wave on a level that wanders.
void forecast_long(benchmark::State& state, std::size_t length) {
  std::mt19937 random;
  std::normal_distribution<double> noise;
  Series series(length);
  double level = 1000;
  for (std::size_t t = 0; t < length; ++t) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(t);
    level += 0.5 * noise(random);
    series[t] =
        level + (100 * std::sin(angle / 24)) + (50 * std::sin(angle / 168)) + (20 * noise(random));
  }
  measure(state, {}, [&] { fit_and_forecast(series, {.seasons = {24, 168, 8766}}); });
}
BENCHMARK_CAPTURE(forecast_long, 20000, 20'000)->UseRealTime();
BENCHMARK_CAPTURE(forecast_long, 200000, 200'000)->UseRealTime();

}  // namespace
}  // namespace forecastle::bench
