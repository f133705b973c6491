// The statements `read` and `write`, which go by the file's extension.
#pragma once

#include <filesystem>
#include <set>

#include "runtime/engine.hpp"

namespace forecastle {

/// Paths are relative to `folder`. A data file leaves the identifiers in `pinned` alone.
void run_transfer(Engine& engine, const statement::Transfer& transfer,
                  const std::filesystem::path& folder, const std::set<const Symbol*>& pinned);

}  // namespace forecastle
