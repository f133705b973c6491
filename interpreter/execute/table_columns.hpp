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

/// The column with the first of the names that the header has. Case, spaces and underscores do not
/// count. Throws a Fault without a place where two columns have that name.
[[nodiscard]] std::optional<std::size_t> find_column(std::span<const std::string> header,
                                                     std::span<const std::string> names);

/// The binding that stands for a whole set's one column.
[[nodiscard]] Binding binding_of(const Symbol& set);

}  // namespace forecastle
