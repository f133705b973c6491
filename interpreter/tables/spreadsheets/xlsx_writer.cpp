#include <xlsxwriter.h>

#include <algorithm>
#include <fstream>
#include <map>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/spreadsheets/compound_file.hpp"
#include "tables/spreadsheets/workbook.hpp"
#include "tables/spreadsheets/xml_archive.hpp"

namespace forecastle::tables {
namespace {

/// libxlsxwriter escapes control characters, but not text that already looks like such an escape.
std::string with_workbook_escapes(std::string_view text) {
  std::string escaped;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool looks_escaped = text.substr(at).starts_with("_x") && at + 6 < text.size() &&
                               (text[at + 6] == '_' || text[at + 6] < ' ');
    // It also takes text that starts with <r> for its own rich-text markup, and leaves that
    // unescaped.
    const bool looks_rich = at == 0 && text.starts_with("<r>");
    escaped += looks_escaped ? "_x005F_" : looks_rich ? "_x003C_" : text.substr(at, 1);
  }
  return escaped;
}

class WorkbookWriter : public TableWriter {
 public:
  WorkbookWriter(const std::filesystem::path& path, const TableOptions& options)
      : path_(path),
        file_(path),
        sheet_name_(options.sheet),
        number_format_(options.number_format),
        writes_percentages_(CellFormat(number_format_).is_percentage()) {
    constexpr std::size_t longest_name = 31;
    if (file_.temporary().empty())
      throw base::Fault({}, "cannot write a workbook to '{}', which is not a regular file",
                        path.string());
    if (sheet_name_.empty()) {
      sheet_name_ = options.subject.substr(0, base::offset_of(options.subject, longest_name));
      std::ranges::replace_if(
          sheet_name_,
          [](char c) { return std::string_view("[]:*?/\\'").find(c) != std::string_view::npos; },
          '_');
    }
    const std::unique_ptr<Spreadsheet> old = replaced_book();
    const std::vector<std::string> names = sheets_to_write(old.get(), !options.sheet.empty());
    lxw_workbook_options settings{.constant_memory = LXW_TRUE};
    book_.reset(workbook_new_opt(file_.temporary().c_str(), &settings));
    if (!book_) throw std::bad_alloc();
    lxw_doc_properties properties{.created =
                                      946'684'800};  // a fixed date gives the same bytes each time
    require(workbook_set_properties(book_.get(), &properties));
    bold_ = workbook_add_format(book_.get());
    format_set_bold(bold_);
    format_set_bottom(bold_, LXW_BORDER_THIN);
    lxw_worksheet* own = nullptr;
    for (const std::string& name : names) {
      if (workbook_validate_sheet_name(book_.get(), name.c_str()) != LXW_NO_ERROR)
        throw base::Fault({}, "{} cannot name a sheet", base::cite(name))
            .with_hint("Excel allows 31 characters, and none of [ ] : * ? / \\");
      sheet_ = workbook_add_worksheet(book_.get(), name.c_str());
      if (sheet_ == nullptr) require(LXW_ERROR_CREATING_TMPFILE);
      if (name == sheet_name_) own = sheet_;
      if (name != sheet_name_)
        copy_sheet(*old->rows_of(static_cast<std::size_t>(&name - names.data())));
    }
    sheet_ = own;
  }

  void start(std::span<const std::string> headings, std::size_t key_count) override {
    key_count_ = key_count;
    has_fractions_.assign(headings.size(), false);
    write_headings(headings);
  }

  void add(std::span<const Cell> row) override {
    next_row();
    for (std::size_t k = 0; k < row.size(); ++k) {
      Cell cell = row[k];
      const bool is_value = cell.kind == Cell::Kind::number && k >= key_count_;
      // A percentage format multiplies by 100, so 12 in the unit % has to be stored as 0.12.
      if (is_value && writes_percentages_ && std::isnormal(cell.number)) cell.number *= cell.scale;
      write_cell(k, cell, is_value ? format_for(k, cell.number) : "");
    }
  }

