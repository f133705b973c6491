// Chooses a table's keys, or throws one error whose hint lists every option that the user must
// give.
#include <algorithm>

#include "base/text.hpp"
#include "tables/periods/repeated_rows.hpp"
#include "tables/series/key_evidence.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::tables {

// Whether the counts alone confirm the keys, which saves examining the rows of most large tables.
// They do if every combination of keys and time has a row, or if a single key has many rows for
// each label and there are more rows than times.
bool SeriesTable::counts_confirm_keys() const {
  constexpr std::size_t many_rows = 8;
  if (aggregation_) return false;
  const std::size_t rows = values_->size();
  auto cells = static_cast<double>(ticks_.size());
  for (const LabelColumn* key : keys_) cells *= static_cast<double>(key->labels.size());
  return static_cast<double>(rows) == cells ||
         (keys_.size() == 1 && rows > ticks_.size() && rows >= many_rows * keys_[0]->labels.size());
}

void SeriesTable::choose_keys() {
  const auto is_sure = [&](std::size_t k) { return is_surely_a_key(file_.heading(k)); };
  const bool is_settled =
      !columns_.has_guessed_keys || counts_confirm_keys() ||
      (std::ranges::all_of(columns_.keys, is_sure) && (!aggregation_ || keys_.size() < 2));
  if (times_ != nullptr && (columns_.ambiguity || !is_settled)) {
    const KeyEvidence found =
        find_keys(file_, columns_.keys,
                  {times_->codes, ticks_, aggregation_.has_value(), absent_.has_value()});
    are_transactions_ = found.are_transactions;
    if (columns_.has_guessed_keys) {
      has_ambiguous_keys_ = found.is_ambiguous;
      columns_.keys = found.keys;
      keys_.clear();
      for (const std::size_t k : found.keys) keys_.push_back(&file_.want_labels(k));
      std::vector<std::string> dropped;
      for (const std::size_t k : found.dropped) {
        dropped.push_back(base::cite(file_.heading(k)));
        if (names_a_driver(file_.heading(k))) columns_.unused_drivers.push_back(file_.heading(k));
      }
      if (!dropped.empty())
        file_.guesses.push_back(fmt::format(
            "without {} as a key, since {} only the row or its date", base::join(dropped, " and "),
            dropped.size() > 1 ? "they describe" : "it describes"));
    }
  }
  if (columns_.ambiguity)
    throw std::move(*columns_.ambiguity)
        .with_hint(fmt::format("{}, as in: {}", columns_.ambiguity->hint, suggested_options()));
  // If transactions have a blank in one of several guessed keys, the guess is probably wrong. The
  // user is asked to choose the keys, instead of being told to fill in the blank.
  has_ambiguous_keys_ =
      has_ambiguous_keys_ || (columns_.has_guessed_keys && period_ && keys_.size() > 1 &&
                              std::ranges::any_of(keys_, [](const LabelColumn* key) {
                                return std::ranges::count(key->labels, "") > 0;
                              }));
  if (has_ambiguous_keys_)
    throw base::Fault(
        {},
        "this file cannot be read as series: its rows look like transactions, and several "
        "columns could be their key")
        .at(file_.header_place())
        .with_hint("add " + suggested_options());
}

// The suggested unit is the longest one that still gives about 24 periods to forecast from. Dates
// that are already periods only need `aggregate`.
std::string SeriesTable::summing_option() const {
  const TableOptions& options = file_.options();
  const base::Time days = (span_.second - span_.first) / base::day_length;
  if (days == 0 || timeline_->has_coarse_ticks()) return options.spelled("aggregate", "sum");
  return options.spelled("period", days >= 700 ? "month" : days >= 180 ? "week" : "day");
}

std::string SeriesTable::suggested_options() const {
  constexpr std::size_t most_shown = 12;
  const TableOptions& options = file_.options();
  const bool is_python = options.caller == Caller::python;
  std::vector<std::string> parts = columns_.likely_options;
  if (!aggregation_ && times_ != nullptr && (are_transactions_ || Timeline::coverage(ticks_) < 0.5))
    parts.push_back(summing_option());
  if (!has_ambiguous_keys_) return base::join(parts, is_python ? ", " : " ");
  parts.emplace_back(is_python ? "total=True" : "--total");
  std::vector<std::size_t> keys = columns_.keys;
  const auto count_of = [&](std::size_t k) {
    return keys_[static_cast<std::size_t>(std::ranges::find(columns_.keys, k) -
                                          columns_.keys.begin())]
        ->labels.size();
  };
  std::erase_if(keys, [&](std::size_t k) { return count_of(k) == 1; });
  std::ranges::stable_sort(keys, {}, [&](std::size_t k) { return !names_a_key(file_.heading(k)); });
  keys.resize(std::min(keys.size(), most_shown));
  std::ranges::stable_sort(keys, {}, count_of);
  std::vector<std::string> choices;
  for (const std::size_t k : keys)
    choices.push_back(
        fmt::format("{} ({} series)", options.spelled("id", file_.heading(k)), count_of(k)));
  return fmt::format("{}; instead of {} (1 series), give one or more of {}",
                     base::join(parts, is_python ? ", " : " "), parts.back(),
                     base::join(choices, ", "));
}

void SeriesTable::refuse_repeat(std::size_t first, std::size_t second) const {
  const TableOptions& options = file_.options();
  const std::string subject =
      timeline_->label(tick_of_row(second)) +
      (keys_.empty() ? "" : " of " + base::cite(base::join(keys_of_row(first), ", ")));
  throw repeated_row_fault(file_, subject, first, second, *columns_.time)
      .with_hint(fmt::format(
          "if other columns tell these rows apart, name each key with {}; to add them up, use {}",
          options.spelled("id", "COL"), summing_option()));
}

}  // namespace forecastle::tables
