#include <algorithm>
#include <functional>
#include <random>

#include "bench/harness.hpp"
#include "forecastle/reconcile.hpp"

namespace forecastle::bench {
namespace {

/// Each level is given by the number of the total of each series.
void reconcile_periods(benchmark::State& state, std::size_t count,
                       const std::vector<std::function<std::size_t(std::size_t)>>& levels) {
  constexpr std::size_t horizon = 12;
  Hierarchy hierarchy;
  for (const auto& total_of : levels) {
    std::vector<std::uint32_t>& level = hierarchy.levels.emplace_back();
    for (std::size_t k = 0; k < count; ++k)
      level.push_back(static_cast<std::uint32_t>(hierarchy.total_count + total_of(k)));
    hierarchy.total_count = std::ranges::max(level) + 1;
  }
  // Sizes differ widely, and each total is a tenth or so off the sum of its series.
  std::mt19937 random;
  std::vector<std::vector<BaseForecast>> periods(horizon);
  for (std::vector<BaseForecast>& all : periods) {
    all.resize(count + hierarchy.total_count);
    for (std::size_t k = 0; k < count; ++k) {
      all[k].value = std::lognormal_distribution(3.0, 1.0)(random);
      for (const auto& level : hierarchy.levels) all[count + level[k]].value += all[k].value;
    }
    for (BaseForecast& one : all)
      one = {one.value * std::lognormal_distribution(0.0, 0.1)(random), std::sqrt(one.value)};
  }
  measure(state, {}, [&] {
    for (const auto& all : periods) benchmark::DoNotOptimize(reconcile(hierarchy, all));
  });
}

/// A hundred products in a hundred stores, through ten channels, with every crossing.
void reconcile_crossed(benchmark::State& state) {
  const auto stores = static_cast<std::size_t>(state.range(0)) / 1000;
  std::vector<std::function<std::size_t(std::size_t)>> levels;
  for (unsigned kept = 0; kept < 7; ++kept) {
    levels.emplace_back([=](std::size_t k) {
      std::size_t total = (kept & 1U) != 0 ? k % 10 : 0;
      if ((kept & 2U) != 0) total = (total * 100) + (k / 10 % 100);
      return (kept & 4U) != 0 ? (total * stores) + (k / 1000) : total;
    });
  }
  reconcile_periods(state, stores * 1000, levels);
}
BENCHMARK(reconcile_crossed)->Arg(10'000)->Arg(100'000)->UseRealTime();

/// The shape of Australia's visitor nights: 7 states, 27 zones and 76 regions, by 4 purposes.
void reconcile_tourism(benchmark::State& state) {
  std::vector<std::function<std::size_t(std::size_t)>> levels;
  for (const std::size_t depth : {0, 1, 2, 3}) {
    const auto place = [=](std::size_t k) {
      const std::size_t zone = k / 4 * 27 / 76;
      return std::array<std::size_t, 4>{0, zone * 7 / 27, zone, k / 4}.at(depth);
    };
    levels.emplace_back(place);
    if (depth < 3) levels.emplace_back([=](std::size_t k) { return (place(k) * 4) + (k % 4); });
  }
  reconcile_periods(state, 304, levels);
}
BENCHMARK(reconcile_tourism)->UseRealTime();

}  // namespace
}  // namespace forecastle::bench
