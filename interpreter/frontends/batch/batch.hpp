// The commands `forecast` and `backtest`: every series of a table, with no model to write.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "base/console.hpp"
#include "forecastle/forecast.hpp"
#include "report/report.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::frontends {

struct BatchOptions {
  enum class Task : bool { forecast, backtest };

  Task task = Task::forecast;
  SeriesLayout layout;
  std::size_t horizon = 1;
  std::optional<std::size_t> season;  ///< the frequency's usual one unless given
  ForecastOptions method;
  std::vector<double> levels{95};
  std::size_t windows = 3;
  Report* report = nullptr;  ///< gets every series, unless it is null
};

/// Returns whether any series succeeded; if none did, nothing is written. Throws Fault for the
/// data, and UsageError for the options.
bool run_batch(std::unique_ptr<RowSource> data, TableWriter& output, const BatchOptions& options,
               Console& console);
/// The same between files. Without an output file, the console gets CSV.
bool run_batch(const std::filesystem::path& data, const std::filesystem::path& output,
               const BatchOptions& options, Console& console);

}  // namespace forecastle::frontends
