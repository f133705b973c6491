#include "tables/periods/repeated_rows.hpp"

#include <algorithm>
#include <cmath>

#include "base/schedule.hpp"

namespace forecastle::tables {
namespace {

double aggregated(Aggregation how, double earlier, double value, double count) {
  if (std::isunordered(earlier, value)) return base::not_available;
  if (how == Aggregation::min) return std::min(earlier, value);
  if (how == Aggregation::max) return std::max(earlier, value);
  const double result =
      how == Aggregation::sum ? earlier + value : earlier + ((value - earlier) / count);
  return std::isnan(result) ? base::not_available : result;
}

}  // namespace

std::optional<double> RepeatedRows::merge(double earlier, double value, double count,
                                          std::optional<base::Time> clock_time) {
  if (aggregation_) return aggregated(*aggregation_, earlier, value, count);
  if (count > 2 || !clock_time || !base::is_clock_change(*clock_time, true)) return std::nullopt;
  if (!first_repeated_hour_) first_repeated_hour_ = clock_time;
  return aggregated(Aggregation::mean, earlier, value, count);
}

std::optional<std::string> RepeatedRows::note() const {
  if (!first_repeated_hour_) return std::nullopt;
  return fmt::format(
      "{} occurs twice, because summer time ends then; a repeated hour gets the mean of its two "
      "rows",
      base::format_time(*first_repeated_hour_, base::iso_format(base::TimeUnit::minute)));
}

base::Fault repeated_row_fault(const ColumnReader& file, std::string_view subject,
                               std::size_t earlier_row, std::size_t row, std::size_t column) {
  return base::Fault({}, "{} is given twice, on lines {} and {}", subject,
                     file.line_of(earlier_row), file.line_of(row))
      .at(file.place_of(row, column));
}

}  // namespace forecastle::tables
