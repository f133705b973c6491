// Which column of a table file belongs to which index or identifier.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "execute/options.hpp"

namespace forecastle {

/// The `where` options that give columns other names, as in: where c := "city".
class ColumnNames {
 public:
  /// Throws a Fault for an option that is neither in `known` nor the name of an index, a set or a
  /// view.
  ColumnNames(Engine& engine, std::span<const View> views, std::span<const Option> given,
              std::string_view known);

  /// The headings that a key column may have, best first.
  [[nodiscard]] std::vector<std::string> for_key(const Binding& binding) const;
  [[nodiscard]] std::vector<std::string> for_value(const std::string& name) const;

  Options options;
};

/// The binding that stands for a whole set's one column.
[[nodiscard]] Binding binding_of(const Symbol& set);

}  // namespace forecastle
