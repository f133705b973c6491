#include <cstring>
#include <random>

#include "bench/harness.hpp"
#include "numerics/threads.hpp"
#include "support/plain_smoothing.hpp"

namespace forecastle::bench {
namespace {

using namespace numerics;

void tune(benchmark::State& state, Machine machine) {
  const std::vector<Series>& series = given_series();
  measure(state, machine, [&] {
    benchmark::DoNotOptimize(for_each_series(series.size(), [&](std::size_t k) {
      benchmark::DoNotOptimize(tune_exponential_smoothing(Components::level_trend_season, series[k],
                                                          {.season_length = 12}));
    }));
  });
}
BENCHMARK_CAPTURE(tune, 1_thread, Machine{})->UseRealTime();
BENCHMARK_CAPTURE(tune, 2_threads, Machine{.threads = 2})->UseRealTime();
BENCHMARK_CAPTURE(tune, avx2, Machine{.has_avx512 = false})->UseRealTime();

/// Series one after another in memory, as a model's table holds them.
struct Catalogue {
  static constexpr std::size_t count = 100'000;
  static constexpr std::size_t length = 120;

  Catalogue() : values(count * length), estimates(count * length) {
    std::minstd_rand random;
    for (double& value : values) value = std::uniform_real_distribution(50.0, 150.0)(random);
    for (std::size_t k = 0; k < count; ++k) {
      tasks.push_back(
          {{&values[k * length], length}, {&estimates[k * length], length}, {0.3, 0.05, 0.2}, 12});
    }
  }

  static Catalogue& instance() {
    static Catalogue catalogue;
    return catalogue;
  }

  std::vector<double> values;
  std::vector<double> estimates;
  std::vector<SmoothingTask> tasks;
};

void smooth(benchmark::State& state, Components components) {
  const Catalogue& catalogue = Catalogue::instance();
  measure(state, {},
          [&] { benchmark::DoNotOptimize(exponential_smoothing(components, catalogue.tasks)); });
}
BENCHMARK_CAPTURE(smooth, level, Components::level)->UseRealTime();
BENCHMARK_CAPTURE(smooth, trend, Components::level_trend)->UseRealTime();
BENCHMARK_CAPTURE(smooth, season, Components::level_trend_season)->UseRealTime();

void scalar_loop(benchmark::State& state, Components components) {
  const Catalogue& catalogue = Catalogue::instance();
  testing::PlainSmoother smoother;
  measure(state, {}, [&] {
    for (const SmoothingTask& task : catalogue.tasks) {
      smoother.start(components, task.history, task.season_length);
      smoother.run(task.history, task.weights, task.estimates);
    }
  });
}
BENCHMARK_CAPTURE(scalar_loop, level, Components::level)->UseRealTime();
BENCHMARK_CAPTURE(scalar_loop, trend, Components::level_trend)->UseRealTime();
BENCHMARK_CAPTURE(scalar_loop, season, Components::level_trend_season)->UseRealTime();

void copy(benchmark::State& state, std::size_t bytes) {
  Catalogue& catalogue = Catalogue::instance();
  measure(state, {},
          [&] { std::memcpy(catalogue.estimates.data(), catalogue.values.data(), bytes); });
}
BENCHMARK_CAPTURE(copy, memcpy, sizeof(double) * Catalogue::count * Catalogue::length)
    ->UseRealTime();

}  // namespace
}  // namespace forecastle::bench
