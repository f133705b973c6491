#include "frontends/batch/resumption.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "base/text.hpp"

namespace forecastle::frontends {
namespace {

/// The values from `first` on, which may lie before the start.
std::vector<double> from_period_on(std::span<const double> values, std::int64_t first,
                                   double filler) {
  std::vector<double> rest(static_cast<std::size_t>(std::max<std::int64_t>(-first, 0)), filler);
  rest.insert(rest.end(), values.begin() + std::max<std::int64_t>(first, 0), values.end());
  return rest;
}

/// Makes what holds for the new periods as long as the history, by its end.
template <class Value>
void align_with_history(std::vector<Value>& values, std::size_t size, Value filler) {
  std::ranges::reverse(values);
  values.resize(size, filler);
  std::ranges::reverse(values);
}

/// Whether a value that the model took in, before the period `first`, is now another. Late orders
/// do that to a month that had seemed whole.
bool is_revised(const SavedModel& saved, std::span<const double> history, std::int64_t first) {
  constexpr double tolerance = 1e-9;  // a sum may come in another order
  for (std::int64_t back = 1; back <= std::min(first, std::ssize(saved.latest)); ++back) {
    const double now = history[static_cast<std::size_t>(first - back)];
    if (!std::isnan(now) &&
        !(std::abs(now - *(saved.latest.end() - back)) <= tolerance * std::abs(now)))
      return true;
  }
  return false;
}

/// A fit to less than two seasons, as at a launch, is a stopgap. Half as much history again would
/// tell much more.
bool is_outgrown(std::size_t fit_periods, std::size_t periods, const ForecastOptions& method) {
  constexpr std::size_t shortest_season = 12;
  const std::vector<double> seasons = method.season_lengths();
  const double season = std::max<double>(seasons.empty() ? 0 : seasons.back(), shortest_season);
  return static_cast<double>(fit_periods) < 2 * season && periods > fit_periods &&
         2 * periods >= 3 * fit_periods;
}

}  // namespace

void read_as_before(const SavedModels& saved, SeriesLayout& layout) {
  layout.known_periods = saved.header.periods;
  layout.columns.known_keys = saved.header.keys;
  layout.columns.known_value = saved.header.value;
  for (const SavedModel& model : saved.models) layout.known_series.push_back(model.keys);
}

Resumption::Resumption(const SeriesRun& run, const BatchOptions& options)
    : run_(run),
      rows_(run.table().rows()),
      saved_(options.saved_models),
      writer_(options.model_writer) {
  if (saved_ == nullptr && writer_ == nullptr) return;
  const ModelFileHeader own = header();
  if (writer_ != nullptr) writer_->start(own);
  // Single rows showed no frequency, so it was a guess.
  const auto is_single = [](const SavedModel& model) { return model.periods <= 1; };
  if (saved_ != nullptr && saved_->can_refit && std::ranges::all_of(saved_->models, is_single))
    saved_ = nullptr;
  if (saved_ == nullptr) return;
  const auto require_same = [&](std::string_view what, const std::string& then,
                                const std::string& now) {
    if (fold_case(then) == fold_case(now)) return;
    throw Fault({}, "these models have {} {}, but the table has {}", what,
                then.empty() ? "none" : cite(then), now.empty() ? "none" : cite(now))
        .at({.file = saved_->name})
        .with_hint(
            options.layout.table.caller == Caller::python
                ? "fit the table anew"
                : "give the options that they were fitted with, or fit anew without --from-models");
  };
  require_same("the keys", join(saved_->header.keys, ", "), join(own.keys, ", "));
  require_same("the values", saved_->header.value, own.value);
  require_same("the periods", saved_->header.frequency, own.frequency);
  require_same("the drivers", join(saved_->header.drivers, ", "), join(own.drivers, ", "));
  match_series(*saved_);
  replaced_.insert(run.table().set().predecessors.begin(), run.table().set().predecessors.end());
}

void Resumption::match_series(const SavedModels& saved) {
  std::map<std::vector<std::string>, const SavedModel*> unmatched;
  for (const SavedModel& model : saved.models) unmatched[rows_.folded(model.keys)] = &model;
  is_delivered_.resize(saved.models.size());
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

// So many periods show a 53rd week, or a shop's opening hours.
ModelFileHeader Resumption::header() const {
  constexpr std::int64_t most_periods = 400;
  const Timeline& timeline = rows_.timeline();
  ModelFileHeader own{rows_.key_headings(), rows_.value_heading(), timeline.describe()};
  std::int64_t first = rows_.last_tick();
  for (std::size_t series = 0; series < rows_.size(); ++series)
    first = std::min(first, rows_.tick(series, 0));
  if (saved_ != nullptr && !saved_->header.periods.empty())
    first = std::min(first, timeline.tick_named(saved_->header.periods[0]).value_or(first));
  for (std::int64_t back = std::min((rows_.last_tick() - first) / timeline.step(), most_periods);
       back >= 0; --back)
    own.periods.push_back(timeline.label(rows_.last_tick() - (back * timeline.step())));
  own.drivers = run_.table().driver_names();
  for (std::size_t d = 0; d < rows_.drivers().size(); ++d) {
    if (rows_.drivers()[d].is_category)
      own.drivers[d] += fmt::format(" ({})", join(rows_.drivers()[d].categories, "|"));
  }
  return own;
}

Resumption::Step Resumption::resume(std::size_t node, const TableSeries& series) const {
  if (node >= of_series_.size() || of_series_[node] == nullptr) return {};
  // A replaced series is fitted anew, to 0: its successor may be new, and no demand may count
  // twice.
  if (replaced_.contains(node)) return {};
  const SavedModel& saved = *of_series_[node];
  const std::int64_t step = rows_.timeline().step();
  const std::optional<std::int64_t> last = rows_.timeline().tick_named(saved.last_period);
  const std::int64_t distance = last.value_or(0) - rows_.tick(node, 0);
  const std::int64_t first = (distance / step) + 1;
  if (!last || distance % step != 0 || std::cmp_greater(-first, limits::periods))
    throw SeriesError(
        fmt::format("its model ends at {}, which is none of its periods", saved.last_period));
  if (first > std::ssize(series.history))
    throw SeriesError(fmt::format("its model has taken in {} already, and its rows end before that",
                                  saved.last_period));

  const std::size_t periods =
      saved.periods + static_cast<std::size_t>(std::ssize(series.history) - first);
  const Doubt doubt =
      is_revised(saved, series.history, first) ? Doubt::revised
      : periods > saved.periods && is_outgrown(saved.fit_periods, periods, series.options)
          ? Doubt::outgrown
          : Doubt::none;
  if (doubt != Doubt::none && saved_->can_refit) return {.doubt = doubt};
  Forecaster model = Forecaster::restore(saved.table);
  std::vector<Driver> drivers;
  for (const Driver& driver : series.drivers)
    drivers.push_back({from_period_on(driver.values, first, not_available), driver.is_category});
  if (!drivers.empty()) model.set_drivers(drivers);
  const std::vector<double> fresh =
      from_period_on(series.history, first, rows_.absent().value_or(not_available));
  ExplainedUpdate update = explained_update(model, fresh);
  Explanation& found = update.explanation;
  update.fitted.insert(update.fitted.begin(), saved.fitted.begin(), saved.fitted.end());
  align_with_history(update.fitted, series.history.size(), not_available);
  align_with_history(found.cleaning.values, series.history.size(), not_available);
  align_with_history(found.cleaning.marks, series.history.size(), Mark::none);
  if (found.jump)
    found.jump = static_cast<std::size_t>(
        std::max<std::int64_t>(static_cast<std::int64_t>(*found.jump) + first, 0));
  std::vector<double> latest = saved.latest;
  latest.insert(latest.end(), fresh.begin(), fresh.end());
  return {ExplainedFit{{std::move(model), std::move(update.fitted)}, std::move(found)},
          doubt,
          {.latest = std::move(latest), .fit_periods = saved.fit_periods, .periods = periods}};
}

void Resumption::store(Step& step, std::size_t node, const TableSeries& series,
                       const Fit& fit) const {
  if (writer_ == nullptr) return;
  SavedModel& model = step.to_save;
  if (!step.resumed)
    model = {.latest = series.history,
             .fit_periods = series.history.size(),
             .periods = series.history.size()};
  model.keys = rows_.keys(node);
  model.last_period =
      rows_.timeline().label(rows_.tick(node, series.history.size()) - rows_.timeline().step());
  model.table = fit.model.store();
  model.fitted = fit.fitted;
}

void Resumption::add(std::size_t node, const Step& step, const Explanation& found) {
  if (writer_ != nullptr) writer_->add(step.to_save);
  if (node >= of_series_.size() || of_series_[node] == nullptr) return;
  is_delivered_[static_cast<std::size_t>(of_series_[node] - saved_->models.data())] = true;
  if (step.doubt != Doubt::none)
    (step.doubt == Doubt::revised ? revised_ : outgrown_).push_back(run_.name());
  if (found.needs_refit) stale_.push_back(run_.name());
}

void Resumption::finish() {
  for (std::size_t k = 0; writer_ != nullptr && k < is_delivered_.size(); ++k) {
    if (!is_delivered_[k]) writer_->add(saved_->models[k]);
  }
  if (writer_ != nullptr) writer_->commit();
  if (saved_ == nullptr) return;
  run_.tell(Severity::note, fmt::format("{} of the series went on from '{}', taking in only the "
                                        "periods after those of their models",
                                        std::ranges::count(is_delivered_, true), saved_->name));
  const auto tell = [&](Severity severity, const std::vector<std::string>& names,
                        std::string_view what) {
    constexpr std::size_t most_named = 5;
    if (names.empty()) return;
    run_.tell(severity,
              fmt::format("{} series {}: {}{}", names.size(), what,
                          join(std::span(names).first(std::min(names.size(), most_named)), ", "),
                          names.size() > most_named ? ", ..." : ""));
  };
  tell(Severity::note, new_, "had no model yet, and got a new fit");
  tell(Severity::warning, vanished_, "had a model but no rows, and got no forecast");
  tell(Severity::warning, interrupted_,
       "had no rows for the periods right after their models' last, which are taken as missing");
  if (saved_->can_refit) {
    tell(Severity::note, revised_,
         "got more for a period that their models had taken in, and so a new fit");
    tell(Severity::note, outgrown_, "outgrew a fit to a short history, and got a new one");
  } else {
    tell(Severity::warning, revised_,
         "now have other values for periods that their models took in; only a new fit uses those");
    tell(Severity::note, outgrown_,
         "were fitted to so short a history that a new fit would do better");
  }
  // Python shows no notes unless it is asked to.
  tell(saved_->can_refit && writer_ != nullptr ? Severity::warning : Severity::note, stale_,
       "strayed so far from their models that a new fit would do better");
}

}  // namespace forecastle::frontends
