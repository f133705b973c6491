#include "frontends/batch/series_run.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle::frontends {

SeriesRun::SeriesRun(std::unique_ptr<RowSource> data, TableWriter& output,
                     const BatchOptions& options, Console& console)
    : options_(options),
      console_(console),
      output_(output),
      table_(std::move(data), options.layout),
      method_(options.method) {
  if (!options.given.contains("season") && method_.method == Method::automatic) {
    method_.seasons = table_.timeline().implied_seasons();
  } else if (!options.given.contains("season")) {
    method_.season_length = table_.timeline().usual_season();
  }
  try {
    method_.check();
  } catch (const ArgumentError& error) {
    throw UsageError(message_for(error, options.layout.table.caller));
  }
  describe_table();
  if (options.report != nullptr) start_report(*options.report);
}

void SeriesRun::start_report(Report& report) {
  section_ = &report.sections.emplace_back();
  section_->is_backtest = options_.task == BatchOptions::Task::backtest;
  if (table_.key_headings().size() > 1) section_->keys = join(table_.key_headings(), ", ");
  section_->title = table_.value_heading();
  section_->about = fmt::format("In {}, by the method {}", table_.timeline().describe(),
                                method_names.at(static_cast<std::size_t>(method_.method)));
  const std::string horizon = counted(options_.horizon, "period", "periods");
  report.about = section_->is_backtest
                     ? fmt::format("A backtest over {} of {}",
                                   counted(options_.windows, "window", "windows"), horizon)
                     : fmt::format("Forecasts for the next {}", horizon);
}

void SeriesRun::report(std::size_t series, SeriesRow row, const std::function<Curve()>& draw) {
  row.name = keys_.empty() ? table_.value_heading() : join(keys_, ", ");
  section_->add(std::move(row), draw, [&](std::size_t period) {
    return table_.timeline().label(table_.tick(series, period));
  });
}

void SeriesRun::tell(Severity severity, std::string message, std::string hint) const {
  console_.diagnose({severity,
                     {.file = table_.file().source().traits.name},
                     std::move(message),
                     std::move(hint)});
}

std::string SeriesRun::name_of(std::size_t series) const {
  const std::vector<std::string> keys = table_.keys(series);
  return cite(keys.empty() ? table_.value_heading() : join(keys, ", "));
}

std::string SeriesRun::describe_seasons() const {
  std::vector<std::string> lengths;
  for (const double length : method_.season_lengths()) lengths.push_back(season_text(length));
  if (lengths.empty() && options_.given.contains("season")) return "with no season";
  if (lengths.empty())
    return fmt::format("with no season; {} gives one",
                       option_name("season", options_.layout.table.caller));
  if (method_.method != Method::automatic)
    return fmt::format("with a season of {}", method_.whole_season());
  if (lengths.size() == 1) return "which may have a season of " + lengths[0];
  return fmt::format("which may have seasons of {} and {}",
                     join(std::span(lengths).first(lengths.size() - 1), ", "), lengths.back());
}

void SeriesRun::describe_table() const {
  if (const std::optional<Diagnostic> note = table_.file().note()) console_.diagnose(*note);
  tell(Severity::note,
       fmt::format("{} series of {} in {}, {}", table_.size(), cite(table_.value_heading()),
                   table_.timeline().describe(), describe_seasons()));
  std::size_t gaps = 0;
  std::string example;
  std::int64_t earliest_end = INT64_MAX;
  std::int64_t latest_end = INT64_MIN;
  for (std::size_t series = 0; series < table_.size(); ++series) {
    const auto [count, first] = table_.gaps(series);
    if (gaps == 0 && count > 0)
      example = fmt::format("{} of {}", table_.timeline().label(table_.tick(series, first)),
                            name_of(series));
    gaps += count;
    const std::int64_t end = table_.tick(series, table_.length(series) - 1);
    earliest_end = std::min(earliest_end, end);
    latest_end = std::max(latest_end, end);
  }
  if (gaps > 0 && !table_.absent()) {
    tell(Severity::warning,
         fmt::format("there is no row for {}, such as {}; each is taken as missing",
                     counted(gaps, "period", "periods"), example),
         options_.layout.table.caller == Caller::python ? "if no row means 0, add absent=0"
                                                        : "if no row means 0, add --absent 0");
  }
  if (!table_.early_end().empty()) {
    tell(Severity::warning,
         fmt::format("the rows stop at {}, so the last period may be incomplete",
                     table_.early_end()),
         "if it is, leave its rows out");
  }
  if (earliest_end < latest_end) {
    tell(Severity::note,
         fmt::format(
             "the series end at different dates, from {} to {}; each goes on from its own last row",
             table_.timeline().label(earliest_end), table_.timeline().label(latest_end)));
  }
}

