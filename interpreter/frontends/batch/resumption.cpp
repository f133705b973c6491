#include "frontends/batch/resumption.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"

namespace forecastle::frontends {

Resumption::Resumption(const SeriesRun& run, const BatchOptions& options)
    : run_(run),
      rows_(run.table().rows()),
      saved_(options.saved_models),
      sink_(options.model_sink) {
  if (saved_ == nullptr && sink_ == nullptr) return;
  const TableSchema own = schema();
  if (sink_ != nullptr) sink_->start(own);
  // If every series had a single row, the saved frequency was a guess, so all are fitted again.
  const auto is_single = [](const SavedModel& model) { return model.periods <= 1; };
  if (saved_ != nullptr && saved_->can_refit() && std::ranges::all_of(saved_->models(), is_single))
    saved_ = nullptr;
  if (saved_ == nullptr) return;
  saved_->require_schema(own);
  match_series(*saved_);
  replaced_.insert(run.table().set().predecessors.begin(), run.table().set().predecessors.end());
}

void Resumption::match_series(const FittedTable& saved) {
  std::map<std::vector<std::string>, const SavedModel*> unmatched;
  for (const SavedModel& model : saved.models()) unmatched[rows_.folded(model.keys)] = &model;
  is_delivered_.resize(saved.models().size());
  for (std::size_t series = 0; series < rows_.size(); ++series) {
    const auto found = unmatched.extract(rows_.folded(rows_.keys(series)));
    const SavedModel* model = of_series_.emplace_back(found ? found.mapped() : nullptr);
    const std::string name = run_.name_of(rows_.keys(series));
    if (model == nullptr) new_.push_back(name);
    const std::optional<std::int64_t> last =
        model != nullptr ? rows_.timeline().tick_named(model->last_period) : std::nullopt;
    if (last && !rows_.absent() && rows_.tick(series, 0) > *last + rows_.timeline().step())
      interrupted_.push_back(name);
  }
  for (const auto& [keys, model] : unmatched) vanished_.push_back(run_.name_of(model->keys));
}

// 400 periods are enough to show a 53rd week, or a shop's opening hours.
TableSchema Resumption::schema() const {
  constexpr std::int64_t most_periods = 400;
  const tables::Timeline& timeline = rows_.timeline();
  TableSchema own{rows_.key_headings(), rows_.value_heading(), timeline.describe()};
  std::int64_t first = rows_.last_tick();
  for (std::size_t series = 0; series < rows_.size(); ++series)
    first = std::min(first, rows_.tick(series, 0));
  if (saved_ != nullptr && !saved_->schema().periods.empty())
    first = std::min(first, timeline.tick_named(saved_->schema().periods[0]).value_or(first));
  for (std::int64_t back = std::min((rows_.last_tick() - first) / timeline.step(), most_periods);
       back >= 0; --back)
    own.periods.push_back(timeline.label(rows_.last_tick() - (back * timeline.step())));
  own.drivers = run_.table().driver_names();
  for (std::size_t d = 0; d < rows_.drivers().size(); ++d) {
    if (rows_.drivers()[d].is_category)
      own.drivers[d] += fmt::format(" ({})", base::join(rows_.drivers()[d].categories, "|"));
  }
  return own;
}

ModelUpdate Resumption::resume(std::size_t node, const TableSeries& series) const {
  if (node >= of_series_.size() || of_series_[node] == nullptr) return {};
  // A replaced series is fitted again, which gives it a forecast of 0. Its successor may have
  // appeared only now, and their demand must not count twice.
  if (replaced_.contains(node)) return {};
  return saved_->update(*of_series_[node], rows_, node, series);
}

void Resumption::store(ModelUpdate& update, std::size_t node, const TableSeries& series,
                       const Fit& fit) const {
  if (sink_ == nullptr) return;
  SavedModel& model = update.to_save;
  if (!update.resumed)
    model = {.latest = series.history,
             .fit_periods = series.history.size(),
             .periods = series.history.size()};
  model.keys = rows_.keys(node);
  model.last_period =
      rows_.timeline().label(rows_.tick(node, series.history.size()) - rows_.timeline().step());
  model.table = fit.model.store();
  model.fitted = fit.fitted;
}

void Resumption::add(std::size_t node, const ModelUpdate& update, const Explanation& found) {
  if (sink_ != nullptr) sink_->add(update.to_save);
  if (node >= of_series_.size() || of_series_[node] == nullptr) return;
  is_delivered_[static_cast<std::size_t>(of_series_[node] - saved_->models().data())] = true;
  if (update.refit_reason != RefitReason::none)
    (update.refit_reason == RefitReason::revised ? revised_ : outgrown_).push_back(run_.name());
  if (found.needs_refit) drifted_.push_back(run_.name());
}

void Resumption::finish() {
  for (std::size_t k = 0; sink_ != nullptr && k < is_delivered_.size(); ++k) {
    if (!is_delivered_[k]) sink_->add(saved_->models()[k]);
  }
  if (sink_ != nullptr) sink_->commit();
  if (saved_ == nullptr) return;
  run_.tell(Severity::note, fmt::format("{} of the series resumed from '{}', and were updated with "
                                        "the periods that their models had not seen",
                                        std::ranges::count(is_delivered_, true), saved_->name()));
  run_.tell_of_series(Severity::note, new_, "had no model yet, and got a new fit");
  run_.tell_of_series(Severity::warning, vanished_, "had a model but no rows, and got no forecast");
  run_.tell_of_series(
      Severity::warning, interrupted_,
      "had no rows for the periods just after their models end; those are treated as missing");
  if (saved_->can_refit()) {
    run_.tell_of_series(
        Severity::note, revised_,
        "got late rows for a period that their models had already seen, and were fitted again");
    run_.tell_of_series(Severity::note, outgrown_,
                        "had been fitted to a much shorter history, and were fitted again");
  } else {
    run_.tell_of_series(
        Severity::warning, revised_,
        "have revised values in periods that their models have already seen; only a new fit would "
        "use those values");
    run_.tell_of_series(Severity::note, outgrown_,
                        "were fitted to so short a history that a new fit would do better");
  }
  // Python hides notes by default, so its update() gets this as a warning.
  run_.tell_of_series(saved_->can_refit() && sink_ != nullptr ? Severity::warning : Severity::note,
                      drifted_,
                      "have drifted so far from their models that a new fit would do better");
}

}  // namespace forecastle::frontends
