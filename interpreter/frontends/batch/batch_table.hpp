// A batch's input as the library takes it: series with their drivers, their pools and their totals.
#pragma once

#include "forecastle/table.hpp"
#include "frontends/batch/batch.hpp"
#include "tables/series/event_table.hpp"
#include "tables/series/future_table.hpp"

namespace forecastle::frontends {

/// Its members take the library's nodes: the table's series, and then the totals.
class BatchTable {
 public:
  /// Throws Fault for the data, and UsageError for the options.
  BatchTable(BatchInput input, const BatchOptions& options);

  [[nodiscard]] const tables::SeriesTable& rows() const { return rows_; }
  [[nodiscard]] const ForecastOptions& method() const { return method_; }
  /// It refers to this object.
  [[nodiscard]] const SeriesSet& set() const { return set_; }
  /// Of what the files' readers decided, and of a future that may not be what was meant.
  [[nodiscard]] std::vector<Diagnostic> notes() const;

  /// The nodes that get rows, in their order.
  [[nodiscard]] const std::vector<std::size_t>& outputs() const { return outputs_; }
  [[nodiscard]] std::vector<std::string> key_headings() const;
  [[nodiscard]] std::vector<std::string> keys(std::size_t node) const;
  /// Of the first period of that node's series.
  [[nodiscard]] std::int64_t first_tick(std::size_t node, const TableSeries& series) const;
  /// Throws SeriesError for a series that ended before the drivers' future began.
  void require_future(std::size_t node) const;

  [[nodiscard]] const std::vector<std::string>& driver_names() const { return driver_names_; }
  [[nodiscard]] std::string category_name(std::size_t driver, double code) const;

 private:
  [[nodiscard]] TableSeries series(std::size_t number) const;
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
  std::set<std::pair<std::size_t, double>> new_categories_;  ///< each driver and code

  std::vector<std::size_t> hierarchy_columns_;  ///< among the label_headings()
  std::vector<std::vector<std::string>> total_keys_;
};

}  // namespace forecastle::frontends
