#include "tables/series/series_table.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include <set>
#include "base/limits.hpp"
#include "base/text.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/periods/repeated_rows.hpp"

namespace forecastle::tables {

SeriesTable::SeriesTable(std::unique_ptr<RowSource> source, const SeriesLayout& layout)
    : file_(std::move(source), layout.table),
      columns_(find_series_columns(file_, layout.columns)),
      period_(layout.period),
      aggregation_(layout.table.aggregation()),
      absent_(layout.absent) {
  if ((period_ || layout.columns.has_no_keys) && !aggregation_) aggregation_ = Aggregation::sum;
  absent_ = gap_value(absent_, aggregation_, period_.has_value());
  has_common_end_ = !columns_.nestings.empty() || (period_ && aggregation_ == Aggregation::sum) ||
                    (absent_ && !std::isnan(*absent_));
  try {
    read(layout);
  } catch (const base::Fault& fault) {
    if (!columns_.ambiguity || !fault.place) throw;
    // The fault may come from guessing the wrong column, so the ambiguity is reported first.
    const std::string also =
        fmt::format("; with that choice, line {} has an error too: {}{}{}", fault.place->line,
                    fault.what(), fault.hint.empty() ? "" : "; ", fault.hint);
    throw std::move(*columns_.ambiguity)
        .with_hint(fmt::format("{}, as in: {}{}", columns_.ambiguity->hint,
                               base::join(columns_.likely_options, " "), also));
  }
  choose_keys();
  group_rows();
  if (add_known_series(layout.known_series)) group_rows();
  find_attribute_rows();
  order_rows();
  find_end(layout);
  find_step(layout.whole ? layout.whole->distances : distances_);
}

void SeriesTable::read(const SeriesLayout& layout) {
  for (const std::size_t column : columns_.attributes)
    attributes_.push_back(&file_.want_labels(column));
  for (const std::size_t column : columns_.regressors) drivers_.emplace_back(file_, column);
  if (columns_.sold_out) sold_out_.emplace(file_, *columns_.sold_out);
  for (const std::size_t column : columns_.keys) keys_.push_back(&file_.want_labels(column));
  if (columns_.time) times_ = &file_.want_labels(*columns_.time);
  values_ = &file_.want_numbers(columns_.value);
  file_.read();
  if (file_.row_count() == 0)
    throw base::Fault({}, "'{}' has no rows below its header", file_.source().traits.name);
  if (layout.whole && columns_.time) file_.add_unused_labels(*columns_.time, layout.whole->times);
  for (DriverColumn& driver : drivers_) driver.finish_reading(file_);
  if (sold_out_) sold_out_->finish_reading(file_);
  read_times(layout);
}

// Gives each known series that has no rows one row in the last period, with the value `absent`.
// Returns whether it added any.
bool SeriesTable::add_known_series(std::span<const std::vector<std::string>> known) {
  if (known.empty() || !absent_ || std::isnan(*absent_) || times_ == nullptr || !drivers_.empty() ||
      !attributes_.empty())
    return false;
  std::optional<std::size_t> last;
  for (std::size_t row = 0; row < values_->size(); ++row) {
    if (!std::isnan((*values_)[row]) && (!last || tick_of_row(row) > tick_of_row(*last)))
      last = row;
  }
  std::set<std::vector<std::string>> present;
  for (std::size_t series = 0; series < size(); ++series) present.insert(folded(keys(series)));
  for (const std::vector<std::string>& labels : known) {
    if (!last || labels.size() != keys_.size() || !present.insert(folded(labels)).second) continue;
    for (std::size_t k = 0; k < labels.size(); ++k)
      file_.want_labels(columns_.keys[k]).add(labels[k]);
    file_.want_labels(*columns_.time).codes.push_back(times_->codes[*last]);
    values_->push_back(*absent_);
    if (sold_out_) sold_out_->marks.push_back(0);
  }
  return present.size() > size();
}

// Series are numbered in the order of their first rows. As in a model, keys ignore case.
void SeriesTable::group_rows() {
  std::vector<std::uint32_t> series(values_->size());
  std::size_t count = 1;
  for (std::size_t k = 0; k < keys_.size(); ++k) {
    file_.require_key(columns_.keys[k]);
    const LabelColumn& key = *keys_[k];
    LabelColumn distinct;
    for (const std::string& label : key.labels) distinct.add(folded(label));
    std::unordered_map<std::uint64_t, std::uint32_t> numbers;
    for (std::size_t row = 0; row < series.size(); ++row) {
      const std::uint32_t code = distinct.codes[key.codes[row]];
      series[row] =
          k == 0 ? code
                 : numbers.try_emplace(std::uint64_t{code} << 32U | series[row], numbers.size())
                       .first->second;
    }
    count = k == 0 ? distinct.labels.size() : numbers.size();
  }
  starts_.assign(count + 1, 0);
  for (const std::uint32_t number : series) ++starts_[number];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  order_.resize(series.size());
  for (std::size_t row = series.size(); row-- > 0;)
    order_[--starts_[series[row]]] = static_cast<std::uint32_t>(row);
}

// Sorts each series by time, merges the rows of a period into the first of them, and counts the
// distances between periods.
void SeriesTable::order_rows() {
  const auto by_time = [this](std::uint32_t row) { return std::pair(tick_of_row(row), row); };
  RepeatedRows repeats(aggregation_);
  std::uint32_t kept = 0;
  auto last_distance = distances_.end();
  for (std::size_t series = 0; series < size(); ++series) {
    const std::span own(&order_[starts_[series]], rows(series).size());
    if (!std::ranges::is_sorted(own, {}, by_time)) std::ranges::sort(own, {}, by_time);
    merge_sold_out(own);
    starts_[series] = kept;
    order_[kept++] = own[0];
    double count = 1;
    for (const std::uint32_t row : own.subspan(1)) {
      const std::uint32_t before = order_[kept - 1];
      if (const std::int64_t distance = tick_of_row(row) - tick_of_row(before); distance > 0) {
        if (last_distance == distances_.end() || last_distance->first != distance)
          last_distance = distances_.try_emplace(distance).first;
        ++last_distance->second;
        order_[kept++] = row;
        count = 1;
      } else {
        const std::optional<double> merged = repeats.merge(
            (*values_)[before], (*values_)[row], ++count, timeline_->clock_time(tick_of_row(row)));
        if (!merged) refuse_repeat(before, row);
        (*values_)[before] = *merged;
        for (DriverColumn& driver : drivers_) driver.merge_rows(before, row, count);
      }
    }
  }
  starts_.back() = kept;
  if (std::optional<std::string> note = repeats.note()) notes_.push_back(std::move(*note));
}

// `rows` are those of one series, in order of time, before their values are merged.
void SeriesTable::merge_sold_out(std::span<const std::uint32_t> rows) {
  while (sold_out_ && !rows.empty()) {
    const auto later = std::ranges::find_if(
        rows, [&](std::uint32_t row) { return tick_of_row(row) > tick_of_row(rows[0]); });
    const std::span<const std::uint32_t> period(rows.begin(), later);
    if (period.size() > 1 && aggregation_ == Aggregation::sum && !has_rows_within_days_) {
      std::set<std::uint32_t> dates;
      for (const std::uint32_t row : period) dates.insert(times_->codes[row]);
      sold_out_->estimate_lost_sales(period, *values_, dates.size() == period.size());
    }
    sold_out_->merge_marks(period);
    rows = rows.subspan(period.size());
  }
}

// An attribute needs a label in only one row of a series, but the rows that have one must agree.
void SeriesTable::find_attribute_rows() {
  for (std::size_t k = 0; k < attributes_.size(); ++k) {
    const LabelColumn& column = *attributes_[k];
    const auto text = [&](std::size_t row) -> const std::string& {
      return column.labels[column.codes[row]];
    };
    std::vector<std::uint32_t>& chosen = attribute_rows_.emplace_back();
    for (std::size_t series = 0; series < size(); ++series) {
      std::uint32_t& first = chosen.emplace_back(rows(series)[0]);
      for (const std::uint32_t row : rows(series)) {
        if (text(first).empty()) first = row;
        if (column.codes[row] == column.codes[first] || text(row).empty() ||
            folded(text(row)) == folded(text(first)))
          continue;
        throw base::Fault(
            {}, "{} has both {} and {} in the column {}, which needs one label for each series",
            base::cite(base::join(keys_of_row(row), ", ")), base::cite(text(first)),
            base::cite(text(row)), base::cite(file_.heading(columns_.attributes[k])))
            .at(file_.place_of(row, columns_.attributes[k]));
      }
    }
  }
}

void SeriesTable::find_end(const SeriesLayout& layout) {
  last_tick_ = INT64_MIN;
  for (std::size_t series = 0; series < size(); ++series) {
    const std::span<const std::uint32_t> own = rows(series);
    last_tick_ = std::max(last_tick_, tick_of_row(own.back()));
    const auto last = std::find_if(own.rbegin(), own.rend(),
                                   [&](std::uint32_t row) { return !std::isnan((*values_)[row]); });
    if (last != own.rend())
      last_value_ = std::max(last_value_.value_or(INT64_MIN), tick_of_row(*last));
  }
  if (layout.whole && layout.whole->last_tick) last_value_ = layout.whole->last_tick;
  last_tick_ = last_value_.value_or(last_tick_);
}

// The step is the greatest common divisor of the distances between rows. Irregular dates have such
// a divisor too, but hardly any rows are exactly one step apart, and that is an error.
void SeriesTable::find_step(const Distances& distances) {
  constexpr std::size_t most_pairs_per_consecutive_pair = 20;
  std::size_t pair_count = 0;
  for (const auto& [distance, count] : distances_) timeline_->note_distance(distance);
  for (const auto& [distance, count] : distances) {
    timeline_->note_distance(distance);
    pair_count += count;
  }
  for (std::size_t series = 0; series < size(); ++series) {
    if (length(series) > limits::set_size) {
      throw base::Fault({}, "this series would have {} periods, and the limit is {}",
                        length(series), limits::set_size)
          .at(file_.place_of(rows(series).back(), columns_.time.value_or(columns_.value)));
    }
  }
  const auto single = distances.find(timeline_->step());
  if (period_ || !columns_.time ||
      most_pairs_per_consecutive_pair * (single != distances.end() ? single->second : 0) >=
          pair_count)
    return;
  throw base::Fault(
      {},
      "the dates in the column {} have no regular frequency: they would be {}, but hardly "
      "any two are consecutive",
      base::cite(time_heading()), timeline_->describe())
      .at(file_.place_of(0, *columns_.time))
      .with_hint("to sum transactions into periods, add " + summing_option());
}

std::span<const std::uint32_t> SeriesTable::rows(std::size_t series) const {
  return std::span(order_).subspan(starts_[series], starts_[series + 1] - starts_[series]);
}

std::int64_t SeriesTable::tick_of_row(std::size_t row) const {
  return times_ != nullptr ? ticks_[times_->codes[row]]
                           : static_cast<std::int64_t>(file_.line_of(row) - file_.line_of(0)) + 1;
}

std::vector<std::string> SeriesTable::key_headings() const {
  std::vector<std::string> headings;
  for (const std::size_t column : columns_.keys)
    headings.push_back(file_.heading(column).empty() ? "unique_id" : file_.heading(column));
  return headings;
}

std::string SeriesTable::time_heading() const {
  return columns_.time && !file_.heading(*columns_.time).empty() ? file_.heading(*columns_.time)
                                                                 : "ds";
}

std::vector<std::string> SeriesTable::keys_of_row(std::size_t row) const {
  std::vector<std::string> labels;
  for (const LabelColumn* key : keys_) labels.push_back(key->labels[key->codes[row]]);
  return labels;
}

std::vector<std::string> SeriesTable::keys(std::size_t series) const {
  return keys_of_row(std::ranges::min(rows(series)));
}

std::vector<std::string> SeriesTable::label_headings() const {
  std::vector<std::string> headings = key_headings();
  for (const std::size_t column : columns_.attributes) headings.push_back(file_.heading(column));
  return headings;
}

const std::string& SeriesTable::label(std::size_t series, std::size_t column) const {
  if (column < keys_.size()) return keys_[column]->labels[keys_[column]->codes[rows(series)[0]]];
  const std::size_t k = column - keys_.size();
  return attributes_[k]->labels[attributes_[k]->codes[attribute_rows_[k][series]]];
}

Place SeriesTable::place_of_label(std::size_t series, std::size_t column) const {
  if (column < keys_.size()) return file_.place_of(rows(series)[0], columns_.keys[column]);
  const std::size_t k = column - keys_.size();
  return file_.place_of(attribute_rows_[k][series], columns_.attributes[k]);
}

std::string SeriesTable::folded(const std::string& label) const {
  return file_.source().traits.has_exact_keys ? label : base::fold_case(label);
}

std::vector<std::string> SeriesTable::folded(std::vector<std::string> keys) const {
  for (std::string& key : keys) key = folded(key);
  return keys;
}

// A series whose rows all lie in the future has an empty history, which ends where the table's
// history does.
std::int64_t SeriesTable::tick(std::size_t series, std::size_t period) const {
  const std::int64_t step = timeline_->step();
  const std::int64_t first = tick_of_row(rows(series).front());
  const std::int64_t lead = first > last_tick_ ? (first - last_tick_ - 1) / step : 0;
  return first + ((static_cast<std::int64_t>(period) - lead) * step);
}

SeriesCalendar SeriesTable::calendar(std::size_t ahead) const {
  std::int64_t longest = 0;
  for (std::size_t series = 0; series < size(); ++series)
    longest = std::max(longest, periods_to_the_end(series));
  return timeline_->calendar(last_tick_, longest, static_cast<std::int64_t>(ahead));
}

std::int64_t SeriesTable::periods_to_the_end(std::size_t series) const {
  const std::int64_t first = tick(series, 0);
  return first > last_tick_ ? 0 : ((last_tick_ - first) / timeline_->step()) + 1;
}

bool SeriesTable::ends_early(std::size_t series) const {
  return tick_of_row(rows(series).back()) + timeline_->step() <= last_tick_;
}

std::size_t SeriesTable::length(std::size_t series) const {
  return static_cast<std::size_t>(
      has_common_end_ || !ends_early(series)
          ? periods_to_the_end(series)
          : ((tick_of_row(rows(series).back()) - tick(series, 0)) / timeline_->step()) + 1);
}

void SeriesTable::copy_to_periods(std::size_t series, std::span<const double> column,
                                  std::span<double> periods) const {
  const std::int64_t first = tick(series, 0);
  const std::int64_t step = timeline_->step();
  for (const std::uint32_t row : rows(series)) {
    const auto period = static_cast<std::size_t>((tick_of_row(row) - first) / step);
    if (period < periods.size()) periods[period] = column[row];
  }
}

std::vector<double> SeriesTable::values(std::size_t series) const {
  std::vector<double> all(length(series), absent_.value_or(base::not_available));
  copy_to_periods(series, *values_, all);
  for (std::size_t t = 0; timeline_->has_long_years() && t < all.size(); ++t) {
    if (!std::isnan(all[t])) all[t] /= timeline_->stretch(tick(series, t));
  }
  return all;
}

std::vector<bool> SeriesTable::sold_out(std::size_t series) const {
  if (!sold_out_) return {};
  std::vector<double> marks(length(series));
  copy_to_periods(series, sold_out_->marks, marks);
  return {marks.begin(), marks.end()};
}

std::vector<double> SeriesTable::lost_sales(std::size_t series) const {
  if (!sold_out_ || sold_out_->lost_sales.empty()) return {};
  std::vector<double> lost(length(series), base::not_available);
  copy_to_periods(series, sold_out_->lost_sales, lost);
  return lost;
}

double SeriesTable::total() const {
  double sum = 0;
  for (const std::uint32_t row : std::span(order_).first(starts_.back()))
    sum += std::isnan((*values_)[row]) ? 0 : (*values_)[row];
  return sum;
}

std::vector<double> SeriesTable::driver_values(std::size_t series, std::size_t driver,
                                               std::size_t periods) const {
  std::vector<double> all(periods, base::not_available);
  copy_to_periods(series, drivers_[driver].values, all);
  // A product that launches later has no rows for the periods before its launch. They get the value
  // of its first row.
  const std::uint32_t first = rows(series).front();
  for (std::size_t t = 0; t < periods && tick(series, t) < tick_of_row(first); ++t)
    all[t] = drivers_[driver].values[first];
  return all;
}

Gaps SeriesTable::gaps(std::size_t series) const {
  const std::span<const std::uint32_t> all = rows(series);
  const std::span own(
      all.begin(), std::ranges::upper_bound(all, last_tick_, {},
                                            [&](std::uint32_t row) { return tick_of_row(row); }));
  return find_gaps(length(series), own.size(),
                   [&](std::size_t t) { return tick_of_row(own[t]) == tick(series, t); });
}

}  // namespace forecastle::tables
