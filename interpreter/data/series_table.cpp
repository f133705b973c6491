#include "data/series_table.hpp"

#include <algorithm>
#include <numeric>

#include "base/limits.hpp"
#include "base/text.hpp"

namespace forecastle {

SeriesTable::SeriesTable(const std::filesystem::path& path, const ColumnChoice& choice)
    : columns_(find_series_columns(path, choice)), file_(path) {
  for (const std::size_t column : columns_.keys) keys_.push_back(&file_.want_labels(column));
  if (columns_.time) times_ = &file_.want_labels(*columns_.time);
  values_ = &file_.want_numbers(columns_.value);
  file_.read();
  if (file_.row_count() == 0) throw Fault({}, "'{}' has no rows below its header", path.string());
  read_times();
  group_rows();
  for (std::size_t series = 0; series < size(); ++series) order_rows(series);
  require_regular_times();
}

void SeriesTable::read_times() {
  std::vector<Stamp> stamps;
  for (std::size_t k = 0; times_ != nullptr && k < times_->labels.size(); ++k) {
    const std::string& label = times_->labels[k];
    const std::optional<Stamp> stamp = parse_stamp(label);
    const auto is_coarse = [](const Stamp& one) {
      return one.precision && *one.precision < TimeUnit::day;
    };
    const bool is_alike =
        stamp &&
        (k == 0 || stamp->precision == stamps[0].precision ||
         (stamp->precision && stamps[0].precision && !is_coarse(*stamp) && !is_coarse(stamps[0])));
    if (!is_alike) {
      throw Fault({}, "{} in the column {} is {}", cite(label), cite(time_heading()),
                  stamp ? "not of the same form as " + cite(times_->labels[0]) : "not a date")
          .at(file_.place_of(times_->first_rows[k], *columns_.time))
          .with_hint(
              "write 2024-03-31, 2024-03, 2024-Q1, 2024-W05, 2024-03-31 08:30, or a period's "
              "number");
    }
    stamps.push_back(*stamp);
  }
  if (stamps.size() > 1 && std::ranges::all_of(stamps, is_packed_date)) {
    throw Fault({}, "the column {} seems to hold dates without dashes, such as {}",
                cite(time_heading()), cite(times_->labels[0]))
        .at(file_.place_of(times_->first_rows[0], *columns_.time))
        .with_hint("write 2024-03, 2024-W05 or 2024-03-31, or number the periods from 1");
  }
  timeline_.emplace(stamps);
  for (const Stamp& stamp : stamps) ticks_.push_back(timeline_->tick_of(stamp.value));
}

// Series are numbered in the order of their first rows. As in a model, keys ignore case.
void SeriesTable::group_rows() {
  std::vector<std::uint32_t> series(file_.row_count());
  std::size_t count = 1;
  for (std::size_t k = 0; k < keys_.size(); ++k) {
    const LabelColumn& key = *keys_[k];
    std::unordered_map<std::string, std::uint64_t> spellings;
    std::vector<std::uint64_t> folded;
    for (const std::string& label : key.labels) {
      if (label.empty())
        throw Fault({}, "the column {} is a key, but is empty here", cite(key_headings()[k]))
            .at(file_.place_of(key.first_rows[folded.size()], columns_.keys[k]));
      folded.push_back(spellings.try_emplace(fold_case(label), spellings.size()).first->second);
    }
    std::unordered_map<std::uint64_t, std::uint32_t> numbers;
    for (std::size_t row = 0; row < series.size(); ++row) {
      series[row] = numbers.try_emplace(folded[key.codes[row]] << 32U | series[row], numbers.size())
                        .first->second;
    }
    count = numbers.size();
  }
  starts_.assign(count + 1, 0);
  for (const std::uint32_t number : series) ++starts_[number];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  order_.resize(series.size());
  for (std::size_t row = series.size(); row-- > 0;)
    order_[--starts_[series[row]]] = static_cast<std::uint32_t>(row);
}

void SeriesTable::order_rows(std::size_t series) {
  const std::span own(&order_[starts_[series]], rows(series).size());
  const auto by_time = [this](std::uint32_t row) { return std::pair(tick_of_row(row), row); };
  if (!std::ranges::is_sorted(own, {}, by_time)) std::ranges::sort(own, {}, by_time);
  for (std::size_t k = 1; k < own.size(); ++k) {
    const std::int64_t distance = tick_of_row(own[k]) - tick_of_row(own[k - 1]);
    timeline_->note_distance(distance);
    if (distance > 0) continue;
    throw Fault({}, "{}{} is given twice, on lines {} and {}",
                timeline_->label(tick_of_row(own[k])),
                keys_.empty() ? "" : " of " + cite(join(keys(series), ", ")),
                file_.line_of(own[k - 1]), file_.line_of(own[k]))
        .at(file_.place_of(own[k], *columns_.time))
        .with_hint("if other columns tell these rows apart, name each key with --id");
  }
}

// Where the dates have no frequency, the greatest common step is one that hardly any rows lie
// apart.
void SeriesTable::require_regular_times() const {
  constexpr std::size_t most_periods_for_a_step = 20;
  std::size_t distances = 0;
  std::size_t single_steps = 0;
  for (std::size_t series = 0; series < size(); ++series) {
    const std::span<const std::uint32_t> own = rows(series);
    if (length(series) > limits::set_size) {
      throw Fault({}, "this series would have {} periods, and the limit is {}", length(series),
                  limits::set_size)
          .at(file_.place_of(own.back(), *columns_.time));
    }
    distances += own.size() - 1;
    for (std::size_t k = 1; k < own.size(); ++k)
      single_steps += tick_of_row(own[k]) - tick_of_row(own[k - 1]) == timeline_->step() ? 1 : 0;
  }
  if (most_periods_for_a_step * single_steps >= distances) return;
  throw Fault({},
              "the dates in the column {} have no regular frequency: they lie on {}, but hardly "
              "any two are neighbours",
              cite(time_heading()), timeline_->describe())
      .at(file_.place_of(0, *columns_.time))
      .with_hint("give each period one date, such as 2024-03 for a month");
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
  for (const std::size_t column : columns_.keys) headings.push_back(file_.header()[column]);
  return headings;
}

std::vector<std::string> SeriesTable::keys(std::size_t series) const {
  std::vector<std::string> labels;
  for (const LabelColumn* key : keys_)
    labels.push_back(key->labels[key->codes[std::ranges::min(rows(series))]]);
  return labels;
}

std::int64_t SeriesTable::tick(std::size_t series, std::size_t period) const {
  return tick_of_row(rows(series).front()) +
         (static_cast<std::int64_t>(period) * timeline_->step());
}

std::size_t SeriesTable::length(std::size_t series) const {
  return static_cast<std::size_t>((tick_of_row(rows(series).back()) - tick(series, 0)) /
                                  timeline_->step()) +
         1;
}

std::vector<double> SeriesTable::values(std::size_t series, double absent) const {
  std::vector<double> all(length(series), absent);
  const std::int64_t first = tick(series, 0);
  const std::int64_t step = timeline_->step();
  for (const std::uint32_t row : rows(series))
    all[static_cast<std::size_t>((tick_of_row(row) - first) / step)] = (*values_)[row];
  return all;
}

std::pair<std::size_t, std::size_t> SeriesTable::gaps(std::size_t series) const {
  const std::size_t count = length(series) - rows(series).size();
  std::size_t first = 0;
  while (count > 0 && tick_of_row(rows(series)[first]) == tick(series, first)) ++first;
  return {count, first};
}

}  // namespace forecastle
