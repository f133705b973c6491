// Cells of comma-separated text.
#pragma once

#include <string>
#include <string_view>

namespace forecastle {

/// A label or a string as a cell. A spreadsheet would run one that starts with = + - or @ as a
/// formula, so it gets an apostrophe in front.
[[nodiscard]] std::string csv_text(std::string_view text);
/// A number in full precision. NA is an empty cell.
[[nodiscard]] std::string csv_number(double value);

/// Takes that apostrophe off again.
[[nodiscard]] std::string_view without_formula_guard(std::string_view cell);

}  // namespace forecastle
