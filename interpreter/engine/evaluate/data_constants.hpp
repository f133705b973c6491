// Runs data constants: their labels join the sets, and their values go into the tables.
#pragma once

#include <set>

#include "engine/evaluate/set_changes.hpp"

namespace forecastle::engine {

struct LoadOptions {
  NewLabels labels = NewLabels::expected;
  bool merges = false;
  /// In a file, the identifiers that a composite table has cleared. Another one adds to them.
  std::set<const language::Symbol*>* cleared = nullptr;
  std::span<const language::LabelFilter> filters;
};

void run_data(Engine& engine, const language::statement::Data& data, const LoadOptions& options);

}  // namespace forecastle::engine
