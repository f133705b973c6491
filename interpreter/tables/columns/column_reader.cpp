#include "tables/columns/column_reader.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "tables/parsing/written_heading.hpp"

namespace forecastle::tables {

ColumnReader::Unpivoted ColumnReader::unpivot(std::vector<std::size_t> columns,
                                              std::string headings, std::string cells) {
  across_ = std::move(columns);
  extra_headings_ = {std::move(headings), std::move(cells)};
  return {header().size(), header().size() + 1};
}

std::size_t ColumnReader::join_date(std::vector<std::size_t> parts) {
  date_parts_ = std::move(parts);
  extra_headings_ = {header()[date_parts_.back()]};
  return header().size();
}

std::size_t ColumnReader::source_column(std::size_t column, std::size_t part) const {
  return column < header().size() ? column : is_wide() ? across_[part] : date_parts_.back();
}

void ColumnReader::read() {
  const std::size_t expected =
      std::min<std::size_t>(source().expected_rows() * rows_per_record() * 5 / 4, limits::set_size);
  for (auto& [column, labels] : labels_) labels.codes.reserve(expected);
  for (auto& [column, numbers] : numbers_) numbers.values.reserve(expected);

  if (take_columns(source().columns())) return;
  run_.width = header().size();
  while (const Record* record = next()) {
    take(*record);
    if (!is_wide() && date_parts_.empty()) take_runs();
  }
  finish();
}

void ColumnReader::take(const Record& record) {
  const auto release = [&] {
    for (Record earlier; !trailing_rows_.empty(); trailing_rows_.pop_front()) {
      earlier.assign(trailing_rows_.front());
      add(earlier);
    }
  };
  const bool is_plain = source().traits.is_plain;
  if (!is_plain && is_total(record)) {
    release();
    trailing_rows_.emplace_back().assign(record);
  } else if (!is_plain &&
             is_footnote(record, !trailing_rows_.empty() || record.line > last_line_ + 1)) {
    trailing_rows_.emplace_back().assign(record);
  } else if (!is_plain && header().size() > 1 && std::ranges::equal(record.texts, header())) {
    if (guesses.empty() || !guesses.back().ends_with("repeats"))
      guesses.emplace_back("without the header's repeats");
  } else {
    release();
    add(record);
  }
}

/// The fast path for a source that holds columns in memory. Returns false unless every requested
/// column already has the requested type.
bool ColumnReader::take_columns(std::span<const Column> columns) {
  const auto is_coded = [&](const auto& one) {
    return one.first < columns.size() && !columns[one.first].codes.empty();
  };
  const auto is_numeric = [&](const auto& one) {
    return one.first < columns.size() && columns[one.first].labels.empty();
  };
  if (columns.empty() || columns[0].size() == 0 || !std::ranges::all_of(labels_, is_coded) ||
      !std::ranges::all_of(numbers_, is_numeric))
    return false;
  count_rows(1, columns[0].size());
  for (auto& [k, labels] : labels_) labels.add(columns[k]);
  for (auto& [k, numbers] : numbers_) {
    for (const double value : columns[k].numbers)
      numbers.values.push_back(std::isnan(value) ? base::not_available : value);
  }
  return true;
}

// The fast path for text, which adds runs of simple rows a column at a time. A run that may hold a
// total, a footnote or a repeated header goes through take(), row by row.
void ColumnReader::take_runs() {
  while (trailing_rows_.empty() && next_run(run_)) {
    bool needs_checks = run_.first_line != last_line_ + 1;
    const std::string_view heading = header()[0];
    for (std::size_t row = 0; row < run_.rows && !needs_checks; ++row) {
      const std::string_view first = run_.cell(row, 0);
      needs_checks =
          (!base::is_digit(first.back()) &&
           (is_total_word(first) || (run_.width > 5 && run_.cell(row, run_.width - 1).empty()))) ||
          (heading.ends_with(first.back()) && first == heading);
    }
    for (std::size_t row = 0; row < run_.rows && needs_checks; ++row) {
      const std::string_view* cells = &run_.cells[row * run_.width];
      take({.texts = {cells, cells + run_.width}, .line = run_.first_line + row});
    }
    if (needs_checks) continue;
    count_rows(run_.first_line, run_.rows);
    for (auto& [column, labels] : labels_) labels.add(run_, column);
    for (auto& [column, numbers] : numbers_) {
      for (std::size_t row = 0; (row = numbers.add_plain(run_, column, row)) < run_.rows; ++row)
        add_number(numbers, run_.cell(row, column), run_.first_line + row, column);
    }
  }
}

// A row of a wide table may be short, because spreadsheets leave out its trailing empty cells.
void ColumnReader::require_width(const Record& record) const {
  const bool is_short = record.texts.size() < (is_wide() ? across_.front() : header().size());
  if (source().traits.separator == 0 || (!is_short && record.extent() <= header().size())) return;
  throw base::Fault({}, "this row has {}, but the header has {}",
                    base::counted(record.texts.size(), "cell", "cells"), header().size())
      .at(source().place_of(record.line, header().size()))
      .with_hint(is_short ? "if another table starts here, give it a file of its own"
                          : "a label or a number that holds the separator needs quotes");
}

void ColumnReader::count_rows(std::size_t line, std::size_t count) {
  if (line != last_line_ + 1 || records_ == 0) lines_.emplace_back(records_, line);
  last_line_ = line + count - 1;
  records_ += count;
  if (row_count() > limits::table_rows)
    throw base::Fault({}, "this table has more than the limit of {} values", limits::table_rows)
        .at(source().place_of(last_line_, 0));
}

void ColumnReader::add(const Record& record) {
  if (record.texts.size() != header().size()) require_width(record);
  count_rows(record.line, 1);
  for (std::size_t part = 0; part < rows_per_record(); ++part) {
    for (auto& [column, labels] : labels_) add_label(labels, column, record, part);
    for (auto& [column, numbers] : numbers_)
      add_number(numbers, record, source_column(column, part));
  }
}

void ColumnReader::add_label(LabelColumn& labels, std::size_t column, const Record& record,
                             std::size_t part) const {
  if (column != header().size()) {
    const std::size_t k = source_column(column, part);
    if (k < record.texts.size() && !record.texts[k].empty()) return labels.add(record.texts[k]);
    return labels.add(record.label(k));
  }
  if (is_wide()) return labels.add(header()[across_[part]]);
  std::string date = record.label(date_parts_[0]);
  for (const std::size_t k : std::span(date_parts_).subspan(1)) {
    const std::string cell = record.label(k);
    const bool needs_letter = !cell.empty() && base::is_digit(cell[0]) &&
                              base::is_one_of(header()[k], "quarter week period");
    date += "-" + header()[k].substr(0, needs_letter ? 1 : 0) + cell;
  }
  labels.add(date);
}

void ColumnReader::convert_percentages(std::size_t column, double unit) {
  if (unit == 1) return;
  NumberColumn& numbers = numbers_.at(column);
  // In binary, 0.07 / 0.01 is not exactly 7, so the result is rounded to 15 digits.
  for (const std::size_t row : std::exchange(numbers.percent_rows, {}))
    numbers.values[row] = base::parse_number(fmt::format("{:.15g}", numbers.values[row] / unit))
                              .value_or(base::not_available);
}

void ColumnReader::add_number(NumberColumn& numbers, const Record& record,
                              std::size_t column) const {
  if (record.has_number(column) || record.is_blank(column)) {
    if (column < record.percentages.size() && record.percentages[column])
      numbers.percent_rows.push_back(numbers.values.size());
    numbers.values.push_back(record.has_number(column) ? record.numbers[column]
                                                       : base::not_available);
    return;
  }
  add_number(numbers, record.texts[column], record.line, column);
}

void ColumnReader::add_number(NumberColumn& numbers, std::string_view text, std::size_t line,
                              std::size_t column) const {
  const std::optional<WrittenNumber> number = parse_written_number(text);
  if (text.find('%') != std::string_view::npos)
    numbers.percent_rows.push_back(numbers.values.size());
  if (number && numbers.add(*number, text)) return;
  const bool is_formula = text.starts_with('=');
  throw base::Fault(
      {}, "{} in the column {} is {}", base::cite(text), base::cite(header()[column]),
      number       ? fmt::format("in a different currency from the {} before it", numbers.currency)
      : is_formula ? "a formula without a value: the formulas were never calculated"
                   : "not a number")
      .at(source().place_of(line, column))
      .with_hint(
          number ? ""
          : is_formula
              ? "open the file in a spreadsheet and save it, so that the formula is calculated"
              : "leave the cell empty, or write NA, for a missing value");
}

// Labels that differ only in a no-break or zero-width space look the same, so they get the same
// text.
void ColumnReader::merge_space_variants() {
  for (auto& [column, labels] : labels_) {
    // Keyed by the label with ordinary spaces.
    std::map<std::string, std::vector<std::size_t>> variants;
    for (std::size_t k = 0; k < labels.labels.size(); ++k) {
      if (std::ranges::all_of(labels.labels[k], base::is_ascii)) continue;
      std::string plain_form = labels.labels[k];
      for (const auto& [mark, seen] : {std::pair<std::string_view, const char*>{"\u00A0", " "},
                                       {"\u202F", " "},
                                       {"\u2007", " "},
                                       {"\u200B", ""},
                                       {"\uFEFF", ""}}) {
        for (std::size_t at = plain_form.find(mark); at != std::string::npos;
             at = plain_form.find(mark, at))
          plain_form.replace(at, mark.size(), seen);
      }
      if (plain_form != labels.labels[k]) variants[plain_form].push_back(k);
    }
    bool has_twins = false;
    for (std::size_t k = 0; k < labels.labels.size() && !variants.empty(); ++k) {
      const auto twins = variants.find(labels.labels[k]);
      if (twins == variants.end()) continue;
      for (const std::size_t twin : twins->second) labels.labels[twin] = twins->first;
      if (!std::exchange(has_twins, true))
        guesses.push_back(fmt::format("with {} as one label, also where it has a no-break space",
                                      base::cite(twins->first)));
    }
  }
}

void ColumnReader::add_unused_labels(std::size_t column, std::span<const std::string> labels) {
  LabelColumn& all = labels_.at(column);
  const std::size_t known = all.first_rows.size();
  for (const std::string& label : labels) all.add(label);
  all.codes.resize(row_count());
  std::fill(all.first_rows.begin() + static_cast<std::ptrdiff_t>(known), all.first_rows.end(), 0);
}

void ColumnReader::require_key(std::size_t column) const {
  const LabelColumn& key = labels_.at(column);
  const auto blank = std::ranges::find(key.labels, "");
  if (blank == key.labels.end()) return;
  throw base::Fault({}, "the column {} is a key, but is empty here", base::cite(heading(column)))
      .at(place_of(key.first_rows[static_cast<std::size_t>(blank - key.labels.begin())], column))
      .with_hint(
          "each row needs its own key: fill in merged cells, and delete rows of subtotals or "
          "units");
}

std::size_t ColumnReader::line_of(std::size_t row) const {
  const std::size_t record = row / rows_per_record();
  const auto& [start, line] = *std::prev(
      std::ranges::upper_bound(lines_, record, {}, &std::pair<std::size_t, std::size_t>::first));
  return line + (record - start);
}

Place ColumnReader::place_of(std::size_t row, std::size_t column) const {
  const std::size_t from = source_column(column, row % rows_per_record());
  return is_wide() && column == header().size() ? header_place(from)
                                                : source().place_of(line_of(row), from);
}

}  // namespace forecastle::tables
