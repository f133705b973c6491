// Decides from the rows which candidate columns identify the series. A column that only describes
// the row or its date, such as an order number or the weekday, is not a key.
#pragma once

#include <span>

#include "tables/columns/column_reader.hpp"

namespace forecastle::tables {

/// Whether a heading names a thing that is forecast: a product, a store or the like.
[[nodiscard]] bool names_a_key(std::string_view heading);

/// Like names_a_key(), but false for a heading such as "product name". A name may change while the
/// product's number stays the same.
[[nodiscard]] bool is_surely_a_key(std::string_view heading);

struct KeyEvidence {
  std::vector<std::size_t> keys;
  std::vector<std::size_t> dropped;
  /// The rows must be summed into periods before they form series.
  bool are_transactions = false;
  /// The rows are transactions, and several choices of keys are plausible.
  bool is_ambiguous = false;
};

struct RowTimes {
  std::span<const std::uint32_t> codes;  ///< the code of each row's time label
  std::span<const std::int64_t> ticks;   ///< the tick of each code
  bool are_summed = false;
  bool may_be_sparse = false;  ///< the user has given a value for periods without a row
};

/// Chooses the keys among `candidates`. The file must have been read, with the candidates as
/// labels.
[[nodiscard]] KeyEvidence find_keys(ColumnReader& file, std::span<const std::size_t> candidates,
                                    const RowTimes& times);

}  // namespace forecastle::tables
