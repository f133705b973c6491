// Formats values for `display`, as assignments and tables that `read` can read back.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/evaluate/engine.hpp"

namespace forecastle::transfer {

/// Formats one view as an assignment, or several as a composite table. Without `decimals`, numbers
/// are in full precision.
[[nodiscard]] std::string display_text(engine::Engine& engine,
                                       std::span<const language::View> views,
                                       std::optional<int> decimals);

}  // namespace forecastle::transfer
