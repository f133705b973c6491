// Reads the distinct labels of a column as dates, in the one format that fits them all.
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
  /// The unit of the calendar that the dates are read into. Without a calendar, whole numbers may
  /// be period numbers.
  std::optional<base::TimeUnit> unit;
  bool counts_days_from_1904 = false;
};

/// Returns a stamp for each label, and adds any guess about the format to `guesses`. Throws a Fault
/// if a label is not a date, or if two formats fit equally well.
[[nodiscard]] std::vector<Stamp> read_dates(const DateColumn& column, const TableOptions& options,
                                            std::vector<std::string>& guesses);

/// Reads the dates in a column of a file that has been read. A blank label gets an empty stamp.
[[nodiscard]] std::vector<Stamp> read_dates(ColumnReader& file, std::size_t column,
                                            std::optional<base::TimeUnit> unit);

}  // namespace forecastle::tables
