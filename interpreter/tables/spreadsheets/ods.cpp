// Reads OpenDocument spreadsheets (ODF 1.3, part 3, chapter 9). Each sheet is streamed.
#include <fmt/core.h>
#include <algorithm>
#include <deque>
#include <set>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/spreadsheets/spreadsheet.hpp"
#include "tables/spreadsheets/xml_archive.hpp"

namespace forecastle::tables {
namespace {

/// Distinguishes the XML elements of the sheets from those inside comments, drawings and nested
/// tables.
class OdsNesting {
 public:
  /// open() and close() return whether the element belongs to a sheet itself.
  bool open(std::string_view element) {
    if (foreign_depth_ > 0 || starts_foreign_content(element) ||
        (is_in_sheet_ && element == "table"))
      ++foreign_depth_;
    is_in_sheet_ = is_in_sheet_ || (foreign_depth_ == 0 && element == "table");
    return foreign_depth_ == 0;
  }
  bool close(std::string_view element) {
    if (foreign_depth_ == 0) {
      is_in_sheet_ = is_in_sheet_ && element != "table";
      return true;
    }
    --foreign_depth_;
    return false;
  }

 private:
  static bool starts_foreign_content(std::string_view element) {
    return element == "annotation" || element == "frame" || element == "shapes" ||
           element == "custom-shape" || element == "tracked-changes" || element == "dde-links";
  }

  std::size_t foreign_depth_ = 0;
  bool is_in_sheet_ = false;
};

class OdsRows : public SheetRows {
 public:
  OdsRows(const XmlArchive& archive, std::size_t sheet)
      : archive_(archive), part_(archive, "content.xml"), wanted_(sheet + 1) {
    part_.on_open = [this](std::string_view element) {
      const bool is_own = nesting_.open(element);
      if (is_own && element == "table") ++sheet_;
      if (is_own && sheet_ == wanted_) open(element);
      part_.keeps_text = is_own && is_in_paragraph_;
    };
    part_.on_close = [this](std::string_view element) {
      if (nesting_.close(element) && sheet_ == wanted_) close(element);
      part_.keeps_text = part_.keeps_text && is_in_paragraph_;
    };
  }

  bool next(SheetRow& row) override {
    while (rows_.empty() && sheet_ <= wanted_ && part_.parse_more()) {
    }
    if (rows_.empty()) return false;
    auto& [first, repeats] = rows_.front();
    row = first;
    ++first.line;
    if (--repeats == 0) rows_.pop_front();
    return true;
  }

 private:
  static bool is_cell(std::string_view element) {
    return element == "table-cell" || element == "covered-table-cell";
  }

  [[nodiscard]] std::size_t repeats_in(std::string_view attribute) const {
    return std::clamp<std::size_t>(part_.count(attribute, 1), 1, limits::workbook_rows + 1);
  }

  void open(std::string_view element) {
    if (element == "table-row") {
      row_repeats_ = repeats_in("number-rows-repeated");
      row_.cells.clear();
      column_ = 0;
    } else if (is_cell(element)) {
      cell_repeats_ = repeats_in("number-columns-repeated");
      type_ = part_.attribute("value-type");
      value_ = part_.attribute(type_ == "date"      ? "date-value"
                               : type_ == "boolean" ? "boolean-value"
                                                    : "value");
      formula_ = part_.attribute("formula");
      part_.text.clear();
    } else if (element == "p" || element == "line-break") {
      is_in_paragraph_ = true;
      if (!part_.text.empty()) part_.text += '\n';
    } else if (is_in_paragraph_ && (element == "s" || element == "tab")) {
      constexpr std::size_t most_spaces = 256;
      part_.text.append(std::min(repeats_in("c"), most_spaces), element == "s" ? ' ' : '\t');
    }
    if (part_.text.size() > limits::workbook_cell_bytes)
      archive_.fail("a cell is larger than Excel allows");
  }

  void close(std::string_view element) {
    is_in_paragraph_ = is_in_paragraph_ && element != "p";
    if (is_cell(element)) add_cells();
    if (element != "table-row") return;
    if (!row_.cells.empty()) {
      if (row_.line + row_repeats_ > limits::workbook_rows + 1)
        archive_.fail("it has more rows than Excel allows");
      std::size_t cells = row_.cells.back().column + 1;
      for (const SheetCell& cell : row_.cells) cells += cell.text.size() / bytes_for_a_cell;
      count_repeated((row_repeats_ - 1) * cells);
      rows_.emplace_back(SheetRow{row_.line, std::exchange(row_.cells, {})}, row_repeats_);
    }
    row_.line += row_repeats_;
  }

