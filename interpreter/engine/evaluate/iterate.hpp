// Runs over the tuples of a domain, in order, a batch at a time.
#pragma once

#include <functional>

#include "engine/evaluate/support.hpp"

namespace forecastle::engine {

/// Receives each batch: a frame that extends rows of the outer frame by the domain's indices, and
/// the outer row that each of its rows came from.
using BatchVisitor = std::function<void(const Selection&)>;

struct Sweep {
  /// Returns the tuples that matter, so that the others may be skipped. It is called only if the
  /// domain is large enough for planning to pay off.
  std::function<Support(SupportPlanner&)> support;
  /// Passed to the SupportPlanner, whose constructor explains it.
  std::function<bool(const language::Symbol&)> is_open;
  std::size_t batch_size = batch_rows;
  const bool* stop = nullptr;  ///< ends the sweep once it is true
  bool* is_full = nullptr;  ///< set before the first batch to whether every tuple will be visited
};

/// Visits the tuples that pass the domain's conditions.
void for_each_batch(Engine& engine, const language::Domain& domain, const Frame& outer,
                    const BatchVisitor& visit, const Sweep& sweep = {});

/// The tuple with this number, counting the bindings' tuples in row-major order. The result is a
/// frame of one row in scratch memory.
[[nodiscard]] Frame numbered_tuple(Engine& engine, std::span<const language::Binding> bindings,
                                   /// The number of tuples in the domain, ignoring its conditions.
                                   std::size_t number);

/// The number of tuples, before any condition.
[[nodiscard]] double tuple_count(Engine& engine, const language::Domain& domain);

}  // namespace forecastle::engine