SeriesRun::Result SeriesRun::attempt(std::size_t series, const Work& work) const {
  const auto failure = [&](const char* reason, std::optional<std::size_t> period) {
    const std::string when =
        period ? fmt::format(" (at {})", table_.timeline().label(table_.tick(series, *period)))
               : "";
    return Result{.failure = reason + when};
  };
  try {
    return {work(series, table_.values(series))};
  } catch (const SeriesError& error) {
    return failure(error.what(), error.period);
  } catch (const ArgumentError& error) {
    return failure(error.argument == "dataValues" ? "a value is infinite" : error.what(),
                   error.position);
  }
}

void SeriesRun::add_row(std::span<const Cell> cells, TableWriter& table) {
  row_.clear();
  for (const std::string& key : keys_) row_.push_back({.text = key});
  row_.insert(row_.end(), cells.begin(), cells.end());
  table.add(row_);
}

Cell SeriesRun::period_cell(std::size_t series, std::size_t period) {
  const std::int64_t tick = table_.tick(series, period);
  if (!table_.timeline().has_dates()) return Cell::of(static_cast<double>(tick));
  const auto [label, is_new] = period_labels_.try_emplace(tick);
  if (is_new) label->second = table_.timeline().label(tick);
  return {Cell::Kind::date, label->second};
}

bool SeriesRun::write(std::vector<std::string> headings, const Work& work) {
  constexpr std::size_t group = 16;
  const std::vector<std::string> key_headings = table_.key_headings();
  headings.insert(headings.begin(), key_headings.begin(), key_headings.end());
  std::size_t next = 0;
  std::size_t done = 0;
  std::size_t succeeded = 0;

  const auto take = [&](tbb::flow_control& control) {
    if (next >= table_.size()) control.stop();
    return std::exchange(next, next + group);
  };
  const auto compute = [&](std::size_t first) {
    std::vector<Result> results;
    for (std::size_t series = first; series < std::min(first + group, table_.size()); ++series)
      results.push_back(attempt(series, work));
    return results;
  };
  const auto deliver = [&](const std::vector<Result>& results) {
    for (const Result& result : results) {
      const std::size_t series = done++;
      keys_ = table_.keys(series);
      if (!result.delivery) {
        tell(Severity::warning, fmt::format("{} is left out: {}", name_of(series), result.failure));
        if (has_report())
          report(series, {.method = result.failure, .has_failed = true},
                 [&] { return Curve{table_.values(series)}; });
        continue;
      }
      if (succeeded++ == 0) output_.start(headings);
      result.delivery();
    }
    console_.progress(done, table_.size());
  };
  tbb::parallel_pipeline(
      4 * static_cast<std::size_t>(tbb::info::default_concurrency()),
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, take) &
          tbb::make_filter<std::size_t, std::vector<Result>>(tbb::filter_mode::parallel, compute) &
          tbb::make_filter<std::vector<Result>, void>(tbb::filter_mode::serial_in_order, deliver));
  if (succeeded == 0) tell(Severity::error, "no series succeeded");
  if (succeeded > 0) output_.commit();
  return succeeded > 0;
}

}  // namespace forecastle::frontends
