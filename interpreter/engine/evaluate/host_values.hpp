// A table as a plain array, for code outside the model. The last index runs fastest.
#pragma once

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine {

/// With 0 for ZERO.
[[nodiscard]] std::vector<double> all_values(Engine& engine, const language::Symbol& symbol);

/// Takes a value for every tuple, with any NaN as NA. Cells outside the symbol's domain are left
/// out. Throws a Fault, and changes nothing, for a value outside its range.
void set_all_values(Engine& engine, const language::Symbol& symbol, std::span<const double> values,
                    base::Span span);

}  // namespace forecastle::engine
