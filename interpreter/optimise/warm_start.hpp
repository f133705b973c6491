// Where a solve can start from: the basis of the solve before it, or the variables' levels.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "optimise/instance.hpp"

namespace forecastle::optimise {

/// A basis by identifier and elements, so that it outlasts rows and columns that come and go, as
/// when a horizon rolls on.
class NamedBasis {
 public:
  NamedBasis() = default;
  NamedBasis(engine::Engine& engine, const Instance& instance, const Basis& basis);

  /// New rows are basic, and new columns are not. Empty if most of the rows are new.
  [[nodiscard]] Basis basis_for(engine::Engine& engine, const Instance& instance) const;

 private:
  /// Sorted by a hash of the name. A collision would only make the start a little worse.
  using Statuses = std::vector<std::pair<std::uint64_t, BasisStatus>>;

  Statuses columns_;
  Statuses rows_;
};

/// For each column, or empty where no integer variable has been given a level.
[[nodiscard]] std::vector<double> current_levels(engine::Engine& engine, const Instance& instance);

}  // namespace forecastle::optimise
