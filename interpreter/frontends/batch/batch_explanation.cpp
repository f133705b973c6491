#include "frontends/batch/batch_explanation.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace forecastle::frontends {

void add_effect_rows(SeriesRun& run, const Explanation& found, tables::TableWriter& table) {
  constexpr std::array uses{"used", "no effect", "constant", "copy"};
  for (const EffectEstimate& one : found.effects) {
    const std::string category = run.table().category_name(one.driver, one.category);
    run.add_row(
        std::to_array<tables::Cell>(
            {{.text = run.table().driver_names()[one.driver]},
             {.text = category},
             {.text = EffectEstimate::measure_names.at(static_cast<std::size_t>(one.measure))},
             result_cell(one.effect),
             result_cell(one.standard_error),
             result_cell(one.carry_over),
             {.text = uses.at(static_cast<std::size_t>(found.drivers[one.driver].use))}}),
        table);
  }
}

void BatchExplanation::start() {
  const BatchTable& data = run_.table();
  std::vector<std::string> headings = data.key_headings();
  if (effects_ != nullptr) {
    std::vector<std::string> own = headings;
    own.insert(own.end(), effect_headings.begin(), effect_headings.end());
    effects_->start(own, headings.size() + 2);
  }
  if (table_ == nullptr) return;
  headings.insert(headings.end(),
                  {data.rows().time_heading(), "value", "cleaned", "mark", "fit", "baseline"});
  for (const double length : run_.method().season_lengths())
    headings.push_back("season-" + season_text(length));
  if (has_calendar()) headings.emplace_back("calendar");
  for (const std::string& name : data.driver_names()) headings.push_back("driver-" + name);
  if (!data.set().pools.empty()) headings.emplace_back("family");
  if (!data.set().hierarchy.levels.empty()) headings.emplace_back("reconciliation");
  table_->start(headings, data.key_headings().size() + 1);
}

void BatchExplanation::add(std::span<const double> history, const ExplainedFit& result,
                           std::span<const double> forecasts) {
  const Explanation& found = result.explanation;
  findings_.add(found);
  const auto place = [&](std::size_t period) {
    return fmt::format("{} of {}", run_.period_label(period), run_.name());
  };
  for (std::size_t t = 0; outlier_.empty() && t < history.size(); ++t) {
    const Mark mark = found.cleaning.marks[t];
    if (mark == Mark::none || mark == Mark::launch || mark == Mark::sold_out) continue;
    outlier_ =
        fmt::format(", such as {}, where {} is taken as {}", place(t),
                    report::fact_text(history[t]), report::fact_text(found.cleaning.values[t]));
  }
  if (level_shift_.empty() && found.jump) level_shift_ = ", such as that at " + place(*found.jump);
  if (stopped_.empty() && found.has_stopped) stopped_ = ", such as " + run_.name();
  if (guarded_.empty() && found.naive_share > 0)
    guarded_ = fmt::format("; for {}, by {:.0f}%", run_.name(), 100 * found.naive_share);
  if (newcomer_.empty() && found.is_newcomer) newcomer_ = ", such as " + run_.name();
  if (effects_ != nullptr) add_effect_rows(run_, found, *effects_);
  if (table_ != nullptr) add_rows(history, result, forecasts);
}

void BatchExplanation::add_rows(std::span<const double> history, const ExplainedFit& result,
                                std::span<const double> forecasts) {
  const SeriesSet& set = run_.table().set();
  const std::size_t effect_count = run_.table().driver_names().size() + (set.pools.empty() ? 0 : 1);
  const Explanation& found = result.explanation;
  std::vector<tables::Cell> cells;
  for (std::size_t t = 0; t < history.size() + forecasts.size(); ++t) {
    const bool is_past = t < history.size();
    cells = {
        run_.period_cell(t),
        run_.amount_cell(t, is_past ? history[t] : base::not_available),
        run_.amount_cell(t, is_past ? found.cleaning.values[t] : base::not_available),
        {.text = is_past ? mark_names.at(static_cast<std::size_t>(found.cleaning.marks[t])) : ""},
        run_.amount_cell(t, is_past ? result.fit.fitted[t] : forecasts[t - history.size()]),
        run_.amount_cell(t, found.baseline[t])};
    for (const std::vector<double>& part : found.season_parts)
      cells.push_back(run_.amount_cell(t, part[t]));
    if (has_calendar())
      cells.push_back(
          run_.amount_cell(t, found.calendar_part.empty() ? 0 : found.calendar_part[t]));
    for (std::size_t k = 0; k < effect_count; ++k)
      cells.push_back(
          run_.amount_cell(t, k < found.effect_parts.size() ? found.effect_parts[k][t] : 0));
    if (!set.hierarchy.levels.empty())
      cells.push_back(run_.amount_cell(t, is_past ? 0 : found.corrections[t - history.size()]));
    run_.add_row(cells, *table_);
  }
}

void BatchExplanation::finish() {
  if (table_ != nullptr) table_->commit();
  if (effects_ != nullptr) effects_->commit();
  const std::string method(method_names.at(static_cast<std::size_t>(run_.method().method)));
  const auto note = [&](const std::string& text, const std::string& example,
                        std::string hint = {}) {
    if (!text.empty()) run_.tell(Severity::note, method + " " + text + example, std::move(hint));
  };
  std::vector<std::string> drivers;
  for (const std::string& name : run_.table().driver_names()) drivers.push_back(base::cite(name));
  for (const std::string& text : findings_.on_drivers(drivers)) note(text, "");
  note(findings_.on_newcomers(), newcomer_);
  note(findings_.on_successions(), "");
  if (run_.method().method != Method::automatic) return;
  if (!is_resumed_) note(findings_.on_seasons(run_.method().season_lengths()), "");
  note(findings_.on_the_calendar(), "");
  note(findings_.on_cleaning(), outlier_,
       fmt::format("{}{} takes them as demand",
                   caller_ == tables::Caller::command && table_ == nullptr && !is_resumed_
                       ? "--explain FILE lists them, and "
                       : "",
                   option_name("keep_outliers", caller_)));
  note(findings_.on_large_orders(), "");
  note(findings_.on_level_shifts(), level_shift_);
  note(findings_.on_trend_changes(), "");
  note(findings_.on_stops(), stopped_,
       "if the item is only out of stock, mark those periods with " +
           option_name("sold_out", caller_));
  note(findings_.on_the_guard(), guarded_);
}

}  // namespace forecastle::frontends
