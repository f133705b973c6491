#include "report/curve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace forecastle::report {

std::size_t Curve::shorten() {
  const std::size_t end = actual.size() + longest_drawn_horizon;
  const std::size_t dropped = actual.size() - std::min(actual.size(), longest_drawn_history);
  if (dropped > 0 || estimates.size() > end)
    facts.emplace_back("Drawn", fmt::format("at most {} periods back and {} ahead",
                                            longest_drawn_history, longest_drawn_horizon));
  const auto cut = [&](std::vector<double>& values) {
    const std::span<const double> kept = std::span(values)
                                             .first(std::min(end, values.size()))
                                             .subspan(std::min(dropped, values.size()));
    values = std::vector(kept.begin(), kept.end());
  };
  cut(actual);
  cut(estimates);
  cut(cleaned);
  for (Band& band : bands) {
    cut(band.lower);
    cut(band.upper);
  }
  for (NamedValues& part : parts) cut(part.values);
  for (NamedValues& event : events) cut(event.values);
  return dropped;
}

void Curve::scale(const std::function<double(std::size_t)>& factor) {
  std::vector all{&actual, &estimates, &cleaned};
  for (Band& band : bands) all.insert(all.end(), {&band.lower, &band.upper});
  for (NamedValues& part : parts) all.push_back(&part.values);
  for (std::vector<double>* values : all) {
    for (std::size_t t = 0; t < values->size(); ++t) (*values)[t] *= factor(t);
  }
}

void Curve::show_part(std::string name, std::span<const double> values) {
  if (std::ranges::any_of(values, [](double value) { return std::abs(value) > 0; }))
    parts.push_back({std::move(name), {values.begin(), values.end()}});
}

void Curve::show_cleaned(std::span<const double> values) {
  for (std::size_t t = 0; t < std::min(actual.size(), values.size()); ++t) {
    if (!(std::abs(values[t] - base::plain(actual[t])) > 0)) continue;
    cleaned.resize(t, base::not_available);
    cleaned.push_back(values[t]);
  }
}

void Curve::show_forecasts(std::span<const double> forecasts, std::span<const double> levels,
                           std::span<const Interval> intervals) {
  const auto after_history = [&](std::span<const double> values) {
    std::vector<double> all(actual.size(), base::not_available);
    all.insert(all.end(), values.begin(), values.end());
    return all;
  };
  estimates.insert(estimates.end(), forecasts.begin(), forecasts.end());
  for (std::size_t k = 0; k < intervals.size(); ++k)
    bands.push_back(
        {levels[k], after_history(intervals[k].lower), after_history(intervals[k].upper)});
}

std::string short_method_name(std::string_view name) {
  constexpr std::size_t most_parts = 2;
  std::vector<std::string> parts;
  for (std::string_view part : base::split(name, '+')) {
    if (const std::size_t sign = part.find('%'); sign != std::string_view::npos)
      part.remove_prefix(sign + 1);
    parts.emplace_back(base::trim(part));
  }
  const std::size_t more = parts.size() - std::min(parts.size(), most_parts);
  parts.resize(parts.size() - more);
  return base::join(parts, " + ") + (more > 0 ? fmt::format(" + {} more", more) : "");
}

std::string fact_text(double value) {
  return std::isnan(value)                                   ? "NA"
         : std::abs(value) >= 1000 && std::abs(value) < 1e15 ? fmt::format("{:.0f}", value)
                                                             : fmt::format("{:.3g}", value);
}

}  // namespace forecastle::report
