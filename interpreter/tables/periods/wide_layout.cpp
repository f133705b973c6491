#include "tables/periods/wide_layout.hpp"

#include <algorithm>
#include <functional>

#include "base/period_names.hpp"
#include "base/text.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/parsing/written_heading.hpp"

namespace forecastle::tables {
namespace {

// Finds headings such as W1, W2, W3. In a table that also has a column of times, P1 and P2 are
// products instead.
std::vector<std::size_t> named_period_columns(const TableFile& file) {
  const std::vector<std::string>& header = file.header();
  constexpr std::size_t fewest = 4;
  std::vector<std::size_t> columns;
  std::vector<std::string> names;
  for (std::size_t k = 0; k < header.size(); ++k) {
    if (file.content(k).is_dates() ||
        base::is_one_of(header[k], "ds t time date period year quarter month week day hour"))
      return {};
    if (!base::PeriodName::parse(header[k]) || !file.content(k).is_numbers()) continue;
    columns.push_back(k);
    names.push_back(header[k]);
  }
  return columns.size() >= fewest && base::PeriodNames::of(names) ? columns
                                                                  : std::vector<std::size_t>();
}

}  // namespace

// Any heading between two periods counts as a period, so that a typing mistake in it is reported
// and not skipped.
std::vector<std::size_t> period_columns(const TableFile& file) {
  const std::vector<std::string>& header = file.header();
  std::vector<std::size_t> found;
  std::vector<double> numbers;
  for (std::size_t k = 0; k < header.size(); ++k) {
    const std::optional<double> number = base::parse_number(header[k]);
    const bool is_date = looks_like_date(header[k]);
    if (number && !is_date) numbers.push_back(*number);
    if (number || is_date) found.push_back(k);
  }
  const bool are_numbered =
      numbers.size() == found.size() && numbers.size() > 1 &&
      std::ranges::all_of(numbers, base::is_whole) &&
      std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end() && found[0] > 0;
  if (!are_numbered && found.size() - numbers.size() < std::max<std::size_t>(2, numbers.size() + 1))
    return named_period_columns(file);
  std::size_t end = found.back() + 1;
  while (end < header.size() && !header[end].empty() && base::is_digit(header[end][0])) ++end;
  std::vector<std::size_t> columns;
  for (std::size_t k = found.front(); k < end; ++k) {
    const bool is_total = std::ranges::any_of(base::split(header[k], ' '), is_total_word);
    if (!is_total && !(header[k].empty() && file.content(k).is_empty())) columns.push_back(k);
  }
  return columns;
}

bool ends_with_total(const TableFile& file, std::span<const std::size_t> columns) {
  return columns.size() > 1 && is_total_word(file.header()[columns.back()]);
}

ColumnReader::Unpivoted unpivot_beside_keys(ColumnReader& file, std::vector<std::size_t> columns,
                                            std::span<const std::size_t> keys,
                                            std::string headings_name, std::string cells_name) {
  for (std::size_t k = columns.front(); k < file.header().size(); ++k) {
    if (!std::ranges::binary_search(columns, k) && std::ranges::count(keys, k) == 0 &&
        !file.header()[k].empty())
      file.note_unused_column(k);
  }
  return file.unpivot(std::move(columns), std::move(headings_name), std::move(cells_name));
}

}  // namespace forecastle::tables
