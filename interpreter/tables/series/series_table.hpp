// A table as separate series, each with a value for every period from its first row to its last.
// Periods after the last value of the whole table are the future, and belong to no history.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tables/columns/column_reader.hpp"
#include "tables/periods/gaps.hpp"
#include "tables/periods/timeline.hpp"
#include "tables/series/driver_column.hpp"
#include "tables/series/series_columns.hpp"
#include "tables/series/sold_out_column.hpp"

namespace forecastle::tables {

/// A histogram of the distances, in ticks, between consecutive rows of a series.
using Distances = std::map<std::int64_t, std::size_t>;

/// Facts about a table that is read in parts. With them, each part gets the same frequency and the
/// same last period as if the table were read at once.
struct WholeTable {
  std::vector<std::string> times;  ///< the distinct time labels
  Distances distances;
  std::optional<std::int64_t> last_tick;
};

struct SeriesLayout {
  TableOptions table;
  ColumnChoice columns;
  /// If set, the rows are transactions, which are aggregated into periods of this unit.
  std::optional<base::TimeUnit> period;
  /// The value of a period without a row. By default it is 0 for summed transactions, and missing
  /// otherwise.
  std::optional<double> absent;
  std::optional<WholeTable> whole;  ///< set if the rows are a part of a larger table
  /// Consecutive periods of an earlier run, as its timeline labelled them. They give the frequency
  /// when the new rows cover only one period.
  std::vector<std::string> known_periods;
  /// The keys of the earlier run's series. If `absent` has a value, such a series is kept even
  /// without new rows.
  std::vector<std::vector<std::string>> known_series;
};

class SeriesTable {
 public:
  /// Throws a Fault with its place in the file.
  SeriesTable(std::unique_ptr<RowSource> source, const SeriesLayout& layout);

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] const TableFile& file() const { return file_; }
  [[nodiscard]] const Timeline& timeline() const { return *timeline_; }
  [[nodiscard]] const Distances& distances() const { return distances_; }
  [[nodiscard]] std::vector<std::string> key_headings() const;
  [[nodiscard]] std::string time_heading() const;
  [[nodiscard]] const std::string& value_heading() const { return file_.heading(columns_.value); }
  [[nodiscard]] const std::optional<double>& absent() const { return absent_; }
  /// Notes for the user about periods that were left out or merged.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  /// The sum of all values in the histories.
  [[nodiscard]] double total() const;
  [[nodiscard]] const SeriesColumns& columns() const { return columns_; }
  [[nodiscard]] std::span<const DriverColumn> drivers() const { return drivers_; }
  /// The tick of the table's last value, or nothing if all values are missing.
  [[nodiscard]] const std::optional<std::int64_t>& last_value() const { return last_value_; }
  /// The tick of the table's last value, or of its last row if all values are missing.
  [[nodiscard]] std::int64_t last_tick() const { return last_tick_; }

  /// The headings of the keys, followed by those of the attributes. `column` below is a position in
  /// this list.
  [[nodiscard]] std::vector<std::string> label_headings() const;
  [[nodiscard]] const std::string& label(std::size_t series, std::size_t column) const;
  [[nodiscard]] Place place_of_label(std::size_t series, std::size_t column) const;
  /// The form in which labels are compared. Case is ignored, unless the source has exact keys.
  [[nodiscard]] std::string folded(const std::string& label) const;
  [[nodiscard]] std::vector<std::string> folded(std::vector<std::string> keys) const;

