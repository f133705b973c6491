#include "forecastle/holt_winters.hpp"

#include "bench/harness.hpp"

namespace forecastle::bench {
namespace {

void fit(benchmark::State& state, SmoothingMethod method) {
  const std::vector<Series>& all = given_series();
  measure(state, {}, [&] {
    for (const Series& series : all)
      benchmark::DoNotOptimize(fit_holt_winters(series, {.method = method, .season_length = 12}));
  });
}
BENCHMARK_CAPTURE(fit, additive, SmoothingMethod::additive)->UseRealTime();
BENCHMARK_CAPTURE(fit, multiplicative, SmoothingMethod::multiplicative)->UseRealTime();

void simulate(benchmark::State& state, SmoothingMethod method) {
  constexpr std::size_t horizon = 24;
  const Smoother smoother =
      fit_holt_winters(given_series().back(), {.method = method, .season_length = 12}).smoother;
  Random random(1);
  measure(state, {}, [&] {
    std::vector<double> paths(10'000 * horizon);
    smoother.simulate({.variance = 100}, random, horizon, paths);
    benchmark::DoNotOptimize(paths.data());
  });
}
BENCHMARK_CAPTURE(simulate, additive, SmoothingMethod::additive)->UseRealTime();
BENCHMARK_CAPTURE(simulate, multiplicative, SmoothingMethod::multiplicative)->UseRealTime();

}  // namespace
}  // namespace forecastle::bench
