// Reads Office Open XML workbooks (ECMA-376). Each sheet is streamed.
#include <charconv>
#include <deque>
#include <map>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "tables/spreadsheets/spreadsheet.hpp"
#include "tables/spreadsheets/xml_archive.hpp"

namespace forecastle::tables {
namespace {

/// Decodes escapes such as _x000D_, which a workbook uses for characters that XML cannot hold.
std::string without_workbook_escapes(std::string_view text) {
  constexpr std::size_t length = 7;
  std::string plain_text;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view escape = text.substr(at, length);
    unsigned code = 0;
    const bool is_escape = escape.size() == length && escape.starts_with("_x00") &&
                           escape.ends_with('_') &&
                           std::from_chars(&escape[4], &escape[6], code, 16).ptr == &escape[6] &&
                           code > 0 && code < 0x80;
    plain_text += is_escape ? static_cast<char>(code) : text[at];
    if (is_escape) at += length - 1;
  }
  return plain_text;
}

/// Makes an XmlPart collect the text of values, strings and formulas, but not of phonetic guides.
class CellText {
 public:
  void open(XmlPart& part, std::string_view element) {
    is_phonetic_ = is_phonetic_ || element == "rPh";
    part.keeps_text = !is_phonetic_ && (element == "v" || element == "t" || element == "f");
  }
  void close(XmlPart& part, std::string_view element) {
    is_phonetic_ = is_phonetic_ && element != "rPh";
    part.keeps_text = false;
  }

 private:
  bool is_phonetic_ = false;
};

class XlsxBook : public Spreadsheet {
 public:
  explicit XlsxBook(const std::filesystem::path& path) : archive(path) {
    is_own = archive.comment() == own_workbook_mark;
    has_charts = archive.has_folder("drawings") || archive.has_folder("chartsheets") ||
                 archive.has_folder("pivotTables");
    std::string main = "xl/workbook.xml";
    if (archive.has("_rels/.rels")) {
      follow_links("", [&](const XmlPart& link, const std::string& part) {
        if (link.attribute("Type").ends_with("/officeDocument")) main = part;
      });
    }
    if (main.ends_with(".bin")) archive.fail("it has the binary .xlsb format; save it as .xlsx");
    std::map<std::string, std::string, std::less<>> parts;
    follow_links(main, [&](const XmlPart& link, const std::string& part) {
      const std::string_view type = link.attribute("Type");
      if (type.ends_with("/worksheet")) parts.emplace(link.attribute("Id"), part);
      if (type.ends_with("/sharedStrings")) strings_part_ = part;
      if (type.ends_with("/styles")) styles_part_ = part;
    });
    XmlPart book(archive, main);
    book.on_open = [&](std::string_view element) {
      if (base::is_one_of(book.attribute("date1904"), "1 true")) counts_days_from_1904 = true;
      if (base::is_one_of(book.attribute("fullCalcOnLoad"), "1 true")) awaits_calculation = true;
      const auto part = parts.find(book.attribute("id"));
      if (element != "sheet" || part == parts.end()) return;
      sheets.push_back({std::string(book.attribute("name")),
                        base::is_one_of(book.attribute("state"), "hidden veryHidden")});
      sheet_parts_.push_back(part->second);
    };
    book.parse_all();
    if (sheets.empty()) archive.fail("it has no sheet");
  }

  [[nodiscard]] std::unique_ptr<SheetRows> rows_of(std::size_t sheet) override;

  XmlArchive archive;
  std::vector<std::string> strings;
  std::vector<std::shared_ptr<const CellFormat>> formats;  ///< indexed by a cell's style number
  bool awaits_calculation = false;

 private:
  /// Visits the relationships of a part, or with an empty name those of the whole package.
  void follow_links(const std::filesystem::path& from,
                    const std::function<void(const XmlPart&, const std::string&)>& visit) const {
    XmlPart links(archive, from.parent_path() / "_rels" / (from.filename().string() + ".rels"));
    links.on_open = [&](std::string_view /*element*/) {
      visit(links,
            (from.parent_path() / links.attribute("Target")).lexically_normal().relative_path());
    };
    links.parse_all();
  }

  void load_strings(const std::string& name) {
    XmlPart part(archive, name);
    CellText text;
    part.on_open = [&](std::string_view element) { text.open(part, element); };
    part.on_close = [&](std::string_view element) {
      text.close(part, element);
      if (element == "si")
        strings.push_back(without_workbook_escapes(std::exchange(part.text, {})));
    };
    part.parse_all();
  }

