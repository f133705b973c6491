// Converts the input tables into the library's SeriesSet: series with their drivers, pools and
// totals.
#pragma once

#include "forecastle/table.hpp"
#include "frontends/batch/batch.hpp"
#include "tables/series/event_table.hpp"
#include "tables/series/future_table.hpp"

namespace forecastle::frontends {

/// A `node` is the number of a series or, after all the series, of a total, as in TableForecast.
class BatchTable {
 public:
  /// Throws Fault for the data, and UsageError for the options.
  BatchTable(BatchInput input, const BatchOptions& options);

  [[nodiscard]] const tables::SeriesTable& rows() const { return rows_; }
  [[nodiscard]] const ForecastOptions& method() const { return method_; }
  /// The set refers to this object, so it must not outlive it.
  [[nodiscard]] const SeriesSet& set() const { return set_; }
  /// Notes on how the files were read, and warnings about doubtful future values of the drivers.
  [[nodiscard]] std::vector<Diagnostic> notes() const;

  /// The nodes that appear in the result, in the order of their rows.
  [[nodiscard]] const std::vector<std::size_t>& outputs() const { return outputs_; }
  [[nodiscard]] std::vector<std::string> key_headings() const;
  [[nodiscard]] std::vector<std::string> keys(std::size_t node) const;
  /// The time of the node's first period, in the timeline's ticks.
  [[nodiscard]] std::int64_t first_tick(std::size_t node, const TableSeries& series) const;
  /// Returns a series' history and its sold-out periods as the rows give them. In set(), a sum of
  /// rows of which only some were sold out includes their lost sales instead.
  [[nodiscard]] TableSeries as_sold(std::size_t node, const TableSeries& series) const;
  /// Throws SeriesError for a series that ended before the drivers' future began.
  void require_future(std::size_t node) const;

  [[nodiscard]] const std::vector<std::string>& driver_names() const { return driver_names_; }
  [[nodiscard]] std::string category_name(std::size_t driver, double code) const;

 private:
  [[nodiscard]] TableSeries series(std::size_t number) const;
  /// The driver and the period of the first missing driver value within the horizon.
  [[nodiscard]] std::optional<std::pair<std::size_t, std::size_t>> first_unknown(
      const TableSeries& series) const;
  void check_drivers();

  const BatchOptions& options_;
  tables::SeriesTable rows_;
  std::optional<tables::FutureTable> future_;
  std::optional<tables::EventTable> events_;
  ForecastOptions method_;
  SeriesSet set_;
  std::vector<std::size_t> outputs_;
  std::vector<std::string> driver_names_;
  std::vector<bool> lacks_future_;
  /// The driver and the code of each category that occurs in the future but in no history.
  std::set<std::pair<std::size_t, double>> new_categories_;

  std::vector<std::size_t> hierarchy_columns_;  ///< Indices into the rows' label_headings().
  std::vector<std::vector<std::string>> total_keys_;
};

}  // namespace forecastle::frontends