  void commit() override {
    finish_sheet();
    require(workbook_close(book_.release()));
    // A zip archive without a comment ends with the comment's length, so the mark can be appended
    // there.
    std::fstream archive(file_.temporary(), std::ios::in | std::ios::out | std::ios::binary);
    archive.seekp(-2, std::ios::end);
    archive << static_cast<char>(own_workbook_mark.size()) << '\0' << own_workbook_mark
            << std::flush;
    // libxlsxwriter does not notice a full disk while it writes its temporary files, so the sheets
    // are parsed to check that they are complete.
    try {
      const XmlArchive package(file_.temporary());
      for (std::size_t k = 1; package.has(fmt::format("xl/worksheets/sheet{}.xml", k)); ++k)
        XmlPart(package, fmt::format("xl/worksheets/sheet{}.xml", k)).parse_all();
    } catch (const base::Fault&) {
      archive.setstate(std::ios::failbit);
    }
    if (!archive)
      throw base::Fault({}, "cannot write '{}': the written file is incomplete; is the disk full?",
                        path_.string());
    file_.commit();
  }

 private:
  void require(lxw_error status) const {
    if (status != LXW_NO_ERROR)
      throw base::Fault({}, "cannot write '{}': {}", path_.string(), lxw_strerror(status));
  }

  [[noreturn]] void refuse_to_lose(std::string_view what) const {
    throw base::Fault({}, "'{}' was saved by another program, and {} would be lost", path_.string(),
                      what)
        .with_hint("write to a file of its own, or delete this one first");
  }

  /// The workbook that this write replaces. Returns null if there is none, or if it is damaged.
  [[nodiscard]] std::unique_ptr<Spreadsheet> replaced_book() const {
    std::string start;
    std::unique_ptr<Spreadsheet> old;
    try {
      start = base::first_bytes(path_);
      old = open_spreadsheet(path_, start);
    } catch (const base::Fault&) {
      if (start.starts_with(CompoundFile::signature)) refuse_to_lose("what its password protects");
    }
    if (old && old->has_charts) refuse_to_lose("its charts, pictures or pivot tables");
    return old;
  }

  /// The names of the new workbook's sheets. Existing sheets keep their positions.
  [[nodiscard]] std::vector<std::string> sheets_to_write(const Spreadsheet* old,
                                                         bool is_chosen) const {
    if (old == nullptr || (!is_chosen && old->sheets.size() == 1)) return {sheet_name_};
    std::vector<std::string> names;
    for (const Spreadsheet::Sheet& sheet : old->sheets)
      names.push_back(base::fold_case(sheet.name) == base::fold_case(sheet_name_) ? sheet_name_
                                                                                  : sheet.name);
    if (std::ranges::count(names, sheet_name_) == 0) names.push_back(sheet_name_);
    if (names.size() > 1 && !old->is_own) refuse_to_lose("its other sheets");
    return names;
  }

  void copy_sheet(SheetRows& rows) {
    SheetRow row;
    if (!rows.next(row)) return;
    std::vector<std::string> headings(row.cells.back().column + 1);
    for (const SheetCell& cell : row.cells) headings[cell.column] = cell.text;
    write_headings(headings);
    while (rows.next(row)) {
      next_row();
      for (const SheetCell& cell : row.cells)
        write_cell(cell.column,
                   base::is_undefined(cell.number) ? Cell{Cell::Kind::date, cell.text}
                                                   : Cell::of(cell.number),
                   cell.format);
    }
    finish_sheet();
  }

  void write_headings(std::span<const std::string> headings) {
    constexpr std::size_t filter_button = 3;
    if (headings.size() > limits::workbook_columns)
      throw base::Fault({}, "a sheet holds at most {} columns", limits::workbook_columns);
    row_ = 0;
    widths_.clear();
    worksheet_freeze_panes(sheet_, 1, 0);
    for (const std::string& heading : headings) {
      write_text(static_cast<lxw_col_t>(widths_.size()), heading, bold_);
      widths_.push_back(base::width_of(heading) + filter_button);
    }
  }

  void finish_sheet() {
    constexpr std::size_t narrowest = 8;
    constexpr std::size_t widest = 60;
    for (lxw_col_t k = 0; const std::size_t width : widths_) {
      require(worksheet_set_column(
          sheet_, k, k, static_cast<double>(std::clamp(width + 2, narrowest, widest)), nullptr));
      ++k;
    }
    require(worksheet_autofilter(sheet_, 0, 0, row_, static_cast<lxw_col_t>(widths_.size() - 1)));
  }

