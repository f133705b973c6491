// The `where` clause of a read or a write: options of the table, and other names for its columns.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/evaluate/options.hpp"
#include "tables/rows/table_options.hpp"

namespace forecastle::transfer {

class TableClause {
 public:
  TableClause() = default;
  /// Throws a Fault for a name that is neither an option nor an index, set or identifier of the
  /// views. A name that could be both refers to the column.
  TableClause(engine::Engine& engine, std::span<const language::View> views,
              std::span<const language::Option> given);

  /// The headings that a key column may have, best first.
  [[nodiscard]] std::vector<std::string> for_key(const language::Binding& binding) const;
  [[nodiscard]] std::vector<std::string> for_value(const std::string& name) const;

  /// The heading to write for a key column. `keys` are all the keys of the table.
  [[nodiscard]] std::string heading_of(const language::Binding& binding,
                                       std::span<const language::Binding> keys) const;

  /// The view's index that `across` names, by its own name or by its set's. Throws a Fault if the
  /// view has no such index.
  [[nodiscard]] const language::Binding& across_binding(const language::View& view) const;

  tables::TableOptions table;
  std::optional<double> absent;
  std::string across;  ///< the index or set whose elements head the columns of a wide table
  std::string format;  ///< in lower case

 private:
  engine::Options columns_;
  bool names_sets_ = false;
};

/// The binding for the single column in which a whole set is read or written.
[[nodiscard]] language::Binding binding_of(const language::Symbol& set);

/// Whether `name` is the name of the binding's index, or of its set or one of that set's supersets.
[[nodiscard]] bool is_name_of(const language::Binding& binding, std::string_view name);

}  // namespace forecastle::transfer
