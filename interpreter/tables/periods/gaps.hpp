// Gaps are the periods within a series' span for which the table has no row.
#pragma once

#include <cstddef>
#include <optional>

#include "tables/rows/table_options.hpp"

namespace forecastle::tables {

/// The value of a gap. `absent` is the user's choice, and always wins. Otherwise a gap among summed
/// transactions is 0, since a period without a transaction had no sales. Returns nothing in any
/// other case: the gap is then a missing value, and the caller warns of it.
[[nodiscard]] inline std::optional<double> gap_value(std::optional<double> absent,
                                                     std::optional<Aggregation> aggregation,
                                                     bool are_transactions) {
  return !absent && are_transactions && aggregation == Aggregation::sum ? 0 : absent;
}

struct Gaps {
  std::size_t count = 0;
  std::size_t first = 0;  ///< the first gap, counted from the start of the span; 0 without gaps
};

/// Finds the gaps of a series that spans `periods` periods and has a row for `rows` of them.
/// `has_row(t)` is called for t = 0, 1, ... and only up to the first gap, so a sparse series costs
/// time for its rows and not for its span.
template <class HasRow>
[[nodiscard]] Gaps find_gaps(std::size_t periods, std::size_t rows, const HasRow& has_row) {
  Gaps gaps{.count = periods - rows};
  while (gaps.count > 0 && gaps.first < rows && has_row(gaps.first)) ++gaps.first;
  return gaps;
}

}  // namespace forecastle::tables
