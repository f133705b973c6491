// The rows of a table whose columns are views over the same sets. Display and write share it.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/evaluate/engine.hpp"

namespace forecastle::transfer {

struct ViewRow {
  std::vector<Position> positions;
  std::vector<double> elements;
  std::vector<double> values;  ///< one for each view
  std::vector<char> is_shown;  ///< false where a view has no value there, or just its default
};

enum class Defaults : bool { left_out, shown };

/// Visits, in order, the tuples at which some view has a value to show.
void for_each_view_row(Engine& engine, std::span<const View> views, Defaults defaults,
                       const std::function<void(const ViewRow&)>& visit);

/// Whether the view shows a set of tuples, which has members but no values.
[[nodiscard]] bool is_relation(const View& view);

/// The size of an identifier's unit if that unit has no dimension, such as 0.01 for %. Returns 1
/// for any other unit, and for null.
[[nodiscard]] double dimensionless_scale(const Symbol* symbol);

/// The name of a column of keys.
[[nodiscard]] const std::string& heading_of(const Binding& binding);

}  // namespace forecastle::transfer
