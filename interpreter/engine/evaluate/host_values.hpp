// A table as a plain array, for code outside the model. The last index runs fastest.
#pragma once

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine {

/// The value of every cell. ZERO becomes 0.
[[nodiscard]] std::vector<double> all_values(Engine& engine, const language::Symbol& symbol);

/// Sets every cell from `values`, where any NaN means NA. Cells outside the symbol's domain are
/// skipped. Throws a Fault, and changes nothing, if a value is outside the symbol's range.
void set_all_values(Engine& engine, const language::Symbol& symbol, std::span<const double> values,
                    base::Span span);

}  // namespace forecastle::engine
