#include "frontends/batch/batch_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "frontends/batch/batch_groups.hpp"

namespace forecastle::frontends {
namespace {

std::string parameters_of(const Part& part) {
  if (part.kind >= Part::Kind::naive) return "no parameters";
  std::string text = "α " + report::fact_text(part.alpha);
  const bool is_ets = part.kind == Part::Kind::ets;
  if (is_ets ? part.trend_type != Part::Trend::none : part.kind != Part::Kind::theta)
    text += ", β " + report::fact_text(part.beta);
  if (is_ets && part.season_type != Part::Season::none)
    text += ", γ " + report::fact_text(part.gamma);
  if (is_ets && part.trend_type == Part::Trend::damped)
    text += ", φ " + report::fact_text(part.phi);
  return text;
}

}  // namespace

BatchReport::BatchReport(const BatchTable& table, const BatchOptions& options)
    : table_(table), section_(options.report->sections.emplace_back()) {
  const tables::SeriesTable& rows = table.rows();
  std::size_t longest = 0;
  for (std::size_t series = 0; series < rows.size(); ++series)
    longest = std::max(longest, rows.length(series));
  section_.title = rows.value_heading();
  section_.about = fmt::format("In {}, by the method {}", rows.timeline().describe(),
                               method_names.at(static_cast<std::size_t>(table.method().method)));
  section_.is_backtest = options.task == BatchOptions::Task::backtest;
  section_.levels.clear();
  section_.confidences = options.levels;
  section_.total_options.seasons = table.method().season_lengths();
  section_.horizon = options.periods_ahead();
  section_.lag = comparison_lag(section_.horizon, longest, rows.timeline().implied_seasons());
  const std::string horizon = base::counted(options.horizon, "period", "periods");
  options.report->about =
      section_.is_backtest
          ? fmt::format("A backtest over {} of {}",
                        base::counted(options.windows, "window", "windows"), horizon)
      : section_.horizon > 0 ? fmt::format("Forecasts for the next {}", horizon)
                             : "The fit to the history";
}

// A hierarchy's rows come level by level, from the top down.
void BatchReport::add(report::SeriesRow row, std::span<const std::string> keys,
                      const SeriesValues& values, const std::function<report::Curve()>& draw,
                      const report::PeriodLabels& label) {
  const bool has_totals = !table_.set().hierarchy.levels.empty();
  const std::vector<std::string> all_headings = table_.key_headings();
  std::vector<std::string> headings;
  std::vector<std::string> labels;
  for (std::size_t k = 0; k < keys.size(); ++k) {
    if (has_totals && keys[k] == all_label) continue;
    headings.push_back(all_headings[k]);
    labels.push_back(keys[k]);
  }
  const std::string level = headings == std::vector<std::string>{"unique_id"} || headings.empty()
                                ? "Series"
                                : base::join(headings, ", ");
  if (section_.levels.empty() || section_.levels.back() != level) section_.levels.push_back(level);
  row.name = labels.empty() ? section_.title : base::join(labels, ", ");
  row.level = section_.levels.size() - 1;
  row.is_total = labels.size() < keys.size();
  section_.add(std::move(row), values, draw, label);
}

std::string finding_in(const Explanation& found) {
  return found.is_replaced   ? ""
         : found.has_stopped ? "Sales have stopped"
         : found.is_newcomer ? "New, without a history"
         : found.needs_refit ? "Needs a new fit"
         : found.jump        ? "A recent level shift"
                             : "";
}

void show_drivers(report::Curve& curve, const BatchTable& table, std::span<const Driver> drivers,
                  const Explanation& found) {
  const std::vector<std::string>& names = table.driver_names();
  for (std::size_t d = 0; d < std::min(names.size(), found.effect_parts.size()); ++d)
    curve.show_part(names[d], found.effect_parts[d]);
  if (!found.calendar_part.empty()) curve.show_part("Calendar", found.calendar_part);
  for (std::size_t d = table.rows().drivers().size(); d < drivers.size(); ++d) {
    report::NamedValues& event = curve.events.emplace_back(report::NamedValues{names[d]});
    // Code 1 is the event itself. Higher codes are the days before and after it.
    for (const double value : drivers[d].values) {
      const double code =
          drivers[d].has_shares ? EventShares::unpacked(value).first_category() : value;
      event.values.push_back(code == 1 ? 1 : 0);
    }
  }
}

report::Curve forecast_curve(const std::vector<double>& history, const ExplainedFit& result,
                             std::span<const double> forecasts, std::span<const double> levels,
                             std::span<const Interval> intervals) {
  const Fit& fit = result.fit;
  report::Curve curve{history, fit.fitted};
  curve.show_forecasts(forecasts, levels, intervals);
  curve.show_cleaned(result.explanation.cleaning.values);
  // The parts only approximate an ensemble, so its name tells more than their parameters would.
  if (fit.model.ensemble() != nullptr) curve.facts.emplace_back("Method", fit.model.name());
  for (const Part& part : fit.model.component_models()) {
    if (fit.model.ensemble() != nullptr) break;
    curve.facts.emplace_back(
        part.weight < 1 ? fmt::format("{:.0f}% {}", 100 * part.weight, part.name()) : part.name(),
        parameters_of(part));
  }
  Findings findings;
  findings.add(result.explanation);
  for (const std::string& text :
       {findings.on_the_calendar(), findings.on_cleaning(), findings.on_large_orders(),
        findings.on_level_shifts(), findings.on_trend_changes(), findings.on_the_guard()}) {
    if (!text.empty()) curve.facts.emplace_back("Note", "auto " + text);
  }
  return curve;
}

report::Curve backtest_curve(const std::vector<double>& history, const Backtest& test,
                             double level) {
  const auto beside = [&](double Scores::* score) {
    return fmt::format("{} (seasonal naive {})", report::fact_text(test.method.*score),
                       report::fact_text(test.baseline.*score));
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
