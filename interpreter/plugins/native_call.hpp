// Calls a plain C function for an ExternalProcedure, through libffi.
#pragma once

#include <filesystem>

#include "engine/evaluate/engine.hpp"

namespace forecastle::plugins {

/// Gives what the C function returns. Its library is looked for in `folder` first.
double call_native(engine::Engine& engine, const language::statement::Native& call,
                   const std::filesystem::path& folder);

}  // namespace forecastle::plugins
