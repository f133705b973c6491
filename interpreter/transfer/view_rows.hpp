// Iterates over several views with the same indices, as the rows of one table. `display` and
// `write` both use it.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/evaluate/engine.hpp"

namespace forecastle::transfer {

struct ViewRow {
  std::vector<engine::Position> positions;
  std::vector<double> elements;
  std::vector<double> values;  ///< one for each view
  /// Whether each view has a value in this row, other than a default that is left out.
  std::vector<char> is_shown;
};

enum class Defaults : bool { left_out, shown };

/// Visits, in order, the tuples at which some view has a value to show.
void for_each_view_row(engine::Engine& engine, std::span<const language::View> views,
                       Defaults defaults, const std::function<void(const ViewRow&)>& visit);

/// Whether the view shows a set of tuples, which has members but no values.
[[nodiscard]] bool is_relation(const language::View& view);

/// The size of an identifier's unit if that unit has no dimension, such as 0.01 for %. Returns 1
/// for any other unit, and for null.
[[nodiscard]] double dimensionless_scale(const language::Symbol* symbol);

/// The heading of a key column: the index's name, or the set's if there is no index.
[[nodiscard]] const std::string& heading_of(const language::Binding& binding);

}  // namespace forecastle::transfer
