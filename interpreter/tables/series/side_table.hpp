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

class FutureTable : public SideTable {
 public:
  FutureTable(std::unique_ptr<RowSource> source, const SeriesTable& table);

  /// Puts its values into a series' drivers, from the period `first` on.
  void fill(std::size_t series, std::size_t first, std::span<Driver> drivers) const;

 private:
  std::map<std::size_t, DriverColumn> drivers_;  ///< by the table's numbers for them
  std::vector<std::int64_t> ticks_;              ///< of each row
};

class EventTable : public SideTable {
 public:
  EventTable(std::unique_ptr<RowSource> source, const SeriesTable& table);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// One for each name, whose categories are: no event, the event, and each day before or after it.
  [[nodiscard]] std::vector<Driver> drivers(std::size_t series, std::size_t periods) const;
  [[nodiscard]] std::string category_name(double code) const;
  /// Whether all events are over by that tick.
  [[nodiscard]] bool ends_before(std::int64_t tick) const;

 private:
  struct Event {
    std::size_t name;
    Time first;
    Time end;
    int days_before;
    int days_after;
  };

  [[nodiscard]] int days_in(const std::vector<double>* days, std::size_t row,
                            std::optional<std::size_t> column) const;

  std::vector<std::string> names_;
  std::vector<Event> events_;  ///< one for each row
};

}  // namespace forecastle::tables
