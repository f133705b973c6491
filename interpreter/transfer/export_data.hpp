// Writes sets and parameters as data files for other modelling systems.
#pragma once

#include "base/files.hpp"
#include "engine/evaluate/engine.hpp"

namespace forecastle::transfer {

/// Writes a data section that both AMPL and GNU MathProg read.
void write_ampl(Engine& engine, std::span<const View> views, OutputFile& file);
/// Writes GAMS declarations with their data, as a file for $include.
void write_gams(Engine& engine, std::span<const View> views, OutputFile& file);

}  // namespace forecastle::transfer