  [[nodiscard]] std::vector<std::string> keys(std::size_t series) const;
  /// A driver's values for the first `periods` periods of a series. A period without a row is NaN.
  [[nodiscard]] std::vector<double> driver_values(std::size_t series, std::size_t driver,
                                                  std::size_t periods) const;
  /// The number of periods from the series' first to the table's last, both included.
  [[nodiscard]] std::int64_t periods_to_the_end(std::size_t series) const;
  /// The calendar of the table's periods and of `ahead` more. Its last period has the number -1.
  [[nodiscard]] SeriesCalendar calendar(std::size_t ahead) const;
  /// Whether the series' rows stop before the table's last value.
  [[nodiscard]] bool ends_early(std::size_t series) const;
  /// The history of a series. A period with a 53rd week is scaled to its usual length.
  [[nodiscard]] std::vector<double> values(std::size_t series) const;
  /// Whether stock ran out in each period of the history. It is empty without such a column.
  [[nodiscard]] std::vector<bool> sold_out(std::size_t series) const;
  /// The estimated lost sales of each period in which only some of the summed rows were sold out,
  /// and NaN for the other periods. It is empty if the table has no such period.
  [[nodiscard]] std::vector<double> lost_sales(std::size_t series) const;
  /// The tick of a period that is counted from the series' first. The period may lie in the future.
  [[nodiscard]] std::int64_t tick(std::size_t series, std::size_t period) const;
  [[nodiscard]] std::size_t length(std::size_t series) const;
  /// The periods of the series' history that have no row.
  [[nodiscard]] Gaps gaps(std::size_t series) const;

 private:
  void read(const SeriesLayout& layout);

  // series_times.cpp
  void read_times(const SeriesLayout& layout);
  void read_stamps(std::span<const std::string> known_periods);
  void coarsen(std::vector<Stamp>& stamps, base::TimeUnit unit);
  void leave_out_unfinished(std::span<const Stamp> stamps, base::TimeUnit unit);

  // series_keys.cpp
  [[nodiscard]] bool counts_confirm_keys() const;
  void choose_keys();
  /// The option that would aggregate these transactions into periods, as the user would write it.
  [[nodiscard]] std::string summing_option() const;
  [[nodiscard]] std::string suggested_options() const;
  [[noreturn]] void refuse_repeat(std::size_t first, std::size_t second) const;

  bool add_known_series(std::span<const std::vector<std::string>> known);
  void group_rows();
  void order_rows();
  void merge_sold_out(std::span<const std::uint32_t> rows);
  void find_attribute_rows();
  void find_end(const SeriesLayout& layout);
  void find_step(const Distances& distances);
  [[nodiscard]] std::vector<std::string> keys_of_row(std::size_t row) const;
  [[nodiscard]] std::span<const std::uint32_t> rows(std::size_t series) const;
  /// Copies each of a series' cells in `column` to the period of its row.
  void copy_to_periods(std::size_t series, std::span<const double> column,
                       std::span<double> periods) const;
  [[nodiscard]] std::int64_t tick_of_row(std::size_t row) const;

  ColumnReader file_;
  SeriesColumns columns_;
  std::optional<base::TimeUnit> period_;
  std::optional<Aggregation> aggregation_;
  std::optional<double> absent_;
  std::vector<const LabelColumn*> keys_;
  std::vector<const LabelColumn*> attributes_;
  /// The row that has the label, for each attribute and series.
  std::vector<std::vector<std::uint32_t>> attribute_rows_;
  std::vector<DriverColumn> drivers_;
  std::optional<SoldOutColumn> sold_out_;
  const LabelColumn* times_ = nullptr;
  std::vector<double>* values_ = nullptr;

  std::optional<Timeline> timeline_;
  Distances distances_;
  std::vector<std::int64_t> ticks_;   ///< the tick of each distinct time label
  std::vector<std::uint32_t> order_;  ///< the rows, sorted by series and then by time
  /// Where each series starts in `order_`, followed by the end of the last.
  std::vector<std::uint32_t> starts_;
  std::optional<std::int64_t> last_value_;
  std::int64_t last_tick_ = 0;
  /// Whether every series extends to the table's last period, as in a hierarchy or in summed
  /// transactions.
  bool has_common_end_ = false;
  std::vector<std::string> notes_;
  std::pair<base::Time, base::Time> span_;  ///< the first and the last date
  bool are_transactions_ = false;
  /// Whether the table continues an earlier run, and so may hold only the latest rows.
  bool continues_earlier_run_ = false;
  bool has_ambiguous_keys_ = false;
  /// Whether the rows of a period may be successive sales from one stock. The last of them then
  /// tells nothing about the sales that were lost after it.
  bool has_rows_within_days_ = false;
};

}  // namespace forecastle::tables
