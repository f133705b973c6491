// Headings of columns and rows as people write them.
#pragma once

#include <string>
#include <string_view>

namespace forecastle::tables {

/// The form in which headings are compared: in lower case, without spaces and underscores.
[[nodiscard]] std::string heading_key(std::string_view heading);

/// Whether a cell says "Total", "Grand total", "Summe" or the like.
[[nodiscard]] bool is_total_word(std::string_view text);

}  // namespace forecastle::tables
