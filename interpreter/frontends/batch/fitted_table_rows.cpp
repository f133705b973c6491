// Extends a kept history with the rows of an update. The history is kept as rows and not as
// periods, because the transactions of an unfinished month must wait there for the rest.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "frontends/batch/fitted_table.hpp"
#include "tables/formats/memory.hpp"

namespace forecastle::frontends {
namespace {

/// Returns a number for each label, in the order of the dates that they stand for. Each label is
/// read as a series of one row, so that every format of dates is understood.
std::vector<std::int64_t> ticks_of(const std::vector<std::string>& labels,
                                   const tables::TableOptions& options) {
  std::vector<double> rows(labels.size());
  std::iota(rows.begin(), rows.end(), 0);
  const tables::SeriesTable table(
      tables::read_memory({{"row", rows}, {"time", {}, labels}, {"value", rows}}, "frame"),
      {.table = options, .columns = {.keys = {"row"}, .time = "time", .value = "value"}});
  std::vector<std::int64_t> ticks;
  for (std::size_t k = 0; k < table.size(); ++k) ticks.push_back(table.tick(k, 0));
  return ticks;
}

struct DatedRow {
  std::int64_t tick = 0;
  double value = 0;
  std::uint32_t number = 0;
  bool is_old = false;

  [[nodiscard]] bool has_value() const { return !std::isnan(value); }
  [[nodiscard]] bool is_old_value() const { return is_old && has_value(); }
};

/// Calls `visit` with each run of consecutive items that are equal to the run's first.
template <class Item, class Equal, class Visit>
void for_each_run(std::span<Item> items, const Equal& equal, const Visit& visit) {
  for (std::size_t first = 0, end = 0; first < items.size(); first = end) {
    while (end < items.size() && equal(items[first], items[end])) ++end;
    visit(items.subspan(first, end - first));
  }
}

class RowSelector {
 public:
  /// `rows` are all the rows of one series, sorted by date.
  void add_series(std::span<const DatedRow> rows) {
    DatedRow last{.tick = INT64_MIN};
    for (const DatedRow& row : rows) last = row.is_old_value() ? row : last;
    old_end_ = std::max(old_end_, last.tick);
    const std::size_t earlier_count = found_.new_count;
    for_each_run(
        rows, [](const DatedRow& a, const DatedRow& b) { return a.tick == b.tick; },
        [&](std::span<const DatedRow> of_date) {
          of_date[0].tick > last.tick ? add_later_date(of_date) : add_known_date(of_date);
        });
    if (found_.new_count == earlier_count) unchanged_.push_back(last);
  }

  RowSelection finish() {
    for (const DatedRow& last : unchanged_) {
      if (new_end_ > old_end_ && last.tick == old_end_) found_.left_behind.push_back(last.number);
    }
    found_.has_future_rows = latest_new_row_ > std::max(old_end_, new_end_);
    for (auto* numbers : {&found_.kept, &found_.revised, &found_.left_behind})
      std::ranges::sort(*numbers);
    return std::move(found_);
  }

 private:
  /// After a series' last value, old rows hold only planned drivers, so new rows replace them.
  void add_later_date(std::span<const DatedRow> rows) {
    const bool has_new_rows = !std::ranges::all_of(rows, &DatedRow::is_old);
    for (const DatedRow& row : rows) {
      if (!row.is_old || !has_new_rows) found_.kept.push_back(row.number);
      if (row.is_old) continue;
      ++found_.new_count;
      latest_new_row_ = std::max(latest_new_row_, row.tick);
      if (row.has_value()) new_end_ = std::max(new_end_, row.tick);
    }
  }

  /// Up to a series' last value, only old rows are kept. Several transactions may share a date, so
  /// a revision is found by comparing sums.
  void add_known_date(std::span<const DatedRow> rows) {
    constexpr double tolerance = 1e-9;
    double then = 0;
    double now = 0;
    for (const DatedRow& row : rows) {
      if (row.is_old) found_.kept.push_back(row.number);
      if (row.has_value()) (row.is_old ? then : now) += row.value;
    }
    if (std::ranges::any_of(rows, &DatedRow::is_old_value) &&
        (then == now || (std::isfinite(now) && std::abs(then - now) <= tolerance * std::abs(now))))
      return;
    for (const DatedRow& row : rows) {
      if (!row.is_old && row.has_value()) found_.revised.push_back(row.number);
    }
  }

  RowSelection found_;
  std::vector<DatedRow> unchanged_;          ///< The last value of each series without a new row.
  std::int64_t old_end_ = INT64_MIN;         ///< The date of the history's last value.
  std::int64_t new_end_ = INT64_MIN;         ///< The date of the last new value.
  std::int64_t latest_new_row_ = INT64_MIN;  ///< The date of the last new row, even an empty one.
};

}  // namespace

RowSelection FittedTable::select_rows(std::span<const Column> keys, const Column& times,
                                      std::span<const double> values, std::size_t old_count,
                                      const tables::TableOptions& options) {
  const std::vector<std::int64_t> ticks = ticks_of(times.labels, options);
  std::vector<DatedRow> rows;
  rows.reserve(values.size());
  for (std::uint32_t k = 0; k < values.size(); ++k)
    rows.push_back({ticks[times.codes[k]], values[k], k, k < old_count});
  const auto compare_keys = [&](const DatedRow& a, const DatedRow& b) {
    for (const Column& key : keys) {
      if (key.codes[a.number] != key.codes[b.number])
        return key.codes[a.number] <=> key.codes[b.number];
    }
    return std::strong_ordering::equal;
  };
  std::ranges::stable_sort(rows, [&](const DatedRow& a, const DatedRow& b) {
    const std::strong_ordering order = compare_keys(a, b);
    return std::is_eq(order) ? a.tick < b.tick : std::is_lt(order);
  });
  RowSelector selector;
  for_each_run(
      std::span<const DatedRow>(rows),
      [&](const DatedRow& a, const DatedRow& b) { return std::is_eq(compare_keys(a, b)); },
      [&](std::span<const DatedRow> series) { selector.add_series(series); });
  return selector.finish();
}

}  // namespace forecastle::frontends
