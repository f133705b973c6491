#include "tables/series/future_table.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace forecastle::tables {

FutureTable::FutureTable(std::unique_ptr<RowSource> source, const SeriesTable& table)
    : SideTable(std::move(source), table) {
  const std::optional<std::size_t> time = take_dates(table.time_heading() + "|ds|date");
  for (std::size_t d = 0; d < table.drivers().size(); ++d) {
    if (const std::optional<std::size_t> column = take(table.drivers()[d].name))
      drivers_.try_emplace(d, file_, *column, &table.drivers()[d]);
  }
  if (!time || drivers_.empty()) {
    throw base::Fault({}, "a table of future values needs the column {} and a column for a driver",
                      base::cite(table.time_heading()))
        .at(file_.header_place());
  }
  std::ignore = take(table.value_heading());
  const LabelColumn& times = file_.want_labels(*time);
  read();
  file_.require_key(*time);
  for (auto& [d, driver] : drivers_) driver.finish_reading(file_, &table.drivers()[d]);
  const std::vector<Stamp> stamps = times_in(*time);
  for (const std::uint32_t code : times.codes)
    ticks_.push_back(table.timeline().tick_of(stamps[code].value));
  require_single_rows(ticks_, *time);
}

void FutureTable::fill(std::size_t series, std::size_t first, std::span<Driver> drivers) const {
  const std::int64_t step = table_.timeline().step();
  for (const std::size_t row : rows_for(series)) {
    const std::int64_t distance = ticks_[row] - table_.tick(series, first);
    if (distance < 0 || distance % step != 0) continue;
    const std::size_t period = first + static_cast<std::size_t>(distance / step);
    for (const auto& [d, column] : drivers_) {
      if (period < drivers[d].values.size() && !std::isnan(column.values[row]))
        drivers[d].values[period] = column.values[row];
    }
  }
}

}  // namespace forecastle::tables
