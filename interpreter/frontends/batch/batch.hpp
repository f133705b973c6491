// Forecasts or backtests every series of a table. The commands `forecast` and `backtest`, and
// Python's functions on frames, all run through here.
#pragma once

#include <vector>

#include "base/console.hpp"
#include "frontends/batch/batch_options.hpp"

namespace forecastle::frontends {

/// The headings of the result's columns after the keys and the times. It does not cover `explain`,
/// whose columns depend on the table.
[[nodiscard]] std::vector<std::string> result_headings(const BatchOptions& options);

struct BatchInput {
  std::unique_ptr<tables::RowSource> data;
  // The drivers' future and the events are optional, and may be null.
  std::unique_ptr<tables::RowSource> future;
  std::unique_ptr<tables::RowSource> events;
};

/// Returns whether any series succeeded; if none did, nothing is written. Throws Fault for the
/// data, and UsageError for the options.
bool run_batch(BatchInput input, tables::TableWriter& output, const BatchOptions& options,
               base::Console& console);

}  // namespace forecastle::frontends
