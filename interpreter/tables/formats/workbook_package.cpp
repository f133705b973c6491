#include "tables/formats/workbook_package.hpp"

#include <charconv>
#include <map>

#include "base/diagnostic.hpp"
#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

namespace forecastle::tables {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

/// The number formats that have only an id are in ECMA-376, part 1, 18.8.30.
WorkbookPackage::NumberFormat built_in_format(std::size_t id) {
  const bool is_date = (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 ||
                       (id >= 50 && id <= 58);
  return {.is_date = is_date, .shows_day = id != 17};
}

WorkbookPackage::NumberFormat custom_format(std::string_view code) {
  if (code.size() > 1 && code.find_first_not_of('0') == std::string_view::npos)
    return {.padded_width = code.size()};
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char c = code[at];
    if (c == '"' || c == '[') {
      at = std::min(code.find(c == '[' ? ']' : '"', at + 1), code.size());
    } else if (c == '\\' || c == '_' || c == '*') {
      ++at;
    } else {
      letters += c;
    }
  }
  letters = fold_case(letters);
  const auto has = [&](std::string_view part) { return letters.find(part) != std::string::npos; };
  return {.is_date = has("d") || has("yy") || has("mmm"), .shows_day = has("d")};
}

void require_within_limit(const std::string& name, double bytes) {
  if (bytes > static_cast<double>(limits::workbook_bytes))
    throw Fault({}, "'{}' unpacks to more than the limit of {} GB", name,
                limits::workbook_bytes >> 30U);
}

}  // namespace

WorkbookPackage::WorkbookPackage(const std::filesystem::path& path) : name_(path.string()) {
  std::string start;
  InputFile(path).append_to(start);
  archive_.reset(zip_open(path.c_str(), ZIP_RDONLY, nullptr));
  if (start.starts_with("\xD0\xCF\x11\xE0")) fail("it has a password, or the old .xls format");
  if (!archive_)
    fail(start.starts_with("PK") ? "it is damaged or cut short"
                                 : "it is no zip archive; if it is text, call it .csv");
  double declared = 0;
  for (zip_int64_t k = 0; k < zip_get_num_entries(archive_.get(), 0); ++k) {
    zip_stat_t entry{};
    if (zip_stat_index(archive_.get(), static_cast<zip_uint64_t>(k), 0, &entry) == 0)
      declared += static_cast<double>(entry.size);
  }
  require_within_limit(name_, declared);
  const char* comment = zip_get_archive_comment(archive_.get(), nullptr, 0);
  is_own = comment != nullptr && comment == own_workbook_mark;

  std::map<std::string, std::string, std::less<>> parts;
  XmlPart links(*this, "xl/_rels/workbook.xml.rels");
  links.on_open = [&](std::string_view /*element*/) {
    const std::string target(links.attribute("Target"));
    const std::string part = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    const std::string_view type = links.attribute("Type");
    if (type.ends_with("/worksheet")) parts.emplace(links.attribute("Id"), part);
    if (type.ends_with("/sharedStrings")) strings_part_ = part;
    if (type.ends_with("/styles")) styles_part_ = part;
  };
  links.parse_all();
  XmlPart book(*this, "xl/workbook.xml");
  book.on_open = [&](std::string_view element) {
    if (is_one_of(book.attribute("date1904"), "1 true")) counts_days_from_1904 = true;
    if (const auto part = parts.find(book.attribute("id"));
        element == "sheet" && part != parts.end())
      sheets.push_back({std::string(book.attribute("name")), part->second,
                        is_one_of(book.attribute("state"), "hidden veryHidden")});
  };
  book.parse_all();
  if (sheets.empty()) fail("it has no sheet");
}

void WorkbookPackage::fail(std::string_view cause) const {
  throw Fault({}, "cannot read '{}' as a workbook: {}", name_, cause);
}

void WorkbookPackage::load_lists() {
  if (!strings_part_.empty()) load_strings();
  if (!styles_part_.empty()) load_formats();
}

void WorkbookPackage::load_strings() {
  XmlPart part(*this, strings_part_);
  part.on_close = [&](std::string_view element) {
    if (element == "si") strings.push_back(without_workbook_escapes(std::exchange(part.text, {})));
  };
  part.parse_all();
}

