#include "engine/storage/sparse_cells.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "engine/storage/dense_cells.hpp"

namespace forecastle::engine {
namespace {

/// Sorts the tuples by a radix sort, least significant digit first, and drops duplicates.
std::shared_ptr<const SortedRun> make_run(std::size_t width, std::vector<Position> tuples) {
  constexpr unsigned digit_bits = 9;
  const std::size_t count = tuples.size() / width;
  std::vector<Position> other(tuples.size());
  const auto largest = static_cast<unsigned>(std::ranges::max(tuples));
  for (std::size_t column = width; count > 1 && column-- > 0;) {
    for (unsigned shift = 0; shift < 32 && largest >> shift != 0; shift += digit_bits) {
      const auto digit = [&](std::size_t k) {
        return (static_cast<unsigned>(tuples[(k * width) + column]) >> shift) % (1U << digit_bits);
      };
      std::array<std::size_t, 1U << digit_bits> starts{};
      for (std::size_t k = 0; k < count; ++k) ++starts[digit(k)];
      std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::size_t{0});
      for (std::size_t k = 0; k < count; ++k) {
        Position* place = &other[starts[digit(k)]++ * width];
        for (std::size_t d = 0; d < width; ++d) place[d] = tuples[(k * width) + d];
      }
      tuples.swap(other);
    }
  }
  auto run = std::make_shared<SortedRun>(SortedRun{width, std::move(other)});
  run->tuples.clear();
  for (std::size_t k = 0; k < count; ++k) {
    const Position* tuple = &tuples[k * width];
    if (k == 0 || !std::equal(tuple, tuple + width, tuple - width))
      run->tuples.insert(run->tuples.end(), tuple, tuple + width);
  }
  return run;
}

}  // namespace

std::pair<std::size_t, std::size_t> SortedRun::range(std::span<const Position> prefix) const {
  const auto order = [&](std::size_t k) {
    return std::lexicographical_compare_three_way((*this)[k], (*this)[k] + prefix.size(),
                                                  prefix.begin(), prefix.end());
  };
  const auto first_not = [&](std::size_t low, std::size_t high, const auto& holds) {
    while (low < high) {
      const std::size_t middle = std::midpoint(low, high);
      if (holds(middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  };
  const std::size_t first =
      first_not(0, size(), [&](std::size_t k) { return std::is_lt(order(k)); });
  // The range is usually short, so its end is found by exponential search.
  std::size_t reach = 1;
  while (first + reach < size() && std::is_eq(order(first + reach))) reach *= 2;
  return {first, first_not(first, std::min(first + reach, size()),
                           [&](std::size_t k) { return std::is_eq(order(k)); })};
}

std::size_t SparseCells::bucket_of(const Position* tuple) const {
  constexpr std::uint64_t golden_ratio = 0x9E37'79B9'7F4A'7C15;
  std::uint64_t hash = 0;
  for (std::size_t d = 0; d < rank_; ++d) {
    hash = (hash + static_cast<std::uint32_t>(tuple[d])) * golden_ratio;
    hash ^= hash >> 32U;
  }
  const std::size_t mask = buckets_.size() - 1;
  for (std::size_t bucket = hash & mask;; bucket = (bucket + 1) & mask) {
    if (buckets_[bucket] == 0) return bucket;
    const Position* held = this->tuple(buckets_[bucket] - 1);
    std::size_t d = 0;
    while (d < rank_ && held[d] == tuple[d]) ++d;
    if (d == rank_) return bucket;
  }
}

const double* SparseCells::find(const Position* tuple) const {
  if (values_.empty()) return nullptr;
  const std::uint32_t entry = buckets_[bucket_of(tuple)];
  return entry == 0 ? nullptr : &values_[entry - 1];
}

void SparseCells::rehash() {
  const std::size_t count = std::max<std::size_t>(16, 2 * buckets_.size());
  require_memory(static_cast<double>(count * (sizeof(double) + (rank_ * sizeof(Position)))));
  buckets_.assign(count, 0);
  for (std::size_t entry = 0; entry < size(); ++entry)
    buckets_[bucket_of(tuple(entry))] = static_cast<std::uint32_t>(entry + 1);
}

void SparseCells::set(const Position* tuple, double value, bool adds) {
  if (2 * size() >= buckets_.size()) rehash();
  std::uint32_t& entry = buckets_[bucket_of(tuple)];
  if (entry != 0) {
    values_[entry - 1] = value;
  } else if (adds) {
    tuples_.resize((size() + 1) * rank_);
    std::copy_n(tuple, rank_, &tuples_[size() * rank_]);
    values_.push_back(value);
    entry = static_cast<std::uint32_t>(size());
  }
}

// New entries form a sorted run of their own, and runs of similar size are merged. So a loop that
// adds a few entries and then reads the table does not sort all of it each time.
SortedView SparseCells::sorted(const std::vector<std::size_t>& dimensions) const {
  Cache& cache = sorted_[dimensions];
  if (cache.covered == size()) return cache.runs;
  std::vector<Position> tuples;
  tuples.reserve((size() - cache.covered) * dimensions.size());
  for (std::size_t entry = cache.covered; entry < size(); ++entry) {
    for (const std::size_t d : dimensions) tuples.push_back(tuple(entry)[d]);
  }
  SortedView runs = cache.runs;
  while (!runs.empty() && runs.back()->tuples.size() <= 2 * tuples.size()) {
    tuples.insert(tuples.end(), runs.back()->tuples.begin(), runs.back()->tuples.end());
    runs.pop_back();
  }
  runs.push_back(make_run(dimensions.size(), std::move(tuples)));
  cache = {std::move(runs), size()};
  return cache.runs;
}

}  // namespace forecastle::engine
