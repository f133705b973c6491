// A long table file as separate series, each with a value for every period from its first row to
// its last.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "data/columns.hpp"
#include "data/series_columns.hpp"
#include "data/timeline.hpp"

namespace forecastle {

class SeriesTable {
 public:
  /// Throws a Fault with its place in the file.
  SeriesTable(const std::filesystem::path& path, const ColumnChoice& choice);

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] const Timeline& timeline() const { return *timeline_; }
  [[nodiscard]] std::vector<std::string> key_headings() const;
  [[nodiscard]] std::string time_heading() const {
    return columns_.time ? file_.header()[*columns_.time] : "ds";
  }
  [[nodiscard]] const std::string& value_heading() const { return file_.header()[columns_.value]; }

  [[nodiscard]] std::vector<std::string> keys(std::size_t series) const;
  /// A period without a row gets `absent`.
  [[nodiscard]] std::vector<double> values(std::size_t series, double absent) const;
  /// Of a period that is counted from the series' first, and may lie beyond its last.
  [[nodiscard]] std::int64_t tick(std::size_t series, std::size_t period) const;
  [[nodiscard]] std::size_t length(std::size_t series) const;
  /// The number of periods without a row, and the first of them.
  [[nodiscard]] std::pair<std::size_t, std::size_t> gaps(std::size_t series) const;

 private:
  void read_times();
  void group_rows();
  void order_rows(std::size_t series);
  void require_regular_times() const;
  [[nodiscard]] std::span<const std::uint32_t> rows(std::size_t series) const;
  [[nodiscard]] std::int64_t tick_of_row(std::size_t row) const;

  SeriesColumns columns_;
  Columns file_;
  std::vector<const LabelColumn*> keys_;
  const LabelColumn* times_ = nullptr;
  const std::vector<double>* values_ = nullptr;

  std::optional<Timeline> timeline_;
  std::vector<std::int64_t> ticks_;    ///< of each distinct time
  std::vector<std::uint32_t> order_;   ///< the rows by series, and in each by time
  std::vector<std::uint32_t> starts_;  ///< of each series in that order, and then the end
};

}  // namespace forecastle
