#include "batch/series_run.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "data/csv_writer.hpp"

namespace forecastle {
namespace {

std::string leading_cells(std::span<const std::string> texts) {
  std::string cells;
  for (const std::string& text : texts) cells += csv_text(text) + ",";
  return cells;
}

}  // namespace

SeriesRun::SeriesRun(const BatchOptions& options, Console& console)
    : options_(options),
      console_(console),
      table_(options.data, options.columns),
      method_(options.method) {
  std::error_code absent;
  if (std::filesystem::equivalent(options.data, options.output, absent))
    throw UsageError("--output names the data file, whose history would be lost");
  method_.season_length = options.season.value_or(table_.timeline().usual_season());
  try {
    method_.check();
  } catch (const ArgumentError& error) {
    throw UsageError(error.argument == "periodLength" ? "this model needs a --season of 2 or more"
                                                      : error.what());
  }
  describe_file();
}

void SeriesRun::tell(Severity severity, std::string message, std::string hint) const {
  console_.diagnose(
      {severity, {.file = options_.data.string()}, std::move(message), std::move(hint)});
}

std::string SeriesRun::name_of(std::size_t series) const {
  const std::vector<std::string> keys = table_.keys(series);
  return cite(keys.empty() ? table_.value_heading() : join(keys, ", "));
}

void SeriesRun::describe_file() const {
  const std::string season = method_.season_length > 1
                                 ? fmt::format("a season of {}", method_.season_length)
                                 : "no season";
  tell(Severity::note,
       fmt::format("{} series of {} in {}, with {}{}", table_.size(), cite(table_.value_heading()),
                   table_.timeline().describe(), season,
                   options_.season || method_.season_length > 1 ? "" : "; --season gives one"));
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
  if (gaps > 0 && !options_.absent) {
    tell(Severity::warning,
         fmt::format("there is no row for {}, such as {}; each is taken as missing",
                     counted(gaps, "period", "periods"), example),
         "if no row means 0, add --absent 0");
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
        period ? " at " + table_.timeline().label(table_.tick(series, *period)) : "";
    return Result{fmt::format("{} is left out{}: {}", name_of(series), when, reason), true};
  };
  try {
    return {work(series, table_.values(series, options_.absent.value_or(not_available)),
                 leading_cells(table_.keys(series)))};
  } catch (const SeriesError& error) {
    return failure(error.what(), error.period);
  } catch (const ArgumentError& error) {
    return failure(error.argument == "dataValues" ? "a value is infinite" : error.what(),
                   error.position);
  }
}

bool SeriesRun::write(const std::vector<std::string>& headings, const Work& work) const {
  constexpr std::size_t group = 16;
  std::optional<OutputFile> file;
  if (!options_.output.empty()) file.emplace(options_.output);
  const auto emit = [&](std::string_view text) {
    file ? file->write(text) : console_.output(text);
  };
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
      if (result.has_failed) {
        tell(Severity::warning, result.text);
        continue;
      }
      if (succeeded++ == 0) emit(leading_cells(table_.key_headings()) + join(headings, ",") + "\n");
      emit(result.text);
    }
    console_.progress(done += results.size(), table_.size());
  };
  tbb::parallel_pipeline(
      4 * static_cast<std::size_t>(tbb::info::default_concurrency()),
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, take) &
          tbb::make_filter<std::size_t, std::vector<Result>>(tbb::filter_mode::parallel, compute) &
          tbb::make_filter<std::vector<Result>, void>(tbb::filter_mode::serial_in_order, deliver));
  if (succeeded == 0) tell(Severity::error, "no series succeeded");
  if (succeeded > 0 && file) file->commit();
  return succeeded > 0;
}

}  // namespace forecastle
