// Series for a report: their total, a row for each, and curves for as many as a page can hold.
#pragma once

#include <map>
#include <optional>

#include "report/series_total.hpp"

namespace forecastle::report {

struct SeriesRow {
  std::string name;
  std::string method;  ///< or why it failed
  bool has_failed = false;
  std::string finding;    ///< what makes it an exception, whatever its errors
  std::size_t level = 0;  ///< among the section's
  bool is_total = false;

  // The section works these out.
  SeriesErrors errors;
  /// The sum of its forecasts; or where it has none ahead, of the values that its errors cover.
  double volume = not_available;
  double before = not_available;  ///< the sum of as many periods, `lag` earlier
  double stake = not_available;   ///< the units by which that volume is likely to be missed
};

class SeriesSection {
 public:
  /// `implied` are the seasons of the dates, from the shortest on.
  void set_periods(std::size_t ahead, std::size_t longest_history, std::span<const double> implied);

  /// `draw` is called only if the curve is to be kept.
  void add(SeriesRow row, const SeriesValues& values, const std::function<Curve()>& draw,
           const PeriodLabels& label);

  [[nodiscard]] const std::vector<SeriesRow>& rows() const { return rows_; }
  /// Null where it was not kept.
  [[nodiscard]] const Curve* curve(std::size_t row) const;
  /// Those that a reader is most likely to look for come first.
  [[nodiscard]] std::vector<std::size_t> order() const;

  struct Total {
    SeriesRow row;
    Curve curve;
    std::size_t ended = 0;        ///< series that are in its history alone
    std::size_t filled = 0;       ///< missing values, which count at their fit
    double wape = not_available;  ///< of all series' errors together
  };
  /// Nothing where no series succeeded, or where they do not add up.
  [[nodiscard]] std::optional<Total> total() const;

  std::string title;
  std::string about;
  std::vector<std::string> levels{
      "Series"};  ///< the heading of the names on each, from the top down
  bool is_backtest = false;
  bool adds_up = true;
  std::vector<double> confidences{95};  ///< of the total's intervals
  std::vector<double> seasons;          ///< that the total may have
  std::size_t horizon = 0;
  std::size_t lag = 0;  ///< whole seasons, the longest that the history has

 private:
  using Rank = std::pair<double, std::size_t>;  ///< the least comes first

  void measure(SeriesRow& row, const SeriesValues& values) const;
  [[nodiscard]] Rank rank_of(std::size_t row) const;

  std::vector<SeriesRow> rows_;
  std::map<Rank, Curve> curves_;
  std::size_t periods_ = 0;  ///< of all those
  SeriesTotal sums_;
  Total total_;
};

}  // namespace forecastle::report
