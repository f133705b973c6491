// Chooses a sheet of a spreadsheet, and presents it as a RowSource.
#include <algorithm>

#include "base/text.hpp"
#include "tables/parsing/written_number.hpp"
#include "tables/spreadsheets/workbook.hpp"

namespace forecastle::tables {
namespace {

/// Whether a sheet's first rows are data, and not a cover or notes. A model may want a list of
/// labels, while series need numbers.
bool holds_a_table(SheetRows& rows, bool needs_numbers) {
  constexpr std::size_t sample_rows = 60;
  constexpr std::size_t enough_numbers = 4;
  std::size_t numbers = 0;
  std::size_t count = 0;
  std::size_t widest = 0;
  bool has_sentence = false;
  for (SheetRow row; count < sample_rows && rows.next(row); ++count) {
    widest = std::max(widest, row.cells.size());
    for (const SheetCell& cell : row.cells) {
      numbers += !base::is_undefined(cell.number) || cell.text.starts_with('=') ||
                         parse_written_number(cell.text)
                     ? 1
                     : 0;
      has_sentence = has_sentence || (count == 0 && std::ranges::count(cell.text, ' ') >= 3);
    }
  }
  return numbers >= enough_numbers ||
         (!needs_numbers && count > 0 && (widest > 1 || !has_sentence));
}

std::size_t find_sheet(Spreadsheet& book, const TableOptions& options) {
  constexpr std::size_t most_tried = 10;
  const std::string wanted =
      base::fold_case(base::trim(options.sheet.empty() ? options.subject : options.sheet));
  std::vector<std::string> names;
  std::vector<std::size_t> visible;
  for (const Spreadsheet::Sheet& sheet : book.sheets) {
    if (base::fold_case(base::trim(sheet.name)) == wanted) return names.size();
    if (!sheet.is_hidden && visible.size() < most_tried) visible.push_back(names.size());
    names.push_back(base::cite(sheet.name));
  }
  if (options.sheet.empty()) {
    for (const std::size_t k : visible) {
      if (visible.size() == 1 || book.is_own ||
          holds_a_table(*book.rows_of(k), options.caller != Caller::model))
        return k;
    }
    return visible.empty() ? 0 : visible[0];
  }
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (options.sheet == std::to_string(k + 1)) return k;
  }
  throw base::Fault({}, "this workbook has no sheet {}", base::cite(options.sheet))
      .with_hint("it has " + base::join(names, ", "));
}

class SheetReader : public RowSource {
 public:
  SheetReader(std::unique_ptr<Spreadsheet> book, std::string name, const TableOptions& options)
      : book_(std::move(book)),
        is_chosen_(!options.sheet.empty()),
        sheet_(find_sheet(*book_, options)),
        rows_(book_->rows_of(sheet_)) {
    traits = {.name = std::move(name),
              .is_plain = book_->is_own,
              .counts_days_from_1904 = book_->counts_days_from_1904};
  }

  bool next(Record& record) override {
    if (!rows_->next(row_)) return false;
    width_ = std::max(width_, row_.cells.back().column + 1);
    record.line = row_.line;
    record.texts.assign(width_, {});
    record.numbers.assign(width_, base::undefined);
    record.percentages.assign(width_, false);
    for (const SheetCell& cell : row_.cells) {
      record.texts[cell.column] = book_->is_own ? cell.text : base::trim(cell.text);
      record.numbers[cell.column] = cell.number;
      record.percentages[cell.column] = cell.is_percentage;
    }
    return true;
  }

  [[nodiscard]] Place place_of(std::size_t line, std::size_t column) const override {
    Place place = RowSource::place_of(line, column);
    std::string letters;
    for (std::size_t rest = column + 1; rest > 0; rest = (rest - 1) / 26)
      letters.insert(0, 1, static_cast<char>('A' + ((rest - 1) % 26)));
    place.excerpt = fmt::format("      | sheet {}, cell {}{}\n",
                                base::cite(book_->sheets[sheet_].name), letters, line);
    return place;
  }

  [[nodiscard]] std::vector<std::string> guesses() const override {
    if (is_chosen_ || book_->sheets.size() == 1) return {};
    return {fmt::format("from the sheet {}, one of {}", base::cite(book_->sheets[sheet_].name),
                        book_->sheets.size())};
  }

 private:
  std::unique_ptr<Spreadsheet> book_;
  bool is_chosen_;
  std::size_t sheet_;
  std::unique_ptr<SheetRows> rows_;
  SheetRow row_;
  std::size_t width_ = 0;
};

}  // namespace

std::unique_ptr<RowSource> read_sheet(std::unique_ptr<Spreadsheet> book, std::string name,
                                      const TableOptions& options) {
  return std::make_unique<SheetReader>(std::move(book), std::move(name), options);
}

}  // namespace forecastle::tables
