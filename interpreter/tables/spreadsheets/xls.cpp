// Reads the workbooks of Excel 97 to 2003: the BIFF8 records of [MS-XLS].
#include <algorithm>
#include <bit>
#include <map>

#include "base/text.hpp"
#include "tables/spreadsheets/compound_file.hpp"
#include "tables/spreadsheets/spreadsheet.hpp"

namespace forecastle::tables {
namespace {

/// The record types that the reader uses, named as in the specification.
enum class Biff : std::uint16_t {
  formula = 0x06,
  eof = 0x0A,
  date_1904 = 0x22,
  file_pass = 0x2F,
  continuation = 0x3C,
  bound_sheet = 0x85,
  mul_rk = 0xBD,
  r_string = 0xD6,
  xf = 0xE0,
  sst = 0xFC,
  label_sst = 0xFD,
  number = 0x203,
  label = 0x204,
  bool_err = 0x205,
  string = 0x207,
  array = 0x221,
  table = 0x236,
  rk = 0x27E,
  format = 0x41E,
  shared_formula = 0x4BC,
  bof = 0x809,
};

/// Reads the fields of a record in order, including those in its Continue records.
class BiffRecord {
 public:
  BiffRecord(const CompoundFile& file, std::string_view stream, std::size_t at)
      : file_(&file), stream_(stream), end_(at), type_(enter()) {}

  [[nodiscard]] Biff type() const { return type_; }
  [[nodiscard]] std::size_t end() const { return end_; }
  [[nodiscard]] std::size_t left() const { return rest_.size(); }
  [[nodiscard]] BiffRecord next() const { return {*file_, stream_, end_}; }
  [[nodiscard]] bool has_more() const {
    return !rest_.empty() || next().type() == Biff::continuation;
  }

  template <class Number>
  Number take() {
    while (rest_.empty()) enter_continuation();
    const auto number = file_->read<Number>(rest_, 0);
    rest_.remove_prefix(sizeof number);
    return number;
  }

  void skip(std::size_t bytes) {
    for (; bytes > rest_.size(); enter_continuation()) bytes -= rest_.size();
    rest_.remove_prefix(bytes);
  }

  /// Reads a string. Its characters have one byte or two, and each Continue record starts with a
  /// flag that says which.
  std::string take_text(std::size_t length) {
    const auto flags = take<std::uint8_t>();
    const std::size_t runs = (flags & 8U) != 0 ? take<std::uint16_t>() : 0;
    const std::size_t phonetic_bytes = (flags & 4U) != 0 ? take<std::uint32_t>() : 0;
    std::u16string text;
    for (bool is_wide = (flags & 1U) != 0; text.size() < length;) {
      if (rest_.empty()) is_wide = (take<std::uint8_t>() & 1U) != 0;
      text += is_wide ? take<char16_t>() : char16_t{take<std::uint8_t>()};
    }
    skip((4 * runs) + phonetic_bytes);
    return base::utf8_of(text);
  }
  std::string take_text() { return take_text(take<std::uint16_t>()); }

 private:
  Biff enter() {
    const auto type = file_->read<Biff>(stream_, end_);
    rest_ = file_->slice(stream_, end_ + 4, file_->read<std::uint16_t>(stream_, end_ + 2));
    end_ += 4 + rest_.size();
    return type;
  }
  void enter_continuation() {
    if (enter() != Biff::continuation) file_->fail();
  }

  const CompoundFile* file_;
  std::string_view stream_;
  std::size_t end_;
  std::string_view rest_;
  Biff type_;
};

class XlsBook : public Spreadsheet {
 public:
  explicit XlsBook(const std::filesystem::path& path)
      : file(path), stream_(file.stream("Workbook").value_or("")) {
    constexpr std::uint16_t biff8 = 0x600;
    if (file.stream("EncryptedPackage")) file.fail("it has a password");
    if (stream_.empty() && !file.stream("Book")) file.fail("it is another kind of Office file");
    if (stream_.empty() || record_at(0).take<std::uint16_t>() != biff8)
      file.fail("it is from Excel 95 or before; save it as .xlsx");
    for (BiffRecord record = record_at(0); record.type() != Biff::eof; record = record.next())
      take_global(record);
    if (sheets.empty()) file.fail("it has no sheet");
  }

