// Reads holidays and campaigns from a side table, and turns them into drivers.
#pragma once

#include "tables/series/side_table.hpp"

namespace forecastle::tables {

class EventTable : public SideTable {
 public:
  EventTable(std::unique_ptr<RowSource> source, const SeriesTable& table);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// One categorical driver for each event name. Its categories are: no event, the event itself,
  /// and each day before or after it. A period that is longer than a day has EventShares instead.
  [[nodiscard]] std::vector<Driver> drivers(std::size_t series, std::size_t periods) const;
  [[nodiscard]] std::string category_name(double code) const;
  /// Whether all events have ended before that tick.
  [[nodiscard]] bool ends_before(std::int64_t tick) const;

 private:
  struct Event {
    std::size_t name;
    base::Time first;
    base::Time end;
    int days_before;
    int days_after;
  };

  [[nodiscard]] std::vector<Driver> shares(std::size_t series, std::size_t periods) const;
  [[nodiscard]] int days_in(const std::vector<double>* days, std::size_t row,
                            std::optional<std::size_t> column) const;

  std::vector<std::string> names_;
  std::vector<Event> events_;  ///< one for each row
};

}  // namespace forecastle::tables
