#include "tables/spreadsheets/xml_archive.hpp"

#include <charconv>

#include "base/diagnostic.hpp"

#include <algorithm>
#include "base/limits.hpp"
#include "base/text.hpp"
#include "tables/spreadsheets/spreadsheet.hpp"

namespace forecastle::tables {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

void require_within_limit(const std::string& name, double bytes) {
  if (bytes > static_cast<double>(limits::workbook_bytes))
    throw base::Fault({}, "'{}' unpacks to more than the limit of {} GB", name,
                      limits::workbook_bytes >> 30U);
}

}  // namespace

XmlArchive::XmlArchive(const std::filesystem::path& path)
    : name_(path.string()), archive_(zip_open(path.c_str(), ZIP_RDONLY, nullptr), zip_discard) {
  if (!archive_) fail("it is damaged or cut short");
  double declared = 0;
  for (zip_int64_t k = 0; k < zip_get_num_entries(archive_.get(), 0); ++k) {
    zip_stat_t entry{};
    if (zip_stat_index(archive_.get(), static_cast<zip_uint64_t>(k), 0, &entry) == 0)
      declared += static_cast<double>(entry.size);
  }
  require_within_limit(name_, declared);
}

bool XmlArchive::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

bool XmlArchive::has_folder(std::string_view name) const {
  for (zip_int64_t k = 0; k < zip_get_num_entries(archive_.get(), 0); ++k) {
    const char* entry = zip_get_name(archive_.get(), static_cast<zip_uint64_t>(k), 0);
    if (entry != nullptr && std::ranges::count(base::split(entry, '/'), name) > 0) return true;
  }
  return false;
}

std::string_view XmlArchive::comment() const {
  const char* text = zip_get_archive_comment(archive_.get(), nullptr, 0);
  return text != nullptr ? text : "";
}

void XmlArchive::fail(std::string_view cause) const { refuse_workbook(name_, cause); }

// An exception must not pass through expat, which is C. It is stored here, and parse_more()
// rethrows it.
template <class Work>
void XmlPart::guarded(void* self, const Work& work) noexcept {
  XmlPart& part = *static_cast<XmlPart*>(self);
  part.bytes_since_callback_ = 0;
  try {
    if (!part.failure_) work(part);
  } catch (...) {
    part.failure_ = std::current_exception();
    XML_StopParser(part.parser_.get(), XML_FALSE);
  }
}

XmlPart::XmlPart(const XmlArchive& package, const std::string& part)
    : package_(package),
      file_(zip_fopen(package.archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose) {
  if (!file_) package.fail("it lacks the part " + base::cite(part));
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetStartElementHandler(parser_.get(),
                             [](void* self, const char* name, const char** attributes) {
                               guarded(self, [&](XmlPart& xml) {
                                 if (++xml.depth_ > limits::nesting)
                                   xml.package_.fail("its XML is nested too deep");
                                 const std::string_view element = local_name(name);
                                 xml.attributes_ = attributes;
                                 if (xml.on_open) xml.on_open(element);
                               });
                             });
  XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
    guarded(self, [&](XmlPart& xml) {
      const std::string_view element = local_name(name);
      --xml.depth_;
      if (xml.on_close) xml.on_close(element);
    });
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* characters, int length) {
    guarded(self, [&](XmlPart& xml) {
      if (xml.keeps_text) xml.text.append(characters, static_cast<std::size_t>(length));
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
  if (size < 0) package_.fail("it is damaged: " + base::fold_case(zip_file_strerror(file_.get())));
  unpacked_ += static_cast<std::size_t>(size);
  require_within_limit(package_.name_, static_cast<double>(unpacked_));
  bytes_since_callback_ += static_cast<std::size_t>(size);
  if (bytes_since_callback_ > limits::workbook_cell_bytes)
    package_.fail("a tag in its XML does not end");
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

}  // namespace forecastle::tables