  [[nodiscard]] std::unique_ptr<SheetRows> rows_of(std::size_t sheet) override;
  [[nodiscard]] BiffRecord record_at(std::size_t at) const { return {file, stream_, at}; }

  [[nodiscard]] SheetCell number_cell(std::size_t column, std::size_t style, double number) const {
    if (!std::isfinite(number)) file.fail();
    if (style >= style_formats_.size()) return {column, "", number};
    return formats_.at(style_formats_[style]).cell(column, number, counts_days_from_1904);
  }

  CompoundFile file;
  std::vector<std::string> strings;

 private:
  void take_global(BiffRecord& record) {
    const Biff type = record.type();
    if (type == Biff::file_pass) file.fail("it has a password");
    if (type == Biff::date_1904) counts_days_from_1904 = record.take<std::uint16_t>() != 0;
    if (type == Biff::format) {
      const auto id = record.take<std::uint16_t>();
      formats_.insert_or_assign(id, CellFormat(record.take_text()));
    } else if (type == Biff::xf) {
      record.skip(2);
      const std::size_t id = style_formats_.emplace_back(record.take<std::uint16_t>());
      formats_.try_emplace(id, id);
    } else if (type == Biff::sst) {
      record.skip(4);
      for (auto count = record.take<std::uint32_t>(); count > 0 && record.has_more(); --count)
        strings.push_back(record.take_text());
    } else if (type == Biff::bound_sheet) {
      const auto start = record.take<std::uint32_t>();
      const bool is_hidden = (record.take<std::uint8_t>() & 3U) != 0;
      if (record.take<std::uint8_t>() != 0) return;  // a chart sheet or a macro sheet
      sheets.push_back({record.take_text(record.take<std::uint8_t>()), is_hidden});
      starts_.push_back(start);
    }
  }

  std::string stream_;
  std::vector<std::size_t> starts_;  ///< where each sheet's records start
  std::map<std::size_t, CellFormat> formats_;
  std::vector<std::size_t> style_formats_;
};

class XlsRows : public SheetRows {
 public:
  /// The format allows cells in any order, so the constructor lists and sorts them.
  XlsRows(const XlsBook& book, std::size_t start) : book_(book) {
    constexpr std::array cell_types{Biff::formula, Biff::mul_rk, Biff::r_string, Biff::label_sst,
                                    Biff::number,  Biff::label,  Biff::bool_err, Biff::rk};
    if (book.record_at(start).type() != Biff::bof) book.file.fail();
    std::size_t depth = 0;  // a chart on the sheet has records of its own
    for (std::size_t at = start; at == start || depth > 0;) {
      BiffRecord record = book.record_at(at);
      if (record.type() == Biff::bof) ++depth;
      if (record.type() == Biff::eof) --depth;
      if (depth == 1 && std::ranges::count(cell_types, record.type()) > 0) {
        cells_.push_back({record.take<std::uint16_t>(), record.take<std::uint16_t>(), at});
        if (record.type() == Biff::formula) {
          record.skip(2);
          is_calculated_ = is_calculated_ || record.take<std::uint64_t>() != empty_result;
        }
      }
      at = record.end();
    }
    std::ranges::sort(cells_);
  }

  bool next(SheetRow& row) override {
    row.cells.clear();
    for (; next_ < cells_.size() && (row.cells.empty() || cells_[next_].row + 1U == row.line);
         ++next_) {
      row.line = cells_[next_].row + 1U;
      add_cells(book_.record_at(cells_[next_].at), cells_[next_].column, row);
    }
    return !row.cells.empty();
  }

