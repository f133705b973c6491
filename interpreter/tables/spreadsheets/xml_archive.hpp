// Reads a zip archive of XML files, which is the container of .xlsx and .ods.
#pragma once

#include <expat.h>
#include <zip.h>

#include <exception>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace forecastle::tables {

/// Any member may throw a Fault without a place.
class XmlArchive {
 public:
  explicit XmlArchive(const std::filesystem::path& path);

  [[nodiscard]] bool has(const std::string& part) const;
  /// Whether the archive has a folder of this name, at any depth.
  [[nodiscard]] bool has_folder(std::string_view name) const;
  [[nodiscard]] std::string_view comment() const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  friend class XmlPart;

  std::string name_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_;
};

/// One XML file in the archive, which is parsed a chunk at a time. Names are given without their
/// namespace prefix.
class XmlPart {
 public:
  XmlPart(const XmlArchive& package, const std::string& part);
  XmlPart(const XmlPart&) = delete;
  XmlPart& operator=(const XmlPart&) = delete;
  ~XmlPart() = default;

  /// Parses the next chunk. Returns false at the end.
  bool parse_more();
  void parse_all();
  /// An attribute of the element that `on_open` is reporting. Empty if the element lacks it.
  [[nodiscard]] std::string_view attribute(std::string_view name) const;
  /// An attribute as a whole number, or `fallback` if the element lacks it.
  [[nodiscard]] std::size_t count(std::string_view name, std::size_t fallback = 0) const;

  std::function<void(std::string_view)> on_open;
  std::function<void(std::string_view)> on_close;
  bool keeps_text = false;
  /// The character data that was parsed while `keeps_text` was set. The caller clears it.
  std::string text;

 private:
  template <class Work>
  static void guarded(void* self, const Work& work) noexcept;

  const XmlArchive& package_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr),
                                                                  XML_ParserFree};
  const char** attributes_ = nullptr;
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  std::size_t bytes_since_callback_ = 0;  ///< the bytes parsed since the last callback
  std::size_t unpacked_ = 0;
  bool at_end_ = false;
};

}  // namespace forecastle::tables
