// What the C++ halves of the benchmarks share.
#pragma once

#include <benchmark/benchmark.h>
#include <hwy/targets.h>
#include <oneapi/tbb/task_arena.h>

#include <cstdlib>

#include "support/series_files.hpp"

namespace forecastle::bench {

using testing::Series;

/// The series of the file that the Python half names.
inline const std::vector<Series>& given_series() {
  const char* path = std::getenv("FORECASTLE_SERIES");
  static const std::vector<Series> series = testing::read_series(path != nullptr ? path : "");
  return series;
}

struct Machine {
  int threads = 1;
  bool has_avx512 = true;
};

template <class Work>
void measure(benchmark::State& state, Machine machine, const Work& work) {
  hwy::DisableTargets(machine.has_avx512 ? 0 : HWY_AVX3);
  tbb::task_arena(machine.threads).execute([&] {
    while (state.KeepRunning()) {
      work();
      benchmark::ClobberMemory();
    }
  });
}

}  // namespace forecastle::bench
