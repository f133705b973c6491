// The commands `forecast` and `backtest`: every series of a table, with no model to write.
#pragma once

#include <vector>

#include "base/console.hpp"
#include "frontends/batch/batch_options.hpp"

namespace forecastle::frontends {

/// Of the result's columns after the keys and the times. Those of `explain` depend on the table.
[[nodiscard]] std::vector<std::string> result_headings(const BatchOptions& options);

struct BatchInput {
  std::unique_ptr<tables::RowSource> data;
  // Each may be null.
  std::unique_ptr<tables::RowSource> future;
  std::unique_ptr<tables::RowSource> events;
};

/// Returns whether any series succeeded; if none did, nothing is written. Throws Fault for the
/// data, and UsageError for the options.
bool run_batch(BatchInput input, tables::TableWriter& output, const BatchOptions& options,
               base::Console& console);

}  // namespace forecastle::frontends
