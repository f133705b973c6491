// Backtests each series of a table, and writes its scores, or its forecasts from each origin.
#pragma once

#include "frontends/batch/series_run.hpp"

namespace forecastle::frontends {

/// The headings that follow the keys or, with --by-cutoff, the keys, the time and the cutoff.
[[nodiscard]] std::vector<std::string> backtest_headings(const BatchOptions& options);

/// Returns whether any series succeeded.
bool backtest_all(SeriesRun& run, const BatchOptions& options);

}  // namespace forecastle::frontends
