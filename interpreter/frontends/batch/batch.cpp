#include "frontends/batch/batch.hpp"

#include "base/text.hpp"
#include "frontends/batch/batch_backtests.hpp"
#include "frontends/batch/batch_explanation.hpp"
#include "frontends/batch/batch_forecasts.hpp"

namespace forecastle::frontends {
namespace {

bool estimate_effects(SeriesRun& run, tables::TableWriter& output, const BatchOptions& options) {
  const TableForecast forecast(run.table().set(), 0);
  return run.write(result_headings(options), run.table().set().series,
                   [&](std::size_t node, const TableSeries& /*series*/) -> SeriesRun::Delivery {
                     return [&, found = forecast.fit(node).explanation] {
                       add_effect_rows(run, found, output);
                     };
                   });
}

}  // namespace

std::vector<std::string> result_headings(const BatchOptions& options) {
  if (options.task == BatchOptions::Task::effects)
    return {effect_headings.begin(), effect_headings.end()};
  return options.task == BatchOptions::Task::backtest ? backtest_headings(options)
                                                      : forecast_headings(options);
}

bool run_batch(BatchInput input, tables::TableWriter& output, const BatchOptions& options,
               base::Console& console) {
  options.check();
  const BatchTable table(std::move(input), options);
  SeriesRun run(table, output, options, console);
  try {
    if (options.task == BatchOptions::Task::effects) return estimate_effects(run, output, options);
    return options.task == BatchOptions::Task::backtest ? backtest_all(run, options)
                                                        : forecast_all(run, options);
  } catch (const ArgumentError& error) {
    // The error comes from a stage that covers the whole table, so no series can be forecast.
    const std::string where =
        error.series ? " for " + base::cite(base::join(table.rows().keys(*error.series), ", "))
                     : "";
    throw base::Fault({}, "the table cannot be forecast{}: {}", where,
                      message_for(error, options.layout.table.caller))
        .at({.file = table.rows().file().source().traits.name});
  }
}

}  // namespace forecastle::frontends
