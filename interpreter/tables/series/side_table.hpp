// Side tables accompany the history and give what is known in advance: the drivers' future values,
// and events. A row applies to the series whose keys it matches. A key that is missing or blank
// matches every series.
#pragma once

#include <map>

#include "forecastle/drivers.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::tables {

class SideTable {
 public:
  [[nodiscard]] const TableFile& file() const { return file_; }

  /// A warning if the table has no key column but has an unused column, which may be the key under
  /// another heading.
  [[nodiscard]] std::optional<Diagnostic> doubt() const;

 protected:
  SideTable(std::unique_ptr<RowSource> source, const SeriesTable& table);

  /// Claims the first unassigned column that has one of `names`, which are separated by bars.
  std::optional<std::size_t> take(std::string_view names);
  /// Like take(), but falls back on the first unassigned column of dates.
  std::optional<std::size_t> take_dates(std::string_view names);
  /// Reads the columns that have been asked for, and the keys. Throws a Fault.
  void read();
  /// The time of each distinct label in a column. Throws a Fault unless the times are of the same
  /// kind as the history's.
  [[nodiscard]] std::vector<Stamp> times_in(std::size_t column);
  [[nodiscard]] std::vector<std::size_t> rows_for(std::size_t series) const;

  /// Throws a Fault where two rows have the same keys and the same tick.
  void require_single_rows(std::span<const std::int64_t> ticks, std::size_t time_column) const;

  ColumnReader file_;
  const SeriesTable& table_;
  std::vector<std::size_t> unassigned_;  ///< the columns that have no role yet

 private:
  /// The keys that this table has, as positions in the history's label_headings().
  std::vector<std::size_t> keys_;
  /// The rows, grouped by which keys they leave blank, and then by the labels of their keys.
  std::map<std::vector<bool>, std::map<std::vector<std::string>, std::vector<std::size_t>>> rows_;
};

}  // namespace forecastle::tables
