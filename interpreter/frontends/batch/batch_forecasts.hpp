// Fits each series of a table, and writes its forecasts, their total, or its fit.
#pragma once

#include "frontends/batch/series_run.hpp"

namespace forecastle::frontends {

/// The headings that follow the keys and the time.
[[nodiscard]] std::vector<std::string> forecast_headings(const BatchOptions& options);

/// Returns whether any series succeeded.
bool forecast_all(SeriesRun& run, const BatchOptions& options);

}  // namespace forecastle::frontends
