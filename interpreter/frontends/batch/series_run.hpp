// Runs some work on each series of a table, on all cores, and writes its rows in the table's order.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <unordered_map>

#include "frontends/batch/batch_report.hpp"

namespace forecastle::frontends {

/// A numeric cell, in which any NaN from the library becomes a missing value.
inline tables::Cell result_cell(double value) {
  return tables::Cell::of(std::isnan(value) ? base::not_available : value);
}

/// A cell for a period. It refers to `label`, which must outlive it.
inline tables::Cell time_cell(const tables::Timeline& timeline, const std::string& label) {
  if (timeline.has_dates()) return {tables::Cell::Kind::date, label};
  const std::optional<double> number = base::parse_number(label);
  return number ? tables::Cell::of(*number) : tables::Cell{.text = label};
}

class SeriesRun {
 public:
  /// Writes notes on what was found in the table.
  SeriesRun(const BatchTable& table, tables::TableWriter& output, const BatchOptions& options,
            base::Console& console);

  [[nodiscard]] const BatchTable& table() const { return table_; }
  [[nodiscard]] const ForecastOptions& method() const { return table_.method(); }
  void tell(Severity severity, std::string message, std::string hint = {}) const;
  /// Says "3 series `what`: ", followed by the first few names. It says nothing if there are none.
  void tell_of_series(Severity severity, std::span<const std::string> names, std::string_view what,
                      std::string hint = {}) const;
  [[nodiscard]] std::string name_of(std::span<const std::string> keys) const;

  /// Work computes one series' result, on any thread. It returns a delivery: a function that writes
  /// the result. Deliveries run one at a time, in the table's order.
  using Delivery = std::function<void()>;
  using Work = std::function<Delivery(std::size_t node, const TableSeries& series)>;
  using Source = std::function<TableSeries(std::size_t node)>;

  /// Runs the work and the delivery of every series. A series whose work throws gets a warning, and
  /// is left out. Returns whether any series succeeded.
  bool write(std::vector<std::string> headings, const Source& source, const Work& work);

  // These members are called from a delivery, and refer to the series that is being delivered.
  /// Writes the series' keys, followed by `cells`.
  void add_row(std::span<const tables::Cell> cells) { add_row(cells, output_); }
  void add_row(std::span<const tables::Cell> cells, tables::TableWriter& table);
  [[nodiscard]] tables::Cell period_cell(std::size_t period);
  /// Scales a value to its period's real length. Models see periods of equal length, but a 53rd
  /// week makes a period longer.
  [[nodiscard]] double amount(std::size_t period, double value) const;
  [[nodiscard]] tables::Cell amount_cell(std::size_t period, double value) const {
    return result_cell(amount(period, value));
  }
  [[nodiscard]] std::string period_label(std::size_t period) const;
  [[nodiscard]] std::string name() const { return name_of(keys_); }
  /// `draw` is called only if the report has room for this series.
  void report(report::SeriesRow row, SeriesValues values,
              const std::function<report::Curve()>& draw);
  [[nodiscard]] bool has_report() const { return report_.has_value(); }

 private:
  struct Result {
    std::int64_t first_tick = 0;
    Delivery delivery;
    std::string failure;
  };

  [[nodiscard]] Result attempt(std::size_t node, const Source& source, const Work& work) const;
  [[nodiscard]] std::int64_t tick_of(std::int64_t first, std::size_t period) const;

  [[nodiscard]] std::string describe_seasons() const;
  void describe_table() const;
  void describe_gaps() const;
  void describe_sold_out() const;
  void describe_lengths() const;
  [[nodiscard]] std::size_t skipped_by_clocks(std::size_t series, std::size_t gaps,
                                              std::size_t first) const;

  const BatchOptions& options_;
  base::Console& console_;
  tables::TableWriter& output_;
  const BatchTable& table_;
  const tables::SeriesTable& rows_;
  std::optional<BatchReport> report_;
  // The keys and the first period of the series that is being delivered.
  std::vector<std::string> keys_;
  std::int64_t first_tick_ = 0;

  std::vector<tables::Cell> row_;
  std::unordered_map<std::int64_t, std::string> period_labels_;
};

}  // namespace forecastle::frontends
