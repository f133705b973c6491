#include "tables/spreadsheets/spreadsheet.hpp"

#include <algorithm>
#include <array>

#include "base/diagnostic.hpp"
#include "base/text.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/spreadsheets/compound_file.hpp"
#include "tables/spreadsheets/xml_archive.hpp"

namespace forecastle::tables {

void SheetRow::add(SheetCell cell) {
  const bool is_new = cells.empty() || cells.back().column < cell.column;
  if (is_new && (!cell.text.empty() || !base::is_undefined(cell.number)))
    cells.push_back(std::move(cell));
}

CellFormat::CellFormat(std::size_t id)
    : is_date_((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 ||
               (id >= 50 && id <= 58)),
      shows_day_(id != 17),
      is_percentage_(id == 9 || id == 10) {
  constexpr std::array codes{"", "0", "0.00", "#,##0", "#,##0.00", "",
                             "", "",  "",     "0%",    "0.00%",    "0.00E+00"};
  if (id < codes.size()) code_ = codes.at(id);
}

CellFormat::CellFormat(std::string code) : code_(std::move(code)) {
  constexpr std::size_t widest = 64;
  if (code_.size() > 1 && code_.find_first_not_of('0') == std::string::npos)
    padded_width_ = std::min(code_.size(), widest);
  std::string letters;
  for (std::size_t at = 0; at < code_.size(); ++at) {
    const char c = code_[at];
    if (c == '"' || c == '[') {
      at = std::min(code_.find(c == '[' ? ']' : '"', at + 1), code_.size());
    } else if (c == '\\' || c == '_' || c == '*') {
      ++at;
    } else {
      letters += c;
    }
  }
  letters = base::fold_case(letters);
  const auto has = [&](std::string_view part) { return letters.find(part) != std::string::npos; };
  is_percentage_ = has("%");
  shows_day_ = has("d");
  is_date_ = shows_day_ || has("yy") || has("mmm");
}

SheetCell CellFormat::cell(std::size_t column, double number, bool counts_days_from_1904) const {
  if (std::optional<base::Date> date =
          is_date_ ? date_of_serial(number, counts_days_from_1904) : std::nullopt) {
    if (!shows_day_ && date->time == base::start_of(base::TimeUnit::month, date->time))
      date->precision = base::TimeUnit::month;
    return {column, iso_text(*date)};
  }
  const bool is_padded = padded_width_ > 0 && base::is_whole(number);
  return {column, is_padded ? fmt::format("{:0{}.0f}", number, padded_width_) : "", number, code_,
          is_percentage_};
}

void refuse_workbook(std::string_view name, std::string_view cause) {
  throw base::Fault({}, "cannot read '{}' as a workbook: {}", name, cause);
}

std::unique_ptr<Spreadsheet> open_spreadsheet(const std::filesystem::path& path,
                                              std::string_view start) {
  if (start.starts_with(CompoundFile::signature)) return open_xls(path);
  if (!start.starts_with("PK")) return nullptr;
  return XmlArchive(path).has("META-INF/manifest.xml") ? open_ods(path) : open_xlsx(path);
}

}  // namespace forecastle::tables
