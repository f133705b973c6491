#include "data/columns.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle {
namespace {

std::string heading_key(std::string_view heading) {
  std::string key = fold_case(heading);
  std::erase_if(key, [](char c) { return is_space(c) || c == '_'; });
  return key;
}

}  // namespace

std::optional<std::size_t> find_column(std::span<const std::string> header,
                                       std::span<const std::string> names) {
  for (const std::string& name : names) {
    const std::string key = heading_key(name);
    const auto count = std::ranges::count(header, key, heading_key);
    if (count > 1) throw Fault({}, "{} columns have the heading {}", count, cite(name));
    if (count == 1)
      return static_cast<std::size_t>(std::ranges::find(header, key, heading_key) - header.begin());
  }
  return std::nullopt;
}

void Columns::LabelReader::add(std::string_view label) {
  // In a sorted file a label is the same as the one above it, or the one that came next before.
  const std::uint32_t last = data.codes.empty() ? 0 : data.codes.back();
  for (const std::uint32_t guess : {last, last + 1}) {
    if (guess >= data.labels.size() || data.labels[guess] != label) continue;
    data.codes.push_back(guess);
    return;
  }
  auto found = codes.find(label);
  if (found == codes.end()) {
    data.first_rows.push_back(data.codes.size());
    found = codes.emplace(data.labels.emplace_back(label), codes.size()).first;
  }
  data.codes.push_back(found->second);
}

void Columns::read() {
  for (std::size_t last_line = 0; reader_.next(); last_line = reader_.line(), ++row_count_) {
    if (reader_.line() != last_line + 1) lines_[row_count_] = reader_.line();
    const std::span<const std::string_view> fields = reader_.fields();
    for (auto& [column, labels] : labels_) labels.add(fields[column]);
    for (auto& [column, numbers] : numbers_) {
      const std::optional<double> number =
          fields[column].empty() ? not_available : parse_number(fields[column]);
      if (!number) {
        throw Fault({}, "{} in the column {} is not a number", cite(fields[column]),
                    cite(header()[column]))
            .at(reader_.place_of(column))
            .with_hint("leave the cell empty, or write NA, for a missing value");
      }
      numbers.push_back(*number);
    }
  }
}

std::size_t Columns::line_of(std::size_t row) const {
  const auto& [start_row, start_line] = *std::prev(lines_.upper_bound(row));
  return start_line + (row - start_row);
}

Place Columns::place_of(std::size_t row, std::size_t column) const {
  const std::size_t line = line_of(row);
  if (std::filesystem::is_regular_file(name_)) {
    for (CsvReader again(name_); again.next();) {
      if (again.line() == line) return again.place_of(column);
    }
  }
  return {.file = name_, .line = line, .column = 1};
}

}  // namespace forecastle
