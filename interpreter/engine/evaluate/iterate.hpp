// Runs over the tuples of a domain, in order, a batch at a time.
#pragma once

#include <functional>

#include "engine/evaluate/support.hpp"

namespace forecastle::engine {

/// Gets frames that extend rows of the outer frame by the domain's indices, with those rows.
using BatchVisitor = std::function<void(const Selection&)>;

struct Sweep {
  /// Gives the tuples that matter; others may be skipped. It is asked only where the domain is
  /// large enough for that to pay.
  std::function<Support(SupportPlanner&)> support;
  std::function<bool(const language::Symbol&)> is_open;  ///< as for a SupportPlanner
  std::size_t batch_size = batch_rows;
  const bool* stop = nullptr;  ///< ends the sweep once it is true
  bool* is_full = nullptr;     ///< is told, before the first batch, whether no tuple is skipped
};

/// Visits the tuples that pass the domain's conditions.
void for_each_batch(Engine& engine, const language::Domain& domain, const Frame& outer,
                    const BatchVisitor& visit, const Sweep& sweep = {});

/// A frame of one row, in scratch memory: the tuple with this number among those of the bindings.
[[nodiscard]] Frame numbered_tuple(Engine& engine, std::span<const language::Binding> bindings,
                                   std::size_t number);

/// The number of tuples, before any condition.
[[nodiscard]] double tuple_count(Engine& engine, const language::Domain& domain);

}  // namespace forecastle::engine
