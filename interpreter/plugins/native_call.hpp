// Calls a plain C function for an ExternalProcedure, through libffi.
#pragma once

#include <filesystem>

#include "engine/evaluate/engine.hpp"

namespace forecastle::plugins {

/// Calls the C function and returns its result. Its library is looked for in `folder` first.
double call_native(engine::Engine& engine, const language::statement::Native& call,
                   const std::filesystem::path& folder);

}  // namespace forecastle::plugins
