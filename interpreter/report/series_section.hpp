// Series for a report: a row for each, and curves for as many of the worst as a page can hold.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "base/numbers.hpp"

namespace forecastle::report {

struct Band {
  double level = 95;
  std::vector<double> lower;
  std::vector<double> upper;
};

/// All vectors start at the series' first period, and have NaN where there is no value.
struct Curve {
  std::vector<double> actual;  ///< the history
  std::vector<double> estimates;
  std::vector<Band> bands;
  std::vector<std::pair<std::string, std::string>> facts;  ///< the method's parts and parameters
  std::vector<std::string> times;
  std::vector<double> cleaned;  ///< what the outliers were taken as

  /// Keeps those of the values that differ from the history's.
  void show_cleaned(std::span<const double> values);
};

struct SeriesErrors {
  /// The absolute errors as a part of the absolute values. Unlike MAPE, it can bear zeros.
  double wape = not_available;
  double mad = not_available;
  double mape = not_available;
  double rmse = not_available;
  double bias = not_available;  ///< the estimate less the outcome

  [[nodiscard]] static SeriesErrors of(std::span<const double> actual,
                                       std::span<const double> estimates);
};

struct SeriesRow {
  std::string name;
  std::string method;  ///< or why it failed
  bool has_failed = false;
  SeriesErrors errors;

  /// Failures come first, and then series that are too short to judge.
  [[nodiscard]] double need_of_attention() const;
};

class SeriesSection {
 public:
  /// `draw` and `time` are called only if the curve is to be kept.
  void add(SeriesRow row, const std::function<Curve()>& draw,
           const std::function<std::string(std::size_t period)>& time);

  [[nodiscard]] const std::vector<SeriesRow>& rows() const { return rows_; }
  /// Null where it was not kept.
  [[nodiscard]] const Curve* curve(std::size_t row) const;
  /// Worst first.
  [[nodiscard]] std::vector<std::size_t> order() const;

  std::string title;
  std::string about;
  std::string keys = "Series";  ///< the heading of the names
  bool is_backtest = false;

 private:
  using Rank = std::pair<double, std::size_t>;  ///< the least comes first on the page
  [[nodiscard]] Rank rank_of(std::size_t row) const {
    return {-rows_[row].need_of_attention(), row};
  }

  std::vector<SeriesRow> rows_;
  std::map<Rank, Curve> curves_;
  std::size_t periods_ = 0;  ///< of all those
};

/// A combination's first parts without their weights, so that many series share it.
[[nodiscard]] std::string plain_method(std::string_view name);

/// A parameter, to a few digits.
[[nodiscard]] std::string fact_text(double value);

}  // namespace forecastle::report
