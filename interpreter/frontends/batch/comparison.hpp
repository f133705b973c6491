// The command `compare`: an earlier forecast beside what happened.
#pragma once

#include "base/console.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::frontends {

/// `forecasts` is a table that `forecast` wrote. Throws a Fault, also where no period is in both.
void compare_forecasts(std::unique_ptr<tables::RowSource> forecasts,
                       std::unique_ptr<tables::RowSource> actuals, tables::SeriesLayout layout,
                       tables::TableWriter& output, base::Console& console);

}  // namespace forecastle::frontends
