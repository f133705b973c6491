// Runs some work on each series of a table, on all cores, and writes its rows in the table's order.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <unordered_map>

#include "frontends/batch/batch.hpp"

namespace forecastle::frontends {

/// Any NaN from the library is a missing value.
inline Cell result_cell(double value) {
  return Cell::of(std::isnan(value) ? not_available : value);
}

class SeriesRun {
 public:
  /// Reads the table, and tells the user what was found in it.
  SeriesRun(std::unique_ptr<RowSource> data, TableWriter& output, const BatchOptions& options,
            Console& console);

  [[nodiscard]] const SeriesTable& table() const { return table_; }
  [[nodiscard]] const ForecastOptions& method() const { return method_; }
  void tell(Severity severity, std::string message, std::string hint = {}) const;

  /// Work runs on any thread. The deliveries that it returns run one at a time, in order.
  using Delivery = std::function<void()>;
  using Work = std::function<Delivery(std::size_t series, std::vector<double> values)>;

  /// A series whose work throws is named, and left out. Returns whether any succeeded.
  bool write(std::vector<std::string> headings, const Work& work);

  // For a delivery.
  /// The series' keys go in front.
  void add_row(std::span<const Cell> cells) { add_row(cells, output_); }
  void add_row(std::span<const Cell> cells, TableWriter& table);
  [[nodiscard]] Cell period_cell(std::size_t series, std::size_t period);
  /// `draw` is called only if the report has room for this series.
  void report(std::size_t series, SeriesRow row, const std::function<Curve()>& draw);
  [[nodiscard]] bool has_report() const { return section_ != nullptr; }
  [[nodiscard]] std::string name_of(std::size_t series) const;

 private:
  struct Result {
    Delivery delivery;
    std::string failure;
  };

  [[nodiscard]] Result attempt(std::size_t series, const Work& work) const;
  [[nodiscard]] std::string describe_seasons() const;
  void describe_table() const;
  void start_report(Report& report);

  const BatchOptions& options_;
  Console& console_;
  TableWriter& output_;
  SeriesTable table_;
  ForecastOptions method_;
  SeriesSection* section_ = nullptr;
  std::vector<std::string> keys_;  ///< of the series that is being delivered
  std::vector<Cell> row_;
  std::unordered_map<std::int64_t, std::string> period_labels_;
};

}  // namespace forecastle::frontends
