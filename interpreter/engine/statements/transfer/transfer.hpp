// The statements `read` and `write`, which go by the file's extension.
#pragma once

#include <filesystem>

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine::statements {

/// Paths are relative to `folder`. A read leaves pinned identifiers alone.
void run_transfer(Engine& engine, const statement::Transfer& transfer,
                  const std::filesystem::path& folder);

}  // namespace forecastle::engine::statements
