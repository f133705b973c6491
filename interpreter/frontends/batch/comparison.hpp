// The command `compare`: compares an earlier forecast with the actual values.
#pragma once

#include "base/console.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::frontends {

/// `forecasts` is a table that `forecast` wrote. Throws a Fault for bad data, or if the two tables
/// have no period in common.
void compare_forecasts(std::unique_ptr<tables::RowSource> forecasts,
                       std::unique_ptr<tables::RowSource> actuals, tables::SeriesLayout layout,
                       tables::TableWriter& output, base::Console& console);

}  // namespace forecastle::frontends
