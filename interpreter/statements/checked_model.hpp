// A model that has been parsed and checked. Nothing of it has run, and no native code is loaded.
#pragma once

#include "language/check/check.hpp"
#include "language/project/project.hpp"

namespace forecastle::statements {

struct CheckedModel : language::Findings {
  CheckedModel(ModelText model, std::span<const Library> libraries, bool may_read, Purpose purpose);

  /// In the order of the text, with one for each place.
  [[nodiscard]] std::vector<Fault> in_order(std::vector<Fault> faults) const;

  Sources sources;
  syntax::Node tree;
  Program program;               ///< empty where parsing gave up
  bool is_parsed_whole = false;  ///< no statement is missing from the tree
};

}  // namespace forecastle::statements
