// Writes sets and parameters as data files for other modelling systems.
#pragma once

#include "base/files.hpp"
#include "engine/evaluate/engine.hpp"

namespace forecastle::transfer {

/// Writes a data section that both AMPL and GNU MathProg read.
void write_ampl(engine::Engine& engine, std::span<const language::View> views,
                base::OutputFile& file);
/// Writes GAMS declarations with their data, as a file for $include.
void write_gams(engine::Engine& engine, std::span<const language::View> views,
                base::OutputFile& file);

}  // namespace forecastle::transfer
