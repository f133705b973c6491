// Recognises what follows the data in a report: a row of totals, and footnotes.
#include <algorithm>

#include "base/text.hpp"
#include "tables/columns/column_reader.hpp"
#include "tables/parsing/written_heading.hpp"

namespace forecastle::tables {
namespace {

std::size_t first_filled(const Record& record) {
  std::size_t k = 0;
  while (record.is_blank(k)) ++k;
  return k;
}

}  // namespace

bool ColumnReader::is_unlabelled_total(const Record& record) const {
  if (!record.is_blank(0) || records_ == 0 || !labels_.contains(0) || numbers_.empty() ||
      base::same_word(options().totals, "keep"))
    return false;
  return std::ranges::all_of(labels_, [&](const auto& one) {
    return one.first >= header().size() || record.is_blank(one.first);
  });
}

// Our writer quotes a label such as "Total". So if the row starts with a quote and the header does
// not, the row is data.
bool ColumnReader::is_total(const Record& record) const {
  if (is_unlabelled_total(record)) return true;
  return is_total_word(record.texts[first_filled(record)]) && header().size() > 1 && records_ > 0 &&
         !(record.starts_with_quote && !header_record().starts_with_quote &&
           options().totals.empty()) &&
         !base::same_word(options().totals, "keep");
}

// Some exports put small, unrelated tables below the main one. Their rows end before the main
// table's column of dates, and their first row has only headings.
bool ColumnReader::is_of_another_table(const Record& record) const {
  if (records_ == 0 || 3 * record.extent() > header().size()) return false;
  bool lacks_dates = false;
  for (std::size_t k = record.extent(); k < header().size(); ++k)
    lacks_dates = lacks_dates || content(k).is_dates();
  const auto is_heading = [](std::string_view cell) {
    return !cell.empty() && std::ranges::none_of(cell, base::is_digit);
  };
  return lacks_dates &&
         (!trailing_rows_.empty() ||
          (record.extent() > 1 &&
           std::ranges::all_of(std::span(record.texts).first(record.extent()), is_heading)));
}

bool ColumnReader::is_footnote(const Record& record, bool is_apart) const {
  if (is_of_another_table(record)) return true;
  if (!is_apart || records_ == 0 || header().size() < 2) return false;
  const std::size_t k = first_filled(record);
  const bool is_prose = record.texts[k].find(' ') != std::string_view::npos &&
                        !content(std::min(k, header().size() - 1)).is_empty();
  Content cell;
  cell.add(record.texts[k]);
  return is_prose && cell.words == 1 && record.extent() == k + 1;
}

bool ColumnReader::cannot_be_data(const Record& total) const {
  const std::size_t word = first_filled(total);
  if (word >= header().size() || content(word).is_dates() ||
      (total.texts.size() < header().size() && !is_wide()))
    return true;
  for (const auto& [column, labels] : labels_) {
    if (column < header().size() && total.is_blank(column)) return true;
  }
  for (const auto& [column, numbers] : numbers_) {
    for (std::size_t part = 0; part < rows_per_record(); ++part) {
      if (!parse_written_number(total.label(source_column(column, part)))) return true;
    }
  }
  return false;
}

void ColumnReader::finish() {
  Record earlier;
  if (!trailing_rows_.empty()) earlier.assign(trailing_rows_.front());
  const bool has_total = !trailing_rows_.empty() && is_total(earlier);
  const bool may_be_data = has_total && !base::same_word(options().totals, "skip") &&
                           (is_unlabelled_total(earlier) || !cannot_be_data(earlier));
  if (may_be_data) add(earlier);
  choose_decimal_marks();
  if (!source().traits.is_plain) merge_space_variants();
  if (may_be_data) drop_if_sum(earlier);
  if (has_total && !may_be_data)
    guesses.push_back(fmt::format("without the totals on line {}", earlier.line));
  if (trailing_rows_.size() > (has_total ? 1U : 0U))
    guesses.push_back(
        fmt::format("without the remarks from line {} on", trailing_rows_[has_total ? 1 : 0].line));
}

// A customer may be called Total, so the last row is dropped only if it equals the sum of the rows
// above. The tolerance allows for a report's rounding.
void ColumnReader::drop_if_sum(const Record& total) {
  constexpr double tolerance = 0.005;
  const std::size_t parts = rows_per_record();
  const std::size_t rows = row_count() - parts;
  const auto key = labels_.find(first_filled(total));
  if (key != labels_.end() && key->second.first_rows[key->second.codes.back()] < rows) return;
  bool adds_up = true;
  for (const auto& [column, numbers] : numbers_) {
    std::vector<double> sums(parts);
    for (std::size_t row = 0; row < rows; ++row)
      sums[row % parts] += std::isnan(numbers.values[row]) ? 0 : numbers.values[row];
    for (std::size_t part = 0; part < parts; ++part)
      adds_up = adds_up && !(std::abs(numbers.values[rows + part] - sums[part]) >
                             tolerance * std::abs(sums[part]));
  }
  if (!adds_up) {
    guesses.push_back(fmt::format(
        "with {} on line {} as data, since it is not the sum of the rows above ({} leaves it out)",
        base::cite(total.texts[first_filled(total)]), total.line,
        options().spelled("totals", "skip")));
    return;
  }
  --records_;
  for (auto& [column, labels] : labels_) labels.truncate(rows);
  for (auto& [column, numbers] : numbers_) numbers.truncate(rows);
  guesses.push_back(fmt::format("without the totals on line {}", total.line));
}

}  // namespace forecastle::tables