  void add_cells() {
    SheetCell cell = finished_cell();
    if (!cell.text.empty() || !base::is_undefined(cell.number)) {
      if (column_ + cell_repeats_ > limits::workbook_columns)
        archive_.fail("it has more columns than Excel allows");
      count_repeated((cell_repeats_ - 1) * (1 + (cell.text.size() / bytes_for_a_cell)));
      for (; cell.column < column_ + cell_repeats_; ++cell.column) row_.add(cell);
    }
    column_ += cell_repeats_;
  }

  /// Limits repeated cells, since a few bytes of XML can repeat a cell billions of times.
  void count_repeated(std::size_t cells) {
    repeated_ += cells;
    if (repeated_ > limits::repeated_cells)
      archive_.fail(
          fmt::format("it repeats more than the limit of {} cells", limits::repeated_cells));
  }

  /// Builds the current cell. Its XML text is the value as the cell's format shows it.
  [[nodiscard]] SheetCell finished_cell() const {
    const std::string& shown = part_.text;
    if (type_ == "boolean") return {column_, "", value_ == "true" ? 1.0 : 0.0};
    if (type_ == "date") {
      const std::optional<WrittenDate> month = parse_written_date(shown, DateOrder::dmy);
      const std::string day = value_.substr(0, value_.find("T00:00:00"));
      const bool is_month = month && month->date.precision == base::TimeUnit::month &&
                            day == iso_text(month->date) + "-01";
      return {column_, is_month ? iso_text(month->date) : day};
    }
    const std::optional<double> number =
        base::is_one_of(type_, "float percentage currency") && !shown.starts_with('#')
            ? base::parse_number(value_)
            : std::nullopt;
    if (number && std::isfinite(*number)) {
      const bool is_padded = shown.size() > 1 && shown[0] == '0' &&
                             std::ranges::all_of(shown, base::is_digit) &&
                             base::parse_number(shown) == number;
      return {column_, is_padded ? shown : "", *number, {}, type_ == "percentage"};
    }
    if (type_.empty() && shown.empty() && !formula_.empty() && !may_give_empty_text())
      return {column_, "=" + formula_.substr(formula_.find('=') + 1)};
    return {column_, shown};
  }

  /// LibreOffice gives no type to a formula whose result is an empty text.
  [[nodiscard]] bool may_give_empty_text() const {
    return formula_.find("\"\"") != std::string::npos;
  }

  static constexpr std::size_t bytes_for_a_cell = 32;

  const XmlArchive& archive_;
  XmlPart part_;
  OdsNesting nesting_;
  std::size_t wanted_;
  std::size_t sheet_ = 0;  ///< the current sheet; it and `wanted_` count from 1
  /// Parsed rows, each with its repeat count.
  std::deque<std::pair<SheetRow, std::size_t>> rows_;
  std::size_t repeated_ = 0;

  // The row and the cell that are being parsed.
  SheetRow row_{1};
  std::size_t row_repeats_ = 1;
  std::size_t column_ = 0;
  std::size_t cell_repeats_ = 1;
  std::string type_;
  std::string value_;
  std::string formula_;
  bool is_in_paragraph_ = false;
};

class OdsBook : public Spreadsheet {
 public:
  explicit OdsBook(const std::filesystem::path& path) : archive_(path) {
    XmlPart manifest(archive_, "META-INF/manifest.xml");
    manifest.on_open = [&](std::string_view element) {
      if (element == "encryption-data") archive_.fail("it has a password");
    };
    manifest.parse_all();

    XmlPart content(archive_, "content.xml");
    OdsNesting nesting;
    std::string style;
    std::set<std::string, std::less<>> hidden_styles;
    content.on_open = [&](std::string_view element) {
      if (!nesting.open(element)) return;
      if (element == "style") style = content.attribute("name");
      if (element == "table-properties" && content.attribute("display") == "false")
        hidden_styles.insert(style);
      if (element == "table")
        sheets.push_back({std::string(content.attribute("name")),
                          hidden_styles.contains(content.attribute("style-name"))});
    };
    content.on_close = [&](std::string_view element) { nesting.close(element); };
    content.parse_all();
    if (sheets.empty()) archive_.fail("it has no sheet");
  }

  [[nodiscard]] std::unique_ptr<SheetRows> rows_of(std::size_t sheet) override {
    return std::make_unique<OdsRows>(archive_, sheet);
  }

 private:
  XmlArchive archive_;
};

}  // namespace

std::unique_ptr<Spreadsheet> open_ods(const std::filesystem::path& path) {
  return std::make_unique<OdsBook>(path);
}

}  // namespace forecastle::tables
