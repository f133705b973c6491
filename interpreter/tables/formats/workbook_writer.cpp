#include <xlsxwriter.h>

#include <algorithm>
#include <fstream>
#include <map>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "tables/formats/workbook.hpp"
#include "tables/formats/workbook_package.hpp"
#include "tables/parsing/written_date.hpp"

namespace forecastle::tables {
namespace {

/// The library escapes control characters, but not text that looks like such an escape.
std::string with_workbook_escapes(std::string_view text) {
  std::string escaped;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool looks_escaped = text.substr(at).starts_with("_x") && at + 6 < text.size() &&
                               (text[at + 6] == '_' || text[at + 6] < ' ');
    // Nor does it escape what it takes for the markup of its own rich text.
    const bool looks_rich = at == 0 && text.starts_with("<r>");
    escaped += looks_escaped ? "_x005F_" : looks_rich ? "_x003C_" : text.substr(at, 1);
  }
  return escaped;
}

class WorkbookWriter : public TableWriter {
 public:
  WorkbookWriter(const std::filesystem::path& path, const TableOptions& options)
      : path_(path), file_(path), sheet_name_(options.sheet) {
    constexpr std::size_t longest_name = 31;
    if (file_.temporary().empty())
      throw Fault({}, "cannot write a workbook to '{}', which is no plain file", path.string());
    if (sheet_name_.empty()) {
      sheet_name_ = options.subject.substr(0, offset_of(options.subject, longest_name));
      std::ranges::replace_if(
          sheet_name_,
          [](char c) { return std::string_view("[]:*?/\\'").find(c) != std::string_view::npos; },
          '_');
    }
    const std::vector<std::string> names = sheets_to_write(!options.sheet.empty());
    lxw_workbook_options settings{.constant_memory = LXW_TRUE};
    book_.reset(workbook_new_opt(file_.temporary().c_str(), &settings));
    if (!book_) throw std::bad_alloc();
    lxw_doc_properties properties{.created =
                                      946'684'800};  // a fixed date gives the same bytes each time
    require(workbook_set_properties(book_.get(), &properties));
    format_set_bold(bold_ = workbook_add_format(book_.get()));
    lxw_worksheet* own = nullptr;
    for (const std::string& name : names) {
      if (workbook_validate_sheet_name(book_.get(), name.c_str()) != LXW_NO_ERROR)
        throw Fault({}, "{} cannot name a sheet", cite(name))
            .with_hint("Excel allows 31 characters, and none of [ ] : * ? / \\");
      sheet_ = workbook_add_worksheet(book_.get(), name.c_str());
      if (sheet_ == nullptr) require(LXW_ERROR_CREATING_TMPFILE);
      if (name == sheet_name_) own = sheet_;
      if (name != sheet_name_) copy_sheet(name);
    }
    sheet_ = own;
  }

  void start(std::span<const std::string> headings) override { write_headings(headings); }
  void add(std::span<const Cell> row) override { write_row(row); }

  void commit() override {
    require(workbook_close(book_.release()));
    // The length of the archive's comment is its last two bytes.
    std::fstream archive(file_.temporary(), std::ios::in | std::ios::out | std::ios::binary);
    archive.seekp(-2, std::ios::end);
    archive << static_cast<char>(own_workbook_mark.size()) << '\0' << own_workbook_mark
            << std::flush;
    // The library does not notice a full disk under its own temporary files.
    try {
      WorkbookPackage package(file_.temporary());
      package.load_lists();
      for (const WorkbookPackage::Sheet& sheet : package.sheets) {
        XmlPart part(package, sheet.part);
        part.on_close = [&](std::string_view /*element*/) { part.text.clear(); };
        part.parse_all();
      }
    } catch (const Fault&) {
      archive.setstate(std::ios::failbit);
    }
    if (!archive)
      throw Fault({}, "cannot write '{}': it came out incomplete; is the disk full?",
                  path_.string());
    file_.commit();
  }

 private:
  void require(lxw_error status) const {
    if (status != LXW_NO_ERROR)
      throw Fault({}, "cannot write '{}': {}", path_.string(), lxw_strerror(status));
  }

