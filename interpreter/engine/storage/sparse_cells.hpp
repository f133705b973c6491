// The entries of a sparse table: a hash table of tuples, with sorted views of them on demand.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "engine/storage/frame.hpp"

namespace forecastle::engine {

/// Distinct tuples of one width, in order.
struct SortedRun {
  std::size_t width = 1;
  std::vector<Position> tuples;

  [[nodiscard]] std::size_t size() const { return tuples.size() / width; }
  [[nodiscard]] const Position* operator[](std::size_t k) const { return &tuples[k * width]; }
  /// The first of the tuples that start with `prefix`, and the one after the last.
  [[nodiscard]] std::pair<std::size_t, std::size_t> range(std::span<const Position> prefix) const;
};

/// A few runs that together hold all the tuples. A run never changes, so it can be walked while
/// the table is written to.
using SortedView = std::vector<std::shared_ptr<const SortedRun>>;

class SparseCells {
 public:
  explicit SparseCells(std::size_t rank) : rank_(rank) {}

  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] const Position* tuple(std::size_t entry) const { return &tuples_[entry * rank_]; }
  [[nodiscard]] double value(std::size_t entry) const { return values_[entry]; }

  /// A pointer to the tuple's value, or null.
  [[nodiscard]] const double* find(const Position* tuple) const;
  /// Sets a tuple's value. A tuple that has no entry yet gets one only if `adds` is true.
  void set(const Position* tuple, double value, bool adds);

  /// The tuples, projected onto the given dimensions in the given order, and sorted.
  [[nodiscard]] SortedView sorted(const std::vector<std::size_t>& dimensions) const;

 private:
  struct Cache {
    SortedView runs;
    std::size_t covered = 0;  ///< the number of entries that the runs cover
  };

  /// The bucket that holds the tuple, or the empty one where it would go.
  [[nodiscard]] std::size_t bucket_of(const Position* tuple) const;
  void rehash();

  std::size_t rank_;
  std::vector<Position> tuples_;
  std::vector<double> values_;
  std::vector<std::uint32_t> buckets_;  ///< an entry's number plus 1, or 0
  mutable std::map<std::vector<std::size_t>, Cache> sorted_;
};

}  // namespace forecastle::engine
