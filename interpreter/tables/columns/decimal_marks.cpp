// Decides whether the mark in 1.234 or 1,234 is a decimal mark or a thousands separator.
#include "base/text.hpp"
#include "tables/columns/column_reader.hpp"

namespace forecastle::tables {

NumberColumn::Mark ColumnReader::mark_of(std::size_t column, const NumberColumn& numbers,
                                         NumberColumn::Mark elsewhere) const {
  using enum NumberColumn::Mark;
  const auto& with_point = numbers.first_with(point);
  const auto& with_comma = numbers.first_with(comma);
  const auto refuse = [&](const NumberColumn::Example& cell, const std::string& cause) {
    return base::Fault({}, "{} in the column {} {}", base::cite(cell.text),
                       base::cite(header()[source_column(column, cell.row % rows_per_record())]),
                       cause)
        .at(place_of(cell.row, column));
  };
  if (!options().decimal.empty()) {
    const bool is_point = base::is_one_of(options().decimal, ". point");
    if (const auto& other = is_point ? with_comma : with_point)
      throw refuse(*other, fmt::format("does not have the decimal {} that was asked for",
                                       is_point ? "point" : "comma"));
    return is_point ? point : comma;
  }
  if (with_point && with_comma) {
    const bool is_comma_later = with_comma->row > with_point->row;
    const NumberColumn::Example& first = is_comma_later ? *with_point : *with_comma;
    throw refuse(is_comma_later ? *with_comma : *with_point,
                 fmt::format("has a different decimal mark from {} on line {}",
                             base::cite(first.text), line_of(first.row)));
  }
  if (with_point || with_comma) return with_point ? point : comma;
  const auto& ambiguous =
      numbers.first_with(numbers.first_with(maybe_comma) ? maybe_comma : maybe_point);
  if (!ambiguous) return none;
  if (elsewhere != none) return elsewhere;
  // Comma-separated files use decimal points, and so does text that a program has stored in a typed
  // cell.
  const char separator = source().traits.separator;
  const bool has_commas = numbers.first_with(maybe_comma).has_value();
  if (!has_commas && (separator == ',' || source().traits.is_plain)) return point;
  if (numbers.likely_mark() != none) return numbers.likely_mark();
  if (separator == ',' && !numbers.first_with(maybe_point)) return point;
  throw refuse(*ambiguous,
               "is ambiguous: its mark could be a decimal mark or a thousands separator")
      .with_hint(fmt::format("name the decimal mark: {} or {}",
                             options().spelled("decimal", "point"),
                             options().spelled("decimal", "comma")));
}

void ColumnReader::choose_decimal_marks() {
  using enum NumberColumn::Mark;
  bool has_point = false;
  bool has_comma = false;
  for (const auto& [column, numbers] : numbers_) {
    has_point = has_point || numbers.first_with(point);
    has_comma = has_comma || numbers.first_with(comma);
  }
  for (auto& [column, numbers] : numbers_) {
    if (!numbers.missing_mark.empty())
      guesses.push_back(
          fmt::format("with {} as a missing value", base::cite(numbers.missing_mark)));
    const NumberColumn::Mark mark = mark_of(column, numbers,
                                            has_point == has_comma ? none
                                            : has_point            ? point
                                                                   : comma);
    if (mark == none) continue;
    numbers.apply_decimal_mark(mark);
    if (!options().decimal.empty()) continue;
    if (const auto& grouped = numbers.first_with(mark == point ? maybe_comma : maybe_point)) {
      guesses.push_back(fmt::format("with {} as {}", grouped->text,
                                    base::exact_text(numbers.values[grouped->row])));
    } else if (mark == comma) {
      guesses.emplace_back("with decimal commas");
    }
  }
}

}  // namespace forecastle::tables
