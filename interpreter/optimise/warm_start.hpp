// Warm starts for a solve: from the basis of the previous solve, or from the variables' levels.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "optimise/instance.hpp"

namespace forecastle::optimise {

/// A basis that is keyed by identifier and elements. It stays usable when rows and columns are
/// added or removed, as in a rolling horizon.
class NamedBasis {
 public:
  NamedBasis() = default;
  NamedBasis(engine::Engine& engine, const Instance& instance, const Basis& basis);

  /// The basis for a new instance, in which new rows are basic and new columns are not. Empty if
  /// most of the rows are new.
  [[nodiscard]] Basis basis_for(engine::Engine& engine, const Instance& instance) const;

 private:
  /// Statuses, sorted by a hash of the row's or column's name. A collision would only make the
  /// start a little worse.
  using Statuses = std::vector<std::pair<std::uint64_t, BasisStatus>>;

  Statuses columns_;
  Statuses rows_;
};

/// The current level of each column. Empty if no integer variable has been given a level.
[[nodiscard]] std::vector<double> current_levels(engine::Engine& engine, const Instance& instance);

}  // namespace forecastle::optimise
