#include "report/series_section.hpp"

#include <algorithm>
#include <numeric>

namespace forecastle::report {
namespace {

void add_known(double& sum, double value) {
  if (std::isfinite(value)) sum = (std::isnan(sum) ? 0 : sum) + plain(value);
}

}  // namespace

void SeriesSection::set_periods(std::size_t ahead, std::size_t longest_history,
                                std::span<const double> implied) {
  horizon = lag = ahead;
  for (std::size_t k = 0; k < implied.size(); ++k) {
    // In whole shorter seasons, so that a Saturday is held against a Saturday.
    const double shorter = k > 0 ? std::round(implied[k - 1]) : 1;
    const auto season =
        static_cast<std::size_t>(std::max(shorter * std::round(implied[k] / shorter), 1.0));
    if (const std::size_t whole = (ahead + season - 1) / season * season; whole <= longest_history)
      lag = whole;
  }
}

void SeriesSection::measure(SeriesRow& row, const SeriesValues& values) const {
  const std::span<const double> history = values.history;
  row.errors = SeriesErrors::of(history, values.fitted);
  if (horizon == 0) {
    for (std::size_t t = 0; t < std::min(history.size(), values.fitted.size()); ++t) {
      if (std::isfinite(values.fitted[t])) add_known(row.volume, history[t]);
    }
    row.stake = row.errors.mad * row.errors.count;
    return;
  }
  for (const double value : values.forecasts) add_known(row.volume, value);
  // In a model, a series may have a horizon of its own, and then nothing to be held against.
  for (std::size_t h = 0; h < horizon && (row.has_failed || values.forecasts.size() == horizon);
       ++h) {
    if (history.size() + h < lag) continue;
    const std::size_t t = history.size() + h - lag;
    add_known(row.before,
              std::isnan(history[t]) && t < values.fitted.size() ? values.fitted[t] : history[t]);
  }
  // The stake is the WAPE times this. Without a WAPE, or with a forecast of 0, it is all of it.
  const double size = std::fmax(std::abs(row.volume), std::abs(row.before));
  row.stake = std::isinf(row.errors.wape) ? row.errors.mad * static_cast<double>(horizon)
              : std::isnan(row.errors.wape) || row.volume == 0 ? size
                                                               : row.errors.wape * size;
}

// A series is looked for because it is large, or because it is badly forecast. This weighs the two
// as if none had errors of less than a fifth.
SeriesSection::Rank SeriesSection::rank_of(std::size_t row) const {
  constexpr double least_error = 0.2;
  const SeriesRow& one = rows_[row];
  const bool leads = one.has_failed || (one.is_total && one.level == 0);
  return {
      leads ? -infinity : -std::fmax(std::fmax(one.stake, least_error * std::abs(one.volume)), 0.0),
      row};
}

void SeriesSection::add(SeriesRow row, const SeriesValues& values,
                        const std::function<Curve()>& draw, const PeriodLabels& label) {
  constexpr std::size_t most_periods = 250'000;
  measure(row, values);
  const bool has_ended = values.periods_to_the_end > 0;
  if (!row.has_failed && has_ended && row.finding.empty()) row.finding = "Its rows end early";
  if (!row.has_failed && !row.is_total && adds_up) {
    total_.ended += has_ended ? 1 : 0;
    for (std::size_t t = 0; t < std::min(values.history.size(), values.fitted.size()); ++t)
      total_.filled += std::isnan(values.history[t]) && std::isfinite(values.fitted[t]) ? 1 : 0;
    if (!has_ended || !is_backtest) sums_.add(values, label);
    if (!has_ended) add_known(total_.row.volume, row.volume);
    if (!has_ended) add_known(total_.row.before, row.before);
  }
  rows_.push_back(std::move(row));
  const Rank rank = rank_of(rows_.size() - 1);
  if (periods_ > most_periods && curves_.rbegin()->first < rank) return;
  Curve& curve = curves_[rank] = draw();
  const std::size_t first = curve.shorten();
  for (std::size_t t = 0; t < std::max(curve.actual.size(), curve.estimates.size()); ++t)
    curve.times.push_back(label(first + t));
  periods_ += curve.times.size();
  while (periods_ - curves_.rbegin()->second.times.size() > most_periods) {
    periods_ -= curves_.rbegin()->second.times.size();
    curves_.erase(std::prev(curves_.end()));
  }
}

std::optional<SeriesSection::Total> SeriesSection::total() const {
  if (!adds_up || std::ranges::all_of(rows_, &SeriesRow::has_failed)) return std::nullopt;
  Total found = total_;
  if ((rows_.size() == 1 || (rows_[0].is_total && !rows_[0].has_failed)) && curve(0) != nullptr) {
    found = {.row = rows_[0], .curve = *curve(0), .filled = total_.filled};
  } else {
    found.curve = sums_.curve(confidences, seasons);
    found.row.errors = SeriesErrors::of(found.curve.actual, found.curve.estimates);
  }
  double errors = 0;
  double size = 0;
  for (const SeriesRow& row : rows_) {
    if (row.level + 1 < levels.size() || row.errors.count == 0) continue;
    errors += row.errors.mad * row.errors.count;
    size += row.errors.size;
  }
  found.wape = errors / size;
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