 private:
  struct Listed {
    std::uint16_t row;
    std::uint16_t column;
    std::size_t at;
    auto operator<=>(const Listed&) const = default;
  };

  static constexpr std::uint64_t empty_result = 0xFFFF'0000'0000'0003;

  /// An RK number has 30 bits, which are an integer or the top bits of a double. A flag divides it
  /// by 100.
  static double rk_value(std::uint32_t bits) {
    const double value = (bits & 2U) != 0 ? static_cast<std::int32_t>(bits & ~3U) / 4.0
                                          : std::bit_cast<double>(std::uint64_t{bits & ~3U} << 32U);
    return (bits & 1U) != 0 ? value / 100 : value;
  }

  static SheetCell flag_or_error(std::size_t column, std::uint8_t value, bool is_error) {
    if (!is_error) return {column, "", static_cast<double>(value)};
    const std::map<int, const char*> names{{0x00, "#NULL!"}, {0x07, "#DIV/0!"}, {0x17, "#REF!"},
                                           {0x1D, "#NAME?"}, {0x24, "#NUM!"},   {0x2A, "#N/A"}};
    return {column, names.contains(value) ? names.at(value) : "#VALUE!"};
  }

  void add_cells(BiffRecord record, std::size_t column, SheetRow& row) const {
    constexpr std::size_t most_columns = 256;
    if (column >= most_columns) book_.file.fail();
    record.skip(4);
    auto style = record.take<std::uint16_t>();
    const Biff type = record.type();
    if (type == Biff::number) row.add(book_.number_cell(column, style, record.take<double>()));
    if (type == Biff::label || type == Biff::r_string) row.add({column, record.take_text()});
    if (type == Biff::formula) row.add(result_of(record, column, style));
    if (type == Biff::label_sst) {
      const auto number = record.take<std::uint32_t>();
      if (number >= book_.strings.size())
        book_.file.fail("a cell names a string that is not there");
      row.add({column, book_.strings[number]});
    } else if (type == Biff::bool_err) {
      const auto value = record.take<std::uint8_t>();
      row.add(flag_or_error(column, value, record.take<std::uint8_t>() != 0));
    } else if (type == Biff::rk || type == Biff::mul_rk) {
      for (; column < most_columns; style = record.take<std::uint16_t>()) {
        row.add(book_.number_cell(column++, style, rk_value(record.take<std::uint32_t>())));
        if (record.left() < 6) break;
      }
    }
  }

  /// Reads a formula's saved result. A result that is not a number is encoded as a NaN, and a text
  /// follows in a separate record.
  [[nodiscard]] SheetCell result_of(BiffRecord& record, std::size_t column,
                                    std::size_t style) const {
    const auto bits = record.take<std::uint64_t>();
    if (bits >> 48U != 0xFFFF) return book_.number_cell(column, style, std::bit_cast<double>(bits));
    const auto kind = static_cast<std::uint8_t>(bits);
    if (kind == 1 || kind == 2)
      return flag_or_error(column, static_cast<std::uint8_t>(bits >> 16U), kind == 2);
    if (kind != 0) return {column, is_calculated_ ? "" : "=..."};
    BiffRecord text = record.next();
    if (text.type() == Biff::shared_formula || text.type() == Biff::array ||
        text.type() == Biff::table)
      text = text.next();
    if (text.type() != Biff::string) book_.file.fail();
    return {column, text.take_text()};
  }

  const XlsBook& book_;
  std::vector<Listed> cells_;
  std::size_t next_ = 0;
  /// Whether any formula has a result; libraries that write formulas leave every result empty.
  bool is_calculated_ = false;
};

std::unique_ptr<SheetRows> XlsBook::rows_of(std::size_t sheet) {
  return std::make_unique<XlsRows>(*this, starts_[sheet]);
}

}  // namespace

std::unique_ptr<Spreadsheet> open_xls(const std::filesystem::path& path) {
  return std::make_unique<XlsBook>(path);
}

}  // namespace forecastle::tables
