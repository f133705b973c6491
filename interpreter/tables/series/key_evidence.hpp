// Which of the columns that could be keys tell series apart, by what the rows show. One that
// describes the row or its date, as an order's number or the weekday does, is no key.
#pragma once

#include <span>

#include "tables/columns/column_reader.hpp"

namespace forecastle::tables {

/// Whether a heading names a thing that is forecast: a product, a store or the like.
[[nodiscard]] bool names_a_key(std::string_view heading);

/// The same, but not its name, which may change while its number stays.
[[nodiscard]] bool is_surely_a_key(std::string_view heading);

struct KeyEvidence {
  std::vector<std::size_t> keys;
  std::vector<std::size_t> dropped;
  bool are_transactions = false;  ///< the rows are no periods of series until they are summed
  bool is_in_doubt = false;       ///< the rows are transactions, which could be summed in many ways
};

struct RowTimes {
  std::span<const std::uint32_t> codes;  ///< of each row's time as it is written
  std::span<const std::int64_t> ticks;   ///< of each code
  bool are_summed = false;
  bool may_be_sparse = false;  ///< the user has said what a period without a row is
};

/// The file has been read, with the candidates as labels.
[[nodiscard]] KeyEvidence weigh_keys(ColumnReader& file, std::span<const std::size_t> candidates,
                                     const RowTimes& times);

}  // namespace forecastle::tables