void WorkbookPackage::load_formats() {
  std::map<std::size_t, NumberFormat> custom;
  bool is_in_cell_styles = false;
  XmlPart part(*this, styles_part_);
  part.on_open = [&](std::string_view element) {
    is_in_cell_styles = is_in_cell_styles || element == "cellXfs";
    const std::size_t id = part.count("numFmtId");
    if (element == "numFmt") custom.try_emplace(id, custom_format(part.attribute("formatCode")));
    if (element == "xf" && is_in_cell_styles)
      formats.push_back(custom.contains(id) ? custom[id] : built_in_format(id));
  };
  part.on_close = [&](std::string_view element) {
    is_in_cell_styles = is_in_cell_styles && element != "cellXfs";
  };
  part.parse_all();
}

// No exception may pass through expat.
template <class Work>
void XmlPart::guarded(void* self, const Work& work) noexcept {
  XmlPart& part = *static_cast<XmlPart*>(self);
  part.silent_bytes_ = 0;
  try {
    if (!part.failure_) work(part);
  } catch (...) {
    part.failure_ = std::current_exception();
    XML_StopParser(part.parser_.get(), XML_FALSE);
  }
}

XmlPart::XmlPart(WorkbookPackage& package, const std::string& part)
    : package_(package),
      file_(zip_fopen(package.archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose) {
  if (!file_) package.fail("it lacks the part " + cite(part));
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetStartElementHandler(parser_.get(), [](void* self, const char* name,
                                               const char** attributes) {
    guarded(self, [&](XmlPart& xml) {
      if (++xml.depth_ > limits::nesting) xml.package_.fail("its XML is nested too deep");
      const std::string_view element = local_name(name);
      xml.attributes_ = attributes;
      xml.is_phonetic_ = xml.is_phonetic_ || element == "rPh";
      xml.keeps_text_ = !xml.is_phonetic_ && (element == "v" || element == "t" || element == "f");
      if (xml.on_open) xml.on_open(element);
    });
  });
  XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
    guarded(self, [&](XmlPart& xml) {
      const std::string_view element = local_name(name);
      --xml.depth_;
      xml.keeps_text_ = false;
      xml.is_phonetic_ = xml.is_phonetic_ && element != "rPh";
      if (xml.on_close) xml.on_close(element);
    });
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* characters, int length) {
    guarded(self, [&](XmlPart& xml) {
      if (xml.keeps_text_) xml.text.append(characters, static_cast<std::size_t>(length));
      if (xml.text.size() > limits::workbook_cell_bytes)
        xml.package_.fail("a cell is larger than Excel allows");
    });
  });
  XML_SetStartDoctypeDeclHandler(
      parser_.get(), [](void* self, const char*, const char*, const char*, int) {
        guarded(self, [](XmlPart& xml) { xml.package_.fail("its XML declares a document type"); });
      });
}

bool XmlPart::parse_more() {
  constexpr int piece = 1 << 16;
  if (at_end_) return false;
  void* buffer = XML_GetBuffer(parser_.get(), piece);
  if (buffer == nullptr) throw std::bad_alloc();
  const zip_int64_t size = zip_fread(file_.get(), buffer, piece);
  if (size < 0) package_.fail("it is damaged: " + fold_case(zip_file_strerror(file_.get())));
  package_.unpacked_ += static_cast<std::size_t>(size);
  require_within_limit(package_.name_, static_cast<double>(package_.unpacked_));
  silent_bytes_ += static_cast<std::size_t>(size);
  if (silent_bytes_ > limits::workbook_cell_bytes) package_.fail("a tag in its XML does not end");
  at_end_ = size == 0;
  const XML_Status status =
      XML_ParseBuffer(parser_.get(), static_cast<int>(size), static_cast<int>(at_end_));
  if (failure_) std::rethrow_exception(failure_);
  if (status != XML_STATUS_OK)
    package_.fail(
        fmt::format("its XML is damaged: {}", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
  return true;
}

void XmlPart::parse_all() {
  while (parse_more()) {
  }
}

std::string_view XmlPart::attribute(std::string_view name) const {
  for (const char* const* pair = attributes_; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == name) return pair[1];
  }
  return "";
}

std::size_t XmlPart::count(std::string_view name, std::size_t fallback) const {
  const std::string_view digits = attribute(name);
  std::from_chars(digits.begin(), digits.end(), fallback);
  return fallback;
}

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

}  // namespace forecastle::tables
