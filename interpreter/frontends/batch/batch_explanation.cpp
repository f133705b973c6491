#include "frontends/batch/batch_explanation.hpp"

#include <fmt/format.h>

namespace forecastle::frontends {

void BatchExplanation::add(std::size_t series, std::span<const double> history,
                           const ExplainedFit& result, std::span<const double> forecasts) {
  const Explanation& found = result.explanation;
  findings_.add(found);
  const auto place = [&](std::size_t period) {
    return fmt::format("{} of {}", run_.table().timeline().label(run_.table().tick(series, period)),
                       run_.name_of(series));
  };
  for (std::size_t t = 0; outlier_.empty() && t < history.size(); ++t) {
    if (found.cleaning.marks[t] == Mark::none || found.cleaning.marks[t] == Mark::launch) continue;
    outlier_ = fmt::format(", such as {}, where {} is taken as {}", place(t), fact_text(history[t]),
                           fact_text(found.cleaning.values[t]));
  }
  if (jump_.empty() && found.jump) jump_ = ", such as that at " + place(*found.jump);
  if (stopped_.empty() && found.has_stopped) stopped_ = ", such as " + run_.name_of(series);
  if (guarded_.empty() && found.naive_share > 0)
    guarded_ = fmt::format("; for {}, by {:.0f}%", run_.name_of(series), 100 * found.naive_share);
  if (table_ != nullptr) add_rows(series, history, result, forecasts);
}

void BatchExplanation::add_rows(std::size_t series, std::span<const double> history,
                                const ExplainedFit& result, std::span<const double> forecasts) {
  if (!std::exchange(has_started_, true)) {
    std::vector<std::string> headings = run_.table().key_headings();
    headings.insert(headings.end(),
                    {run_.table().time_heading(), "value", "cleaned", "mark", "fit", "baseline"});
    for (const double length : run_.method().season_lengths())
      headings.push_back("season-" + season_text(length));
    table_->start(headings);
  }
  const Explanation& found = result.explanation;
  std::vector<Cell> cells;
  for (std::size_t t = 0; t < history.size() + forecasts.size(); ++t) {
    const bool is_past = t < history.size();
    cells = {
        run_.period_cell(series, t),
        result_cell(is_past ? history[t] : not_available),
        result_cell(is_past ? found.cleaning.values[t] : not_available),
        {.text = is_past ? mark_names.at(static_cast<std::size_t>(found.cleaning.marks[t])) : ""},
        result_cell(is_past ? result.fit.fitted[t] : forecasts[t - history.size()]),
        result_cell(found.baseline[t])};
    for (const std::vector<double>& part : found.season_parts)
      cells.push_back(result_cell(part[t]));
    run_.add_row(cells, *table_);
  }
}

void BatchExplanation::finish() {
  if (table_ != nullptr) table_->commit();
  if (run_.method().method != Method::automatic) return;
  const auto note = [&](const std::string& text, const std::string& example,
                        std::string hint = {}) {
    if (!text.empty()) run_.tell(Severity::note, "auto " + text + example, std::move(hint));
  };
  note(findings_.on_seasons(run_.method().season_lengths()), "");
  note(findings_.on_cleaning(), outlier_,
       fmt::format(
           "{}{} takes them as demand",
           caller_ == Caller::command && table_ == nullptr ? "--explain FILE lists them, and " : "",
           option_name("keep_outliers", caller_)));
  note(findings_.on_jumps(), jump_);
  note(findings_.on_stops(), stopped_,
       "if the item is only out of stock, leave those periods empty");
  note(findings_.on_the_guard(), guarded_);
}

}  // namespace forecastle::frontends
