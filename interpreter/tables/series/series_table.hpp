// A table as separate series, each with a value for every period from its first row to its last.
// Periods after the last value of the whole table are the future, and in no history.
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

namespace forecastle::tables {

/// How often two neighbours in a series lie each number of ticks apart.
using Distances = std::map<std::int64_t, std::size_t>;

/// What some of a table's series must know of all the others, to be read as they would be among
/// them.
struct WholeTable {
  std::vector<std::string> times;  ///< each distinct one
  Distances distances;
  std::optional<std::int64_t> last_tick;
};

struct SeriesLayout {
  TableOptions table;
  ColumnChoice columns;
  /// The rows are transactions, to be taken together by this unit.
  std::optional<TimeUnit> period;
  /// The value of a period without a row. Unless given it is 0 for summed transactions, and else
  /// missing.
  std::optional<double> absent;
  std::optional<WholeTable> whole;  ///< where the rows are a part of a larger table
  /// Successive periods from an earlier run, as its timeline wrote them. They show the frequency
  /// where the rows are only one month's.
  std::vector<std::string> known_periods;
  /// The keys of its series. Where `absent` has a value, one without rows is still a series.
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
  /// Of periods that were left out or merged.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  /// Of all values that are in a history.
  [[nodiscard]] double total() const;
  [[nodiscard]] const SeriesColumns& columns() const { return columns_; }
  [[nodiscard]] std::span<const DriverColumn> drivers() const { return drivers_; }
  /// Of the table's last value, or nothing if it has none.
  [[nodiscard]] const std::optional<std::int64_t>& last_value() const { return last_value_; }
  /// The same, or else that of the last row.
  [[nodiscard]] std::int64_t last_tick() const { return last_tick_; }

  /// Of the keys, and then of the attributes.
  [[nodiscard]] std::vector<std::string> label_headings() const;
  [[nodiscard]] const std::string& label(std::size_t series, std::size_t column) const;
  [[nodiscard]] Place place_of_label(std::size_t series, std::size_t column) const;
  /// Labels that give the same text here are the same.
  [[nodiscard]] std::string folded(const std::string& label) const;
  [[nodiscard]] std::vector<std::string> folded(std::vector<std::string> keys) const;

  [[nodiscard]] std::vector<std::string> keys(std::size_t series) const;
  /// For so many periods from the series' first; NaN where there is no row.
  [[nodiscard]] std::vector<double> driver_values(std::size_t series, std::size_t driver,
                                                  std::size_t periods) const;
  /// From its first period, up to and with the table's last.
  [[nodiscard]] std::int64_t periods_to_the_end(std::size_t series) const;
  /// Whether its rows stop before the table's last value.
  [[nodiscard]] bool ends_early(std::size_t series) const;
  /// A period with a 53rd week is scaled to its usual length.
  [[nodiscard]] std::vector<double> values(std::size_t series) const;
  /// Of a period that is counted from the series' first, and may lie beyond its last.
  [[nodiscard]] std::int64_t tick(std::size_t series, std::size_t period) const;
  [[nodiscard]] std::size_t length(std::size_t series) const;
  /// The number of periods without a row, and the first of them.
  [[nodiscard]] Gaps gaps(std::size_t series) const;

 private:
  void read(const SeriesLayout& layout);

  // series_times.cpp
  void read_times(const SeriesLayout& layout);
  void read_stamps(std::span<const std::string> known_periods);
  void coarsen(std::vector<Stamp>& stamps, TimeUnit unit);
  void leave_out_unfinished(std::span<const Stamp> stamps, TimeUnit unit);

  // series_doubts.cpp
  [[nodiscard]] bool has_plain_keys() const;
  void choose_keys();
  /// The options that would make series of transactions, as a user would write them.
  [[nodiscard]] std::string summing_option() const;
  [[nodiscard]] std::string advice() const;
  [[noreturn]] void refuse_repeat(std::size_t first, std::size_t second) const;

  bool add_known_series(std::span<const std::vector<std::string>> known);
  void group_rows();
  void order_rows();
  void settle_attributes();
  void find_end(const SeriesLayout& layout);
  void find_step(const Distances& distances);
  [[nodiscard]] std::vector<std::string> keys_of_row(std::size_t row) const;
  [[nodiscard]] std::span<const std::uint32_t> rows(std::size_t series) const;
  /// Puts a column's cells into the periods of their rows.
  void spread(std::size_t series, std::span<const double> column, std::span<double> periods) const;
  [[nodiscard]] std::int64_t tick_of_row(std::size_t row) const;

  ColumnReader file_;
  SeriesColumns columns_;
  std::optional<TimeUnit> period_;
  std::optional<Aggregation> aggregation_;
  std::optional<double> absent_;
  std::vector<const LabelColumn*> keys_;
  std::vector<const LabelColumn*> attributes_;
  std::vector<std::vector<std::uint32_t>> attribute_rows_;  ///< the row with each series' label
  std::vector<DriverColumn> drivers_;
  const LabelColumn* times_ = nullptr;
  std::vector<double>* values_ = nullptr;

  std::optional<Timeline> timeline_;
  Distances distances_;
  std::vector<std::int64_t> ticks_;    ///< of each distinct time
  std::vector<std::uint32_t> order_;   ///< the rows by series, and in each by time
  std::vector<std::uint32_t> starts_;  ///< of each series in that order, and then the end
  std::optional<std::int64_t> last_value_;
  std::int64_t last_tick_ = 0;
  bool has_common_end_ = false;  ///< as summed transactions have, and the series of a hierarchy
  std::vector<std::string> notes_;
  std::pair<Time, Time> span_;  ///< of the dates
  bool are_transactions_ = false;
  bool goes_on_ = false;  ///< from an earlier run, so the rows may be just the latest
  bool has_doubtful_keys_ = false;
};

}  // namespace forecastle::tables
