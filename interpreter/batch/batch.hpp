// The commands `forecast` and `backtest`: every series of a file, with no model to write.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "base/console.hpp"
#include "data/series_columns.hpp"
#include "forecastle/forecast.hpp"

namespace forecastle {

struct BatchOptions {
  std::filesystem::path data;
  std::filesystem::path output;  ///< empty for the console
  ColumnChoice columns;
  std::optional<double> absent;  ///< the value of a period without a row; missing unless given
  std::size_t horizon = 1;
  std::optional<std::size_t> season;  ///< the frequency's usual one unless given
  ForecastOptions method;
  std::vector<double> levels{95};
  std::size_t windows = 3;
};

/// Each returns whether any series succeeded. Throws Fault for the file, and UsageError for the
/// options.
bool forecast_file(const BatchOptions& options, Console& console);
bool backtest_file(const BatchOptions& options, Console& console);

}  // namespace forecastle
