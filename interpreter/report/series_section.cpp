#include "report/series_section.hpp"

#include <algorithm>
#include <numeric>

namespace forecastle::report {
namespace {

void add_known(double& sum, double value) {
  if (std::isfinite(value)) sum = (std::isnan(sum) ? 0 : sum) + value;
}

}  // namespace

// A reader looks for a series because it is large, or because it is badly forecast. The units at
// stake measure both, once every series is taken to have an error of at least 20%.
SeriesSection::Rank SeriesSection::rank_of(std::size_t row) const {
  constexpr double least_error = 0.2;
  const SeriesRow& one = rows_[row];
  if (one.has_failed || (one.is_total && one.level == 0)) return {-base::infinity, row};
  const double importance =
      std::fmax(one.summary.stake, least_error * std::abs(one.summary.volume));
  return {-std::fmax(importance, 0.0), row};
}

void SeriesSection::add(SeriesRow row, const SeriesValues& values,
                        const std::function<Curve()>& draw, const PeriodLabels& label) {
  constexpr std::size_t most_periods = 250'000;
  row.summary = summarise(values, horizon, lag, row.has_failed);
  if (!row.has_failed && values.periods_to_the_end > 0 && row.finding.empty())
    row.finding = "Its rows end early";
  if (!row.has_failed && !row.is_total && adds_up) add_to_total(row, values, label);
  rows_.push_back(std::move(row));

  // When the page is full, a new chart replaces those of less important series.
  const Rank rank = rank_of(rows_.size() - 1);
  if (drawn_periods_ > most_periods && curves_.rbegin()->first < rank) return;
  Curve& curve = curves_[rank] = draw();
  const std::size_t first = curve.shorten();
  for (std::size_t t = 0; t < std::max(curve.actual.size(), curve.estimates.size()); ++t)
    curve.times.push_back(label(first + t));
  drawn_periods_ += curve.times.size();
  while (drawn_periods_ - curves_.rbegin()->second.times.size() > most_periods) {
    drawn_periods_ -= curves_.rbegin()->second.times.size();
    curves_.erase(std::prev(curves_.end()));
  }
}

void SeriesSection::add_to_total(const SeriesRow& row, const SeriesValues& values,
                                 const PeriodLabels& label) {
  for (std::size_t t = 0; t < std::min(values.history.size(), values.fitted.size()); ++t)
    total_.filled += std::isnan(values.history[t]) && std::isfinite(values.fitted[t]) ? 1 : 0;
  if (values.periods_to_the_end > 0) {
    ++total_.ended;
    if (is_backtest) return;  // its windows cover other periods than the rest's
  } else {
    add_known(total_.row.summary.volume, row.summary.volume);
    add_known(total_.row.summary.before, row.summary.before);
  }
  sum_.add(values);

  // The total's axis takes its labels from the series that starts first.
  std::vector<std::string>& times = total_.curve.times;
  if (times.size() == sum_.history_length() + sum_.forecasts().size()) return;
  const std::size_t end = values.history.size() + values.periods_to_the_end;
  times.clear();
  for (std::size_t t = end - sum_.history_length(); t < end + sum_.forecasts().size(); ++t)
    times.push_back(label(t));
}

Curve SeriesSection::curve_of_sum() const {
  Curve curve{.actual = sum_.history(), .estimates = sum_.fitted(), .times = total_.curve.times};
  curve.show_forecasts(sum_.forecasts(), confidences, sum_.intervals(confidences, total_options));
  return curve;
}

std::optional<SeriesSection::Total> SeriesSection::total() const {
  if (!adds_up || std::ranges::all_of(rows_, &SeriesRow::has_failed)) return std::nullopt;
  Total found = total_;
  // A single series is its own total, and a hierarchy has its grand total in the first row.
  if ((rows_.size() == 1 || (rows_[0].is_total && !rows_[0].has_failed)) && curve(0) != nullptr) {
    found = {.row = rows_[0], .curve = *curve(0), .filled = total_.filled};
  } else {
    found.curve = curve_of_sum();
    found.row.summary.errors = finite_errors(found.curve.actual, found.curve.estimates);
  }
  ErrorSums pooled;
  for (const SeriesRow& row : rows_) {
    if (row.level + 1 == levels.size()) pooled += row.summary.errors;
  }
  found.wape = pooled.wape();
  return found;
}

const Curve* SeriesSection::curve(std::size_t row) const {
  const auto found = curves_.find(rank_of(row));
  return found != curves_.end() ? &found->second : nullptr;
}

std::vector<std::size_t> SeriesSection::order() const {
  std::vector<std::size_t> rows(rows_.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::sort(rows, {}, [this](std::size_t row) { return rank_of(row); });
  return rows;
}

}  // namespace forecastle::report
