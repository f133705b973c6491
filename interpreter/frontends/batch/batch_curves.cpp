#include "frontends/batch/batch_curves.hpp"

#include <fmt/format.h>

namespace forecastle::frontends {
namespace {

std::string parameters_of(const Part& part) {
  if (part.kind >= Part::Kind::naive) return "no parameters";
  std::string text = "α " + fact_text(part.alpha);
  const bool is_ets = part.kind == Part::Kind::ets;
  if (is_ets ? part.trend_type != Part::Trend::none : part.kind != Part::Kind::theta)
    text += ", β " + fact_text(part.beta);
  if (is_ets && part.season_type != Part::Season::none) text += ", γ " + fact_text(part.gamma);
  if (is_ets && part.trend_type == Part::Trend::damped) text += ", φ " + fact_text(part.phi);
  return text;
}

std::vector<double> followed_by(std::vector<double> first, std::span<const double> rest) {
  first.insert(first.end(), rest.begin(), rest.end());
  return first;
}

}  // namespace

Curve forecast_curve(const std::vector<double>& history, const ExplainedFit& result,
                     std::span<const double> forecasts, std::span<const double> levels,
                     std::span<const Interval> intervals) {
  const Fit& fit = result.fit;
  Curve curve{history, followed_by(fit.fitted, forecasts)};
  const std::vector<double> none(history.size(), not_available);
  for (std::size_t k = 0; k < intervals.size(); ++k)
    curve.bands.push_back(
        {levels[k], followed_by(none, intervals[k].lower), followed_by(none, intervals[k].upper)});
  curve.show_cleaned(result.explanation.cleaning.values);
  // The parts only approximate an ensemble, so its name tells more than their parameters would.
  if (fit.model.ensemble() != nullptr) curve.facts.emplace_back("Method", fit.model.name());
  for (const Part& part : fit.model.parts()) {
    if (fit.model.ensemble() != nullptr) break;
    curve.facts.emplace_back(
        part.weight < 1 ? fmt::format("{:.0f}% {}", 100 * part.weight, part.name()) : part.name(),
        parameters_of(part));
  }
  Findings findings;
  findings.add(result.explanation);
  for (const std::string& text :
       {findings.on_cleaning(), findings.on_jumps(), findings.on_the_guard()}) {
    if (!text.empty()) curve.facts.emplace_back("Note", "auto " + text);
  }
  return curve;
}

Curve backtest_curve(const std::vector<double>& history, const Backtest& test, double level) {
  const auto beside = [&](double Scores::* score) {
    return fmt::format("{} (seasonal naive {})", fact_text(test.method.*score),
                       fact_text(test.baseline.*score));
  };
  return {history,
          test.forecasts,
          {{level, test.intervals.lower, test.intervals.upper}},
          {{"Windows", std::to_string(test.windows)},
           {"MASE", beside(&Scores::mase)},
           {"sMAPE", beside(&Scores::smape)},
           {"Coverage", beside(&Scores::coverage)}}};
}

}  // namespace forecastle::frontends
