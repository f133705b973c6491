#include <algorithm>
#include <deque>

#include "base/limits.hpp"
#include "base/period.hpp"
#include "base/text.hpp"
#include "tables/formats/workbook.hpp"
#include "tables/formats/workbook_package.hpp"
#include "tables/parsing/written_date.hpp"

namespace forecastle::tables {
namespace {

class WorkbookReader : public RowSource {
 public:
  WorkbookReader(const std::filesystem::path& path, const TableOptions& options)
      : package_(path),
        is_chosen_(!options.sheet.empty()),
        sheet_(find_sheet(options)),
        part_(package_, sheet_.part) {
    traits = {.name = path.string(),
              .is_plain = package_.is_own,
              .counts_days_from_1904 = package_.counts_days_from_1904};
    package_.load_lists();
    part_.on_open = [this](std::string_view element) { open(element); };
    part_.on_close = [this](std::string_view element) { close(element); };
  }

  bool next(Record& record) override {
    if (std::exchange(has_lent_row_, false)) rows_.pop_front();
    while (rows_.empty() && part_.parse_more()) {
    }
    if (rows_.empty()) return false;
    has_lent_row_ = true;
    const SheetRow& row = rows_.front();
    width_ = std::max(width_, row.cells.back().column + 1);
    record.line = row.line;
    record.texts.assign(width_, {});
    record.numbers.assign(width_, undefined);
    for (const SheetCell& cell : row.cells) {
      record.texts[cell.column] = package_.is_own ? cell.text : trim(cell.text);
      record.numbers[cell.column] = cell.number;
    }
    return true;
  }

  [[nodiscard]] Place place_of(std::size_t line, std::size_t column) const override {
    Place place = RowSource::place_of(line, column);
    std::string letters;
    for (std::size_t rest = column + 1; rest > 0; rest = (rest - 1) / 26)
      letters.insert(0, 1, static_cast<char>('A' + ((rest - 1) % 26)));
    place.excerpt = fmt::format("      | sheet {}, cell {}{}\n", cite(sheet_.name), letters, line);
    return place;
  }

  [[nodiscard]] std::vector<std::string> guesses() const override {
    if (is_chosen_ || package_.sheets.size() == 1) return {};
    return {fmt::format("from the sheet {}, one of {}", cite(sheet_.name), package_.sheets.size())};
  }

 private:
  using Sheet = WorkbookPackage::Sheet;
  struct SheetCell {
    std::size_t column = 0;
    std::string text;
    double number = undefined;
  };
  struct SheetRow {
    std::size_t line = 0;
    std::vector<SheetCell> cells;  ///< those that hold something
  };

  [[nodiscard]] const Sheet& find_sheet(const TableOptions& options) const {
    const std::vector<Sheet>& sheets = package_.sheets;
    std::vector<std::string> names;
    for (const Sheet& sheet : sheets) {
      if (fold_case(trim(sheet.name)) ==
          fold_case(trim(is_chosen_ ? options.sheet : options.subject)))
        return sheet;
      names.push_back(cite(sheet.name));
    }
    const auto visible = std::ranges::find(sheets, false, &Sheet::is_hidden);
    if (!is_chosen_) return visible != sheets.end() ? *visible : sheets[0];
    for (std::size_t k = 0; k < sheets.size(); ++k) {
      if (options.sheet == std::to_string(k + 1)) return sheets[k];
    }
    throw Fault({}, "this workbook has no sheet {}", cite(options.sheet))
        .with_hint("it has " + join(names, ", "));
  }

  void open(std::string_view element) {
    if (element == "row") {
      const std::size_t line = part_.count("r", row_.line + 1);
      if (line <= row_.line || line > limits::workbook_rows)
        package_.fail("its rows are out of order, or more than Excel allows");
      row_ = {line};
      next_column_ = 0;
    } else if (element == "c") {
      std::size_t letters = 0;
      for (const char c : part_.attribute("r").substr(0, 4)) {
        if (c >= 'A' && c <= 'Z') letters = (26 * letters) + static_cast<std::size_t>(c - 'A' + 1);
      }
      const std::size_t column = letters > 0 ? letters - 1 : next_column_;
      if (column < next_column_ || column >= limits::workbook_columns)
        package_.fail("its cells are out of order, or more than Excel allows");
      next_column_ = column + 1;
      type_ = part_.attribute("t");
      style_ = part_.count("s");
      formula_.clear();
      part_.text.clear();
    }
  }

  void close(std::string_view element) {
    if (element == "f") formula_ = "=" + std::exchange(part_.text, {});
    if (element == "c" && next_column_ > 0) {
      SheetCell cell = finished_cell();
      const bool is_new = row_.cells.empty() || row_.cells.back().column < cell.column;
      if (is_new && (!cell.text.empty() || !is_undefined(cell.number)))
        row_.cells.push_back(std::move(cell));
    }
    if (element == "row" && !row_.cells.empty())
      rows_.push_back({row_.line, std::exchange(row_.cells, {})});
  }

  [[nodiscard]] SheetCell finished_cell() const {
    const std::size_t column = next_column_ - 1;
    const std::string& text = part_.text;
    // A formula that no spreadsheet has calculated yet has no value, which is not the same as NA.
    if (text.empty()) return {column, type_ == "str" ? "" : formula_};
    if (type_ == "str" || type_ == "inlineStr" || type_ == "e")
      return {column, without_workbook_escapes(text)};
    if (type_ == "d") return {column, text.substr(0, text.find("T00:00:00"))};
    const std::optional<double> number = parse_number(trim(text));
    if (!number || !std::isfinite(*number))
      package_.fail(cite(text) + " stands where a number should");
    if (type_ == "s") {
      if (!(*number >= 0 && *number < static_cast<double>(package_.strings.size())))
        package_.fail("a cell names a string that is not there");
      return {column, package_.strings[static_cast<std::size_t>(*number)]};
    }
    const auto format = style_ < package_.formats.size() ? package_.formats[style_]
                                                         : WorkbookPackage::NumberFormat();
    std::optional<Date> date =
        format.is_date ? date_of_serial(*number, package_.counts_days_from_1904) : std::nullopt;
    if (date) {
      if (!format.shows_day && date->time == start_of(TimeUnit::month, date->time))
        date->precision = TimeUnit::month;
      return {column, iso_text(*date)};
    }
    const bool is_padded = format.padded_width > 0 && is_whole(*number);
    return {column,
            is_padded
                ? fmt::format("{:0{}.0f}", *number, std::min<std::size_t>(format.padded_width, 64))
                : "",
            *number};
  }

  WorkbookPackage package_;
  bool is_chosen_;
  const Sheet& sheet_;
  XmlPart part_;
  std::deque<SheetRow> rows_;
  bool has_lent_row_ = false;
  std::size_t width_ = 0;

  // The row and the cell that are being parsed.
  SheetRow row_;
  std::size_t next_column_ = 0;
  std::string type_;
  std::size_t style_ = 0;
  std::string formula_;
};

}  // namespace

std::unique_ptr<RowSource> read_workbook(const std::filesystem::path& path,
                                         const TableOptions& options) {
  return std::make_unique<WorkbookReader>(path, options);
}

}  // namespace forecastle::tables
