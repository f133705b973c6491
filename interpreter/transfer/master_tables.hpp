// A master table has a row for each element of a set, such as the list of depots or their
// capacities. If other data has an element that the master lacks, one of the two files probably has
// a mistake.
#pragma once

#include "transfer/element_column.hpp"

namespace forecastle::transfer {

struct KeyRead {
  const ElementColumn& column;  ///< its labels are resolved, but not yet added to the set
  const std::string& file;
  base::Span span;
  bool replaces_set = false;
  bool is_master = false;
};

/// Warns of an element that other data has and the master table lacks, whichever of the two files
/// is read first.
void check_against_masters(engine::Engine& engine, const KeyRead& read);

}  // namespace forecastle::transfer