  void next_row() {
    if (++row_ >= limits::workbook_rows)
      throw base::Fault({}, "a sheet holds at most {} rows", limits::workbook_rows)
          .with_hint("write a .csv or .sqlite file");
  }

  /// Chooses a number's format. A number that two decimals would show as 0 keeps the general
  /// format, and so does a huge one.
  std::string_view format_for(std::size_t column, double number) {
    if (!number_format_.empty()) return number_format_;
    if (!(std::abs(number) < 1e12) || (number != 0 && std::abs(number) < 0.01)) return "";
    if (!base::is_whole(number)) has_fractions_[column] = true;
    return has_fractions_[column] ? "#,##0.00" : "#,##0";
  }

  lxw_format* format_of(std::string_view code) {
    if (code.empty()) return nullptr;
    const auto [format, is_new] = formats_.try_emplace(std::string(code));
    if (is_new) {
      format->second = workbook_add_format(book_.get());
      format_set_num_format(format->second, format->first.c_str());
    }
    return format->second;
  }

  void write_cell(std::size_t k, const Cell& cell, std::string_view format) {
    // The library writes 16 digits, which would round the largest numbers beyond the range of a
    // double.
    constexpr double largest = 1e308;
    const auto column = static_cast<lxw_col_t>(k);
    std::size_t width = base::width_of(cell.text);
    if (cell.kind != Cell::Kind::number) {
      if (cell.kind == Cell::Kind::text || !write_date(column, cell.text))
        write_text(column, cell.text, nullptr);
    } else if (cell.number == 0 ||
               (std::isnormal(cell.number) && std::abs(cell.number) < largest)) {
      require(worksheet_write_number(sheet_, row_, column, cell.number, format_of(format)));
      // The width is estimated from the digits before the point, their separators, and the format's
      // length.
      width = static_cast<std::size_t>(std::log10(std::clamp(std::abs(cell.number), 1.0, 1e15)) *
                                       4 / 3) +
              std::max<std::size_t>(format.size(), 6) - 2;
    } else if (!base::is_na(cell.number)) {
      write_text(column, base::exact_text(cell.number), nullptr);
    }
    if (k < widths_.size()) widths_[k] = std::max(widths_[k], width);
  }

  void write_text(lxw_col_t column, std::string_view text, lxw_format* format) {
    if (!text.empty())
      require(worksheet_write_string(sheet_, row_, column, with_workbook_escapes(text).c_str(),
                                     format));
  }

  /// Writes a label as a date, if it would read back as the same text. Returns whether it did.
  bool write_date(lxw_col_t column, std::string_view text) {
    const std::optional<base::Date> date = base::parse_iso_date(text);
    if (!date || iso_text(*date) != text ||
        (date->precision != base::TimeUnit::month && date->precision != base::TimeUnit::day))
      return false;
    const std::optional<double> serial = serial_of(date->time);
    if (!serial) return false;
    lxw_format* format =
        format_of(date->precision == base::TimeUnit::month ? "yyyy\\-mm" : "yyyy\\-mm\\-dd");
    require(worksheet_write_number(sheet_, row_, column, *serial, format));
    return true;
  }

  /// Closing a workbook is the only way to release the library's temporary files.
  struct Close {
    void operator()(lxw_workbook* book) const { workbook_close(book); }
  };

  std::filesystem::path path_;
  base::OutputFile file_;
  std::string sheet_name_;
  std::string number_format_;
  bool writes_percentages_;
  std::unique_ptr<lxw_workbook, Close> book_;
  lxw_worksheet* sheet_ = nullptr;
  lxw_format* bold_ = nullptr;
  std::map<std::string, lxw_format*> formats_;
  std::size_t key_count_ = 0;
  std::vector<bool> has_fractions_;  ///< whether each column has had a number that is not whole
  std::vector<std::size_t> widths_;
  lxw_row_t row_ = 0;
};

}  // namespace

std::unique_ptr<TableWriter> write_workbook(const std::filesystem::path& path,
                                            const TableOptions& options) {
  return std::make_unique<WorkbookWriter>(path, options);
}

}  // namespace forecastle::tables
