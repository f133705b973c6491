// Text to syntax tree. This is the only header of the grammar that the other folders see.
#pragma once

#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"
#include "language/syntax/tree.hpp"

namespace forecastle::language::syntax {

struct Parsed {
  Node tree;  ///< a block, without the statements that did not parse; it points into the text
  std::vector<base::Fault> faults;
  std::vector<base::Fault> warnings;
  /// False where parsing gave up, so that declarations may be missing from the tree.
  bool complete = true;
};

[[nodiscard]] Parsed parse(std::string_view text);

}  // namespace forecastle::language::syntax
