// The drivers in the periods ahead, from a table beside the history.
#pragma once

#include "tables/series/side_table.hpp"

namespace forecastle::tables {

class FutureTable : public SideTable {
 public:
  FutureTable(std::unique_ptr<RowSource> source, const SeriesTable& table);

  /// Puts its values into a series' drivers, from the period `first` on.
  void fill(std::size_t series, std::size_t first, std::span<Driver> drivers) const;

  /// With the history's categories, and then its own.
  [[nodiscard]] const DriverColumn& driver(std::size_t number) const { return drivers_.at(number); }

 private:
  std::map<std::size_t, DriverColumn> drivers_;  ///< by the table's numbers for them
  std::vector<std::int64_t> ticks_;              ///< of each row
};

}  // namespace forecastle::tables