  void load_formats(const std::string& name) {
    std::map<std::size_t, std::shared_ptr<const CellFormat>> by_id;
    bool is_in_cell_styles = false;
    XmlPart part(archive, name);
    part.on_open = [&](std::string_view element) {
      is_in_cell_styles = is_in_cell_styles || element == "cellXfs";
      const std::size_t id = part.count("numFmtId");
      if (element == "numFmt")
        by_id.try_emplace(id,
                          std::make_shared<CellFormat>(std::string(part.attribute("formatCode"))));
      if (element == "xf" && is_in_cell_styles)
        formats.push_back(by_id.try_emplace(id, std::make_shared<CellFormat>(id)).first->second);
    };
    part.on_close = [&](std::string_view element) {
      is_in_cell_styles = is_in_cell_styles && element != "cellXfs";
    };
    part.parse_all();
  }

  std::vector<std::string> sheet_parts_;
  // The names of the parts that are loaded on first use. Each is cleared once it has been loaded.
  std::string strings_part_;
  std::string styles_part_;
};

class XlsxRows : public SheetRows {
 public:
  XlsxRows(const XlsxBook& book, const std::string& part) : book_(book), part_(book.archive, part) {
    part_.on_open = [this](std::string_view element) { open(element); };
    part_.on_close = [this](std::string_view element) { close(element); };
  }

  bool next(SheetRow& row) override {
    while (rows_.empty() && part_.parse_more()) {
    }
    if (rows_.empty()) return false;
    row = std::move(rows_.front());
    rows_.pop_front();
    return true;
  }

 private:
  void open(std::string_view element) {
    text_.open(part_, element);
    if (element == "row") {
      const std::size_t line = part_.count("r", row_.line + 1);
      if (line <= row_.line || line > limits::workbook_rows)
        book_.archive.fail("its rows are out of order, or more than Excel allows");
      row_ = {line};
      next_column_ = 0;
    } else if (element == "c") {
      std::size_t letters = 0;
      for (const char c : part_.attribute("r").substr(0, 4)) {
        if (c >= 'A' && c <= 'Z') letters = (26 * letters) + static_cast<std::size_t>(c - 'A' + 1);
      }
      const std::size_t column = letters > 0 ? letters - 1 : next_column_;
      if (column < next_column_ || column >= limits::workbook_columns)
        book_.archive.fail("its cells are out of order, or more than Excel allows");
      next_column_ = column + 1;
      type_ = part_.attribute("t");
      style_ = part_.count("s");
      formula_.clear();
      part_.text.clear();
    } else if (element == "v" || element == "is") {
      part_.text.clear();  // some writers give a value both ways
    }
  }

  void close(std::string_view element) {
    text_.close(part_, element);
    if (element == "f") formula_ = "=" + std::exchange(part_.text, {});
    if (element == "c" && next_column_ > 0) row_.add(finished_cell());
    if (element == "row" && !row_.cells.empty())
      rows_.push_back({row_.line, std::exchange(row_.cells, {})});
  }

  [[nodiscard]] SheetCell finished_cell() const {
    const std::size_t column = next_column_ - 1;
    const std::string& text = part_.text;
    // A formula that no spreadsheet has calculated yet has no value, which is not the same as NA.
    // Some writers store 0 for it, and ask for a calculation when the file is opened.
    if (text.empty()) return {column, type_ == "str" ? "" : formula_};
    if (book_.awaits_calculation && !formula_.empty() && text == "0") return {column, formula_};
    if (type_ == "str" || type_ == "inlineStr" || type_ == "e")
      return {column, without_workbook_escapes(text)};
    if (type_ == "d") return {column, text.substr(0, text.find("T00:00:00"))};
    const std::optional<double> number = base::parse_number(base::trim(text));
    if (!number || !std::isfinite(*number))
      book_.archive.fail(base::cite(text) + " is stored as a number, but is not one");
    if (type_ == "s") {
      if (!(*number >= 0 && *number < static_cast<double>(book_.strings.size())))
        book_.archive.fail("a cell names a string that is not there");
      return {column, book_.strings[static_cast<std::size_t>(*number)]};
    }
    if (style_ >= book_.formats.size()) return {column, "", *number};
    return book_.formats[style_]->cell(column, *number, book_.counts_days_from_1904);
  }

  const XlsxBook& book_;
  XmlPart part_;
  CellText text_;
  std::deque<SheetRow> rows_;

  // The row and the cell that are being parsed.
  SheetRow row_;
  std::size_t next_column_ = 0;
  std::string type_;
  std::size_t style_ = 0;
  std::string formula_;
};

std::unique_ptr<SheetRows> XlsxBook::rows_of(std::size_t sheet) {
  if (!strings_part_.empty()) load_strings(std::exchange(strings_part_, {}));
  if (!styles_part_.empty()) load_formats(std::exchange(styles_part_, {}));
  return std::make_unique<XlsxRows>(*this, sheet_parts_[sheet]);
}

}  // namespace

std::unique_ptr<Spreadsheet> open_xlsx(const std::filesystem::path& path) {
  return std::make_unique<XlsxBook>(path);
}

}  // namespace forecastle::tables
