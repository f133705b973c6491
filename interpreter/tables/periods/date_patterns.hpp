// Finds the company's calendar behind dates that lie no even step apart. Each function takes
// distinct times, in rising order.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "base/schedule.hpp"

namespace forecastle::tables {

/// Of a month, which counts from January 1970.
using MonthlyDay = std::function<Time(std::int64_t month)>;

/// Such as the last working day or the second Tuesday. Holidays may have moved so many of the
/// dates by a few days. Empty where no rule fits.
[[nodiscard]] MonthlyDay find_monthly_day(std::span<const Time> times, std::size_t most_moved);

// Each gives null unless all the times lie on the schedule, and fill most of it.
[[nodiscard]] std::shared_ptr<const FiscalYear> find_fiscal_year(std::span<const Time> times);
[[nodiscard]] std::shared_ptr<const Schedule> find_half_months(std::span<const Time> times);
[[nodiscard]] std::shared_ptr<const Schedule> find_opening_times(std::span<const Time> times);

}  // namespace forecastle::tables
