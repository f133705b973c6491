// Reads the future values of the drivers from a side table.
#pragma once

#include "tables/series/side_table.hpp"

namespace forecastle::tables {

class FutureTable : public SideTable {
 public:
  FutureTable(std::unique_ptr<RowSource> source, const SeriesTable& table);

  /// Copies this table's values into the drivers of a series, for period `first` and later.
  void fill(std::size_t series, std::size_t first, std::span<Driver> drivers) const;

  /// The driver's column in this table. Its categories are the history's, followed by any new one.
  [[nodiscard]] const DriverColumn& driver(std::size_t number) const { return drivers_.at(number); }

 private:
  std::map<std::size_t, DriverColumn> drivers_;  ///< keyed by the driver's number in the history
  std::vector<std::int64_t> ticks_;              ///< the period of each row
};

}  // namespace forecastle::tables
