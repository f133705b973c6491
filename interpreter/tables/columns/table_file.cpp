#include "tables/columns/table_file.hpp"

#include <algorithm>

#include <set>
#include "base/period_names.hpp"
#include "base/text.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/parsing/written_heading.hpp"
#include "tables/parsing/written_number.hpp"

namespace forecastle::tables {
namespace {

Content content_of(const StoredRecord& record) {
  Content content;
  for (std::size_t k = 0; k < record.texts.size(); ++k) content.add(record.label(k));
  return content;
}

}  // namespace

void Content::add(std::string_view cell) {
  const std::optional<WrittenNumber> number = parse_written_number(cell);
  if (number && std::isnan(number->value)) return;
  if (cell.starts_with('=')) ++formulas;
  const bool is_padded = cell.size() > 1 && cell[0] == '0' && base::is_digit(cell[1]);
  const auto names_period = [&] {
    return base::PeriodName::parse(cell).value_or(base::PeriodName()).is_unmistakable();
  };
  ++(number && !is_padded ? numbers : looks_like_date(cell) || names_period() ? dates : words);
}

TableFile::TableFile(std::unique_ptr<RowSource> source, TableOptions options)
    : source_(std::move(source)), options_(std::move(options)) {
  constexpr std::size_t sample_rows = 1000;
  constexpr std::size_t sample_cells = 100'000;
  const auto first_line =
      static_cast<std::size_t>(base::parse_number(options_.header_row).value_or(0));
  for (std::size_t cells = 0; sample_.size() < sample_rows &&
                              (cells < sample_cells || sample_.size() < 2) && read_filled();) {
    if (record_.line < first_line) continue;
    sample_.emplace_back().assign(record_);
    cells += record_.texts.size();
  }
  if (sample_.empty())
    throw base::Fault({}, "'{}' is empty{}", source_->traits.name,
                      first_line > 1 ? " from that header row on" : "");
  const std::size_t titles = first_line > 0 || source_->traits.is_plain ? 0 : title_rows();
  if (titles > 0)
    guesses.push_back(fmt::format("without {} above the header",
                                  base::counted(titles, "title row", "title rows")));
  header_record_ = sample_[titles];
  replayed_ = titles + 1;
  for (std::size_t k = 0; k < header_record_.extent(); ++k)
    header_.push_back(header_record_.label(k));
  if (first_line == 0 && !source_->traits.is_plain) take_second_header_row();
  contents_.resize(header_.size());
  for (std::size_t row = replayed_; row < sample_.size(); ++row) {
    if (row + 1 == sample_.size() && row > replayed_ && is_total_word(sample_[row].label(0))) break;
    for (std::size_t k = 0; k < std::min(header_.size(), sample_[row].texts.size()); ++k)
      contents_[k].add(sample_[row].label(k));
  }
}

bool TableFile::read_filled() {
  while (!at_end_ && source_->next(record_)) {
    if (record_.extent() > 0) return true;
  }
  at_end_ = true;
  return false;
}

const Record* TableFile::next() {
  if (replayed_ == sample_.size()) return read_filled() ? &record_ : nullptr;
  record_.assign(sample_[replayed_++]);
  return &record_;
}

// A header may have a second row: groups above the names, years above months, or units below the
// names. The tests are strict, so that a first row of data with a typing mistake is not taken for
// one of these.
void TableFile::take_second_header_row() {
  if (replayed_ + 1 >= sample_.size()) return;
  const StoredRecord& lower = sample_[replayed_];
  const StoredRecord& data = sample_[replayed_ + 1];
  std::vector<std::string> merged;
  std::size_t under_years = 0;
  std::size_t above_dates = 0;
  std::size_t above_numbers = 0;
  std::string year;
  for (std::size_t k = 0; k < std::max(header_.size(), lower.extent()); ++k) {
    const std::string upper = header_record_.label(k);
    const std::string cell = lower.label(k);
    if (!upper.empty()) year = upper.size() == 4 && base::parse_number(upper) ? upper : "";
    const bool is_month = !year.empty() && !cell.empty() && !base::is_digit(cell[0]) &&
                          !looks_like_date(cell) &&
                          looks_like_date(fmt::format("{} {}", cell, year));
    Content own;
    Content below;
    own.add(cell);
    below.add(data.label(k));
    if (!is_month && own.numbers + own.dates > 0) return;
    under_years += is_month ? 1 : 0;
    above_dates += std::ranges::none_of(cell, base::is_digit) ? below.dates : 0;
    above_numbers += own.words * below.numbers;
    merged.push_back(is_month ? fmt::format("{} {}", cell, year) : cell.empty() ? upper : cell);
  }
  const bool has_groups = std::set(header_.begin(), header_.end()).size() < merged.size() ||
                          std::count(header_.begin() + 1, header_.end(), "") > 0;
  if (under_years < 2 &&
      (above_numbers == 0 || (above_dates == 0 && !has_groups && !lower.is_blank(0))))
    return;
  guesses.push_back(fmt::format("with line {} as a part of the header", lower.line));
  ++replayed_;
  if (under_years < 2 && !has_groups) return;
  header_ = std::move(merged);
  header_record_ = lower;
}

// Counts the title rows above the header. A title is narrower than the table, or is marked as a
// remark, or is followed by an empty line and another row of words.
std::size_t TableFile::title_rows() const {
  constexpr std::size_t most_titles = 50;
  std::vector<std::size_t> extents;
  extents.reserve(sample_.size());
  for (const StoredRecord& record : sample_) extents.push_back(record.extent());
  const auto middle = extents.begin() + static_cast<std::ptrdiff_t>(2 * extents.size() / 3);
  std::ranges::nth_element(extents, middle);
  const std::size_t usual = *middle;
  const auto is_worded = [&](std::size_t row) {
    const Content content = content_of(sample_[row]);
    return content.numbers == 0 && content.dates != 1 && sample_[row].extent() >= usual;
  };
  const auto has_one_cell = [&](const StoredRecord& record) {
    std::size_t filled = 0;
    for (std::size_t k = 0; k < record.texts.size(); ++k) filled += record.is_blank(k) ? 0 : 1;
    return filled == 1;
  };
  std::size_t header = 0;
  for (std::size_t row = 0; row + 1 < std::min(sample_.size(), most_titles); ++row) {
    const StoredRecord& record = sample_[row];
    const std::string first = record.label(0);
    const bool is_remark = first.starts_with("# ") || first.ends_with(':');
    if (record.extent() < usual || is_remark) {
      // A true header also looks narrow if the rows below it have too many cells. So a narrow row
      // is a title only with further evidence, and a row of years is the top of a header.
      const bool has_years = content_of(record).numbers > 1 && is_worded(row + 1);
      if (has_years) break;
      if (is_remark || has_one_cell(record) || is_worded(row + 1)) header = row + 1;
      continue;
    }
    const bool has_numbers_below =
        row + 2 < sample_.size() && content_of(sample_[row + 2]).numbers > 0;
    const bool is_apart =
        sample_[row + 1].line > record.line + 1 && has_numbers_below && is_worded(row + 1);
    if (!is_apart ||
        content_of(sample_[row + 1]).words + content_of(sample_[row + 1]).dates < usual)
      break;
    header = row + 1;
  }
  return header;
}

std::optional<std::size_t> TableFile::find_column(std::span<const std::string> names) const {
  for (const std::string& name : names) {
    const std::string key = heading_key(name);
    const auto count = std::ranges::count(header_, key, heading_key);
    if (count > 1)
      throw base::Fault({}, "{} columns have the heading {}", count, base::cite(name))
          .at(header_place());
    if (count == 1)
      return static_cast<std::size_t>(std::ranges::find(header_, key, heading_key) -
                                      header_.begin());
  }
  return std::nullopt;
}

void TableFile::note_unused_column(std::size_t column) {
  guesses.push_back("without the column " + base::cite(header_[column]));
}

std::optional<Diagnostic> TableFile::note() const {
  std::vector<std::string> all = source_->guesses();
  for (const std::string& guess : guesses) {
    if (std::ranges::count(all, guess) == 0) all.push_back(guess);
  }
  if (all.empty()) return std::nullopt;
  std::string line = "read " + base::join(all, ", ");
  std::ranges::replace_if(line, [](char c) { return base::is_ascii(c) && c < ' '; }, ' ');
  return Diagnostic{Severity::note, {.file = source_->traits.name}, line};
}

}  // namespace forecastle::tables
