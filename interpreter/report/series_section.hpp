// The part of a report that shows one table of series: their total, a row for each series, and
// charts for as many series as the page has room for.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "forecastle/summary.hpp"
#include "report/curve.hpp"

namespace forecastle::report {

/// Returns the label of a period, which is counted from the series' first.
using PeriodLabels = std::function<std::string(std::size_t period)>;

struct SeriesRow {
  std::string name;
  std::string method;  ///< The method's name, or the reason why the series has no forecast.
  bool has_failed = false;
  std::string finding;    ///< A fact that makes the series an exception, whatever its errors.
  std::size_t level = 0;  ///< An index into the section's `levels`.
  bool is_total = false;
  SeriesSummary summary;  ///< Set by SeriesSection::add.
};

class SeriesSection {
 public:
  /// Adds a row. `draw` is called only if the page has room for the series' chart.
  void add(SeriesRow row, const SeriesValues& values, const std::function<Curve()>& draw,
           const PeriodLabels& label);

  [[nodiscard]] const std::vector<SeriesRow>& rows() const { return rows_; }
  /// The chart of a row, or null if there was no room for it.
  [[nodiscard]] const Curve* curve(std::size_t row) const;
  /// The indices of the rows, starting with those that a reader is most likely to look for.
  [[nodiscard]] std::vector<std::size_t> order() const;

  struct Total {
    SeriesRow row;
    Curve curve;
    std::size_t ended = 0;   ///< The number of series that end early, and add no forecast.
    std::size_t filled = 0;  ///< The number of missing values that count at their fitted value.
    double wape = base::not_available;  ///< The WAPE of all series' own errors, pooled.
  };
  /// The total of the series. There is none if no series succeeded, or if they do not add up.
  [[nodiscard]] std::optional<Total> total() const;

  std::string title;
  std::string about;
  /// The heading of each level of a hierarchy, from the top down.
  std::vector<std::string> levels{"Series"};
  bool is_backtest = false;
  bool adds_up = true;                  ///< Whether the sum of the series has a meaning.
  std::vector<double> confidences{95};  ///< The levels of the total's intervals, in percent.
  ForecastOptions total_options;        ///< The options of the fit that gives those intervals.
  std::size_t horizon = 0;
  std::size_t lag = 0;  ///< The comparison_lag() of the forecasts.

 private:
  /// A row's negated importance and its index, so that the most important row sorts first.
  using Rank = std::pair<double, std::size_t>;

  [[nodiscard]] Rank rank_of(std::size_t row) const;
  void add_to_total(const SeriesRow& row, const SeriesValues& values, const PeriodLabels& label);
  [[nodiscard]] Curve curve_of_sum() const;

  std::vector<SeriesRow> rows_;
  std::map<Rank, Curve> curves_;
  std::size_t drawn_periods_ = 0;  ///< The number of periods in all of `curves_`.
  SeriesTotal sum_{longest_drawn_history, longest_drawn_horizon};
  Total total_;
};

}  // namespace forecastle::report
