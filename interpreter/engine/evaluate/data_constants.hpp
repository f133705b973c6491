// Runs data constants: their labels join the sets, and their values go into the tables.
#pragma once

#include <set>

#include "engine/evaluate/set_changes.hpp"

namespace forecastle::engine {

struct LoadOptions {
  NewLabels labels = NewLabels::expected;
  bool merges = false;
  /// The identifiers that earlier composite tables of the same file have cleared. A later table
  /// adds to them instead of clearing them again.
  std::set<const language::Symbol*>* cleared = nullptr;
  std::span<const language::LabelFilter> filters;
};

void run_data(Engine& engine, const language::statement::Data& data, const LoadOptions& options);

}  // namespace forecastle::engine
