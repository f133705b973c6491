#include "report/series_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "forecastle/error_measures.hpp"

namespace forecastle::report {
namespace {

/// A screen cannot show more. Returns how many periods were dropped from the start.
std::size_t shorten(Curve& curve) {
  constexpr std::size_t longest_history = 2000;
  constexpr std::size_t longest_horizon = 1000;
  const std::size_t end = curve.actual.size() + longest_horizon;
  const std::size_t dropped = curve.actual.size() - std::min(curve.actual.size(), longest_history);
  if (dropped > 0 || curve.estimates.size() > end)
    curve.facts.emplace_back("Drawn", fmt::format("at most {} periods back and {} ahead",
                                                  longest_history, longest_horizon));
  const auto cut = [&](std::vector<double>& values) {
    const std::span<const double> kept = std::span(values)
                                             .first(std::min(end, values.size()))
                                             .subspan(std::min(dropped, values.size()));
    values = std::vector(kept.begin(), kept.end());
  };
  cut(curve.actual);
  cut(curve.estimates);
  cut(curve.cleaned);
  for (Band& band : curve.bands) {
    cut(band.lower);
    cut(band.upper);
  }
  return dropped;
}

}  // namespace

void Curve::show_cleaned(std::span<const double> values) {
  for (std::size_t t = 0; t < std::min(actual.size(), values.size()); ++t) {
    if (!(std::abs(values[t] - plain(actual[t])) > 0)) continue;
    cleaned.resize(t, not_available);
    cleaned.push_back(values[t]);
  }
}

SeriesErrors SeriesErrors::of(std::span<const double> actual, std::span<const double> estimates) {
  std::vector<double> outcomes;
  std::vector<double> guesses;
  double size = 0;
  double excess = 0;
  for (std::size_t t = 0; t < std::min(actual.size(), estimates.size()); ++t) {
    if (!std::isfinite(actual[t]) || !std::isfinite(estimates[t])) continue;
    size += std::abs(outcomes.emplace_back(plain(actual[t])));
    excess += guesses.emplace_back(estimates[t]) - actual[t];
  }
  if (outcomes.empty()) return {};
  const auto [mad, mape, mse] = measure_errors(outcomes, guesses);
  const auto count = static_cast<double>(outcomes.size());
  return {mad == 0 ? 0 : mad * count / size, mad, mape, std::sqrt(mse), excess / count};
}

double SeriesRow::need_of_attention() const {
  return has_failed                   ? infinity
         : std::isfinite(errors.wape) ? errors.wape
                                      : std::numeric_limits<double>::max();
}

void SeriesSection::add(SeriesRow row, const std::function<Curve()>& draw,
                        const std::function<std::string(std::size_t)>& time) {
  constexpr std::size_t most_periods = 250'000;
  rows_.push_back(std::move(row));
  const Rank rank = rank_of(rows_.size() - 1);
  if (periods_ > most_periods && curves_.rbegin()->first < rank) return;
  Curve& curve = curves_[rank] = draw();
  const std::size_t first = shorten(curve);
  for (std::size_t t = 0; t < std::max(curve.actual.size(), curve.estimates.size()); ++t)
    curve.times.push_back(time(first + t));
  periods_ += curve.times.size();
  while (periods_ - curves_.rbegin()->second.times.size() > most_periods) {
    periods_ -= curves_.rbegin()->second.times.size();
    curves_.erase(std::prev(curves_.end()));
  }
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

std::string plain_method(std::string_view name) {
  constexpr std::size_t most_parts = 2;
  std::vector<std::string> parts;
  for (std::string_view part : split(name, '+')) {
    if (const std::size_t sign = part.find('%'); sign != std::string_view::npos)
      part.remove_prefix(sign + 1);
    parts.emplace_back(trim(part));
  }
  const std::size_t more = parts.size() - std::min(parts.size(), most_parts);
  parts.resize(parts.size() - more);
  return join(parts, " + ") + (more > 0 ? fmt::format(" + {} more", more) : "");
}

std::string fact_text(double value) {
  return std::isnan(value)                                   ? "NA"
         : std::abs(value) >= 1000 && std::abs(value) < 1e15 ? fmt::format("{:.0f}", value)
                                                             : fmt::format("{:.3g}", value);
}

}  // namespace forecastle::report