  [[nodiscard]] std::vector<std::string> sheets_to_write(bool is_chosen) const {
    std::optional<WorkbookPackage> old;
    try {
      old.emplace(path_);
    } catch (const Fault&) {
      return {sheet_name_};
    }
    if (!is_chosen && old->sheets.size() == 1) return {sheet_name_};
    std::vector<std::string> names;
    for (const WorkbookPackage::Sheet& sheet : old->sheets)
      names.push_back(fold_case(sheet.name) == fold_case(sheet_name_) ? sheet_name_ : sheet.name);
    if (std::ranges::count(names, sheet_name_) == 0) names.push_back(sheet_name_);
    if (names.size() > 1 && !old->is_own)
      throw Fault({}, "'{}' was saved by another program, and its other sheets would be lost",
                  path_.string())
          .with_hint("write to a file of its own, or delete this one first");
    return names;
  }

  void copy_sheet(const std::string& name) {
    const std::unique_ptr<RowSource> source = read_workbook(path_, {.sheet = name});
    std::vector<Cell> cells;
    for (Record record; source->next(record); cells.clear()) {
      if (record.line == 1) {
        write_headings(std::vector<std::string>(record.texts.begin(), record.texts.end()));
        continue;
      }
      for (std::size_t k = 0; k < record.texts.size(); ++k)
        cells.push_back(record.has_number(k) ? Cell::of(record.numbers[k])
                                             : Cell{Cell::Kind::date, record.texts[k]});
      write_row(cells);
    }
  }

  void write_headings(std::span<const std::string> headings) {
    constexpr double column_width = 18;
    if (headings.size() > limits::workbook_columns)
      throw Fault({}, "a sheet holds at most {} columns", limits::workbook_columns);
    row_ = 0;
    require(worksheet_set_column(sheet_, 0, static_cast<lxw_col_t>(headings.size() - 1),
                                 column_width, nullptr));
    worksheet_freeze_panes(sheet_, 1, 0);
    for (lxw_col_t k = 0; const std::string& heading : headings) write_text(k++, heading, bold_);
  }

  void write_row(std::span<const Cell> row) {
    // Sixteen digits of the largest numbers round past the largest double.
    constexpr double largest = 1e308;
    if (++row_ >= limits::workbook_rows)
      throw Fault({}, "a sheet holds at most {} rows", limits::workbook_rows)
          .with_hint("write a .csv or .sqlite file");
    for (std::size_t k = 0; k < row.size(); ++k) {
      const auto column = static_cast<lxw_col_t>(k);
      const Cell& cell = row[k];
      if (cell.kind != Cell::Kind::number) {
        if (cell.kind == Cell::Kind::text || !write_date(column, cell.text))
          write_text(column, cell.text, nullptr);
      } else if (cell.number == 0 ||
                 (std::isnormal(cell.number) && std::abs(cell.number) < largest)) {
        require(worksheet_write_number(sheet_, row_, column, cell.number, nullptr));
      } else if (!is_na(cell.number)) {
        write_text(column, exact_text(cell.number), nullptr);
      }
    }
  }

  void write_text(lxw_col_t column, std::string_view text, lxw_format* format) {
    if (!text.empty())
      require(worksheet_write_string(sheet_, row_, column, with_workbook_escapes(text).c_str(),
                                     format));
  }

  /// Only where it reads back as the same text.
  bool write_date(lxw_col_t column, std::string_view text) {
    const std::optional<Date> date = parse_iso_date(text);
    if (!date || iso_text(*date) != text ||
        (date->precision != TimeUnit::month && date->precision != TimeUnit::day))
      return false;
    const std::optional<double> serial = serial_of(date->time);
    if (!serial) return false;
    lxw_format*& format = date_formats_[date->precision];
    if (format == nullptr) {
      format = workbook_add_format(book_.get());
      format_set_num_format(format,
                            date->precision == TimeUnit::month ? "yyyy\\-mm" : "yyyy\\-mm\\-dd");
    }
    require(worksheet_write_number(sheet_, row_, column, *serial, format));
    return true;
  }

  /// Only closing gives the library's temporary files back.
  struct Close {
    void operator()(lxw_workbook* book) const { workbook_close(book); }
  };

  std::filesystem::path path_;
  OutputFile file_;
  std::string sheet_name_;
  std::unique_ptr<lxw_workbook, Close> book_;
  lxw_worksheet* sheet_ = nullptr;
  lxw_format* bold_ = nullptr;
  std::map<TimeUnit, lxw_format*> date_formats_;
  lxw_row_t row_ = 0;
};

}  // namespace

std::unique_ptr<TableWriter> write_workbook(const std::filesystem::path& path,
                                            const TableOptions& options) {
  return std::make_unique<WorkbookWriter>(path, options);
}

}  // namespace forecastle::tables
