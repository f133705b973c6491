// Tables beside the history that say what is known ahead: the drivers' future, and events. A row
// holds for the series whose keys it has. A key that it lacks, or leaves blank, matches any.
#pragma once

#include <map>

#include "forecastle/drivers.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::tables {

class SideTable {
 public:
  [[nodiscard]] const TableFile& file() const { return file_; }

  /// Where it lacks a key and has a column of no use, that may be the key under another name.
  [[nodiscard]] std::optional<Diagnostic> doubt() const;

 protected:
  SideTable(std::unique_ptr<RowSource> source, const SeriesTable& table);

  /// The first column with one of these names, which then has its role.
  std::optional<std::size_t> take(std::string_view names);
  std::optional<std::size_t> take_dates(std::string_view names);
  /// Reads the columns that have been asked for, and the keys. Throws a Fault.
  void read();
  /// For each distinct label. Throws a Fault unless they are of the kind that the history has.
  [[nodiscard]] std::vector<Stamp> times_in(std::size_t column);
  [[nodiscard]] std::vector<std::size_t> rows_for(std::size_t series) const;

  /// Throws a Fault where two rows have the same keys and the same tick.
  void require_single_rows(std::span<const std::int64_t> ticks, std::size_t time_column) const;

  ColumnReader file_;
  const SeriesTable& table_;
  std::vector<std::size_t> open_;  ///< the columns without a role so far

 private:
  std::vector<std::size_t> keys_;  ///< among the table's label_headings()
  /// By which keys they leave blank, and then by their keys.
  std::map<std::vector<bool>, std::map<std::vector<std::string>, std::vector<std::size_t>>> rows_;
};

}  // namespace forecastle::tables
