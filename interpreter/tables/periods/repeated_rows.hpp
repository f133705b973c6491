// What happens when several rows of a table have the same keys and the same period.
#pragma once

#include <optional>
#include <string>

#include "base/period.hpp"
#include "tables/columns/column_reader.hpp"

namespace forecastle::tables {

/// Merges the rows of a period into one value. With an aggregation, any number of rows may share a
/// period. Without one, the only repeat allowed is the hour that a local clock shows twice when
/// summer time ends. That hour gets the mean of its two rows, so that it still stands for one hour.
class RepeatedRows {
 public:
  explicit RepeatedRows(std::optional<Aggregation> aggregation) : aggregation_(aggregation) {}

  /// Merges `value`, from the `count`th row of a period, with the result of the earlier rows. A
  /// missing value makes the result missing. `clock_time` is the start of the period, if periods
  /// are shorter than a day. Returns nothing if the period may not have this further row.
  [[nodiscard]] std::optional<double> merge(double earlier, double value, double count,
                                            std::optional<base::Time> clock_time);

  /// A note for the user, if an hour was merged because summer time ended.
  [[nodiscard]] std::optional<std::string> note() const;

 private:
  std::optional<Aggregation> aggregation_;
  std::optional<base::Time> first_repeated_hour_;
};

/// The error for a row that repeats an earlier one. `subject` names their keys and period, and the
/// error points at `column` of the later row. The caller adds the remedy as a hint.
[[nodiscard]] base::Fault repeated_row_fault(const ColumnReader& file, std::string_view subject,
                                             std::size_t earlier_row, std::size_t row,
                                             std::size_t column);

}  // namespace forecastle::tables
