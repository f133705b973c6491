// Sets and parameters as the data of other modelling systems.
#pragma once

#include "base/files.hpp"
#include "engine/evaluate/engine.hpp"

namespace forecastle::transfer {

/// A data section that both AMPL and GNU MathProg read.
void write_ampl(Engine& engine, std::span<const View> views, OutputFile& file);
/// Declarations with their data, for $include.
void write_gams(Engine& engine, std::span<const View> views, OutputFile& file);

}  // namespace forecastle::transfer
