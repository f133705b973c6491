// A master table has a row for each element of a set: the list of depots, or their capacities.
// An element that other data has and the master lacks is most often a slip in one of the two.
#pragma once

#include "transfer/element_column.hpp"

namespace forecastle::transfer {

struct KeyRead {
  const ElementColumn& column;  ///< admitted, and not yet entered
  const std::string& file;
  Span span;
  bool replaces_set = false;
  bool is_master = false;
};

/// Warns, whichever of the two is read first.
void check_against_masters(Engine& engine, const KeyRead& read);

}  // namespace forecastle::transfer
