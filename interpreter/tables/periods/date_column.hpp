// Reads the distinct labels of a column as dates, in the one way that fits them all.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "tables/columns/column_reader.hpp"
#include "tables/periods/timeline.hpp"

namespace forecastle::tables {

struct DateColumn {
  std::string heading;
  std::vector<std::string_view> labels;
  std::function<Place(std::size_t label)> place_of;
  /// The unit of the calendar that they are for. Without one, whole numbers may number periods.
  std::optional<TimeUnit> unit;
  bool counts_days_from_1904 = false;
};

/// One for each label. Adds what it had to decide to `guesses`, and throws a Fault where a label is
/// no date or two readings hold.
[[nodiscard]] std::vector<Stamp> read_dates(const DateColumn& column, const TableOptions& options,
                                            std::vector<std::string>& guesses);

/// The same for a column of a file that has been read.
[[nodiscard]] std::vector<Stamp> read_dates(ColumnReader& file, std::size_t column,
                                            std::optional<TimeUnit> unit);

}  // namespace forecastle::tables
