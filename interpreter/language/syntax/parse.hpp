// Parses text into a syntax tree. Other folders reach the grammar only through this header.
#pragma once

#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"
#include "language/syntax/tree.hpp"

namespace forecastle::language::syntax {

struct Parsed {
  Node tree;  ///< a block that points into the text; statements that did not parse are left out
  std::vector<base::Fault> faults;
  std::vector<base::Fault> warnings;
  /// False where parsing gave up, so that declarations may be missing from the tree.
  bool complete = true;
};

[[nodiscard]] Parsed parse(std::string_view text);

}  // namespace forecastle::language::syntax
