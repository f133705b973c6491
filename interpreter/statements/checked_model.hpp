// A model that has been parsed and checked. Nothing of it has run, and no native code is loaded.
#pragma once

#include "language/check/check.hpp"
#include "language/project/project.hpp"

namespace forecastle::statements {

struct CheckedModel : language::Findings {
  CheckedModel(language::ModelText model, std::span<const language::Library> libraries,
               bool may_read, language::Purpose purpose);

  /// Sorts faults by their position in the text, and keeps one for each position.
  [[nodiscard]] std::vector<base::Fault> in_order(std::vector<base::Fault> faults) const;

  base::Sources sources;
  language::syntax::Node tree;
  language::Program program;     ///< empty where parsing gave up
  bool is_parsed_whole = false;  ///< no statement is missing from the tree
};

}  // namespace forecastle::statements
