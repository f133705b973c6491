// Recognises the business calendar behind dates that are not evenly spaced. Each function takes
// distinct times in ascending order.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "base/schedule.hpp"

namespace forecastle::tables {

/// A rule that gives one day in each month. Months count from January 1970.
using MonthlyDay = std::function<base::Time(std::int64_t month)>;

/// Finds a rule such as the last working day or the second Tuesday. Holidays may have moved up to
/// `most_moved` of the dates, by at most four days. The result is empty if no rule fits.
[[nodiscard]] MonthlyDay find_monthly_day(std::span<const base::Time> times,
                                          std::size_t most_moved);

// Each of these returns null unless all the times lie on the schedule and fill most of its periods.
[[nodiscard]] std::shared_ptr<const base::FiscalYear> find_fiscal_year(
    std::span<const base::Time> times);
[[nodiscard]] std::shared_ptr<const base::Schedule> find_half_months(
    std::span<const base::Time> times);
[[nodiscard]] std::shared_ptr<const base::Schedule> find_opening_times(
    std::span<const base::Time> times);

}  // namespace forecastle::tables
