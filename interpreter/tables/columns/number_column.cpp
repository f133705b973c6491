#include "tables/columns/number_column.hpp"

#include "base/numbers.hpp"
#include "tables/parsing/plain_number.hpp"

namespace forecastle::tables {

bool NumberColumn::add(const WrittenNumber& number, std::string_view text) {
  const std::size_t row = values.size();
  values.push_back(number.value);
  if (number.mark == Mark::none) {
    const double size = std::abs(number.value);
    has_small_whole_ = has_small_whole_ || (size >= 1 && size < 1000);
    has_large_whole_ = has_large_whole_ || (size >= 1000 && size < 1e15 && !number.is_grouped);
    if (std::isnan(size) && missing_mark.empty() &&
        (text.starts_with('-') || text.starts_with('\xE2')))
      missing_mark = text;
  } else if (auto& example = examples_.at(static_cast<std::size_t>(number.mark)); !example) {
    example = Example{row, std::string(text)};
  }
  if (number.mark >= Mark::maybe_point) {
    std::vector<bool>& rows = number.mark == Mark::maybe_point ? maybe_points_ : maybe_commas_;
    if (rows.size() <= row) rows.resize(2 * (row + 1));
    rows[row] = true;
    has_trailing_zero_ = has_trailing_zero_ || text[text.find_last_of("0123456789")] == '0';
  }
  if (number.currency.empty()) return true;
  if (currency.empty()) currency = number.currency;
  return currency == number.currency;
}

[[gnu::flatten]] std::size_t NumberColumn::add_plain(const RowRun& run, std::size_t column,
                                                     std::size_t row) {
  for (WrittenNumber number; row < run.rows && parse_plain_number(run.cell(row, column), number);
       ++row)
    add(number, run.cell(row, column));
  return row;
}

// A column that separates thousands would not write 4500. A column with decimals would write either
// 950,000 and 1,200, or 950 and 1,2. If it has both 950 and 1,200, the comma therefore separates
// thousands.
NumberColumn::Mark NumberColumn::likely_mark() const {
  if (maybe_points_.empty() == maybe_commas_.empty()) return Mark::none;
  const bool groups = has_small_whole_ && has_trailing_zero_;
  if (groups == has_large_whole_) return Mark::none;
  return maybe_points_.empty() == groups ? Mark::point : Mark::comma;
}

void NumberColumn::apply_decimal_mark(Mark decimal) {
  const std::vector<bool>& rows = decimal == Mark::point ? maybe_commas_ : maybe_points_;
  for (std::size_t row = 0; row < std::min(rows.size(), values.size()); ++row) {
    if (rows[row]) values[row] = std::round(1000 * values[row]);
  }
}

void NumberColumn::truncate(std::size_t rows) {
  values.resize(rows);
  std::erase_if(percent_rows, [&](std::size_t row) { return row >= rows; });
}

}  // namespace forecastle::tables
