// A workbook's zip archive: its list of sheets, its shared strings and its number formats.
#pragma once

#include <expat.h>
#include <zip.h>

#include <exception>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "interpreter_layers.hpp"

namespace forecastle::tables {

/// The archive's comment in a workbook of ours. A program that saves the workbook drops it.
inline constexpr std::string_view own_workbook_mark = "Forecastle";

/// Each member throws a Fault without a place.
class WorkbookPackage {
 public:
  struct Sheet {
    std::string name;
    std::string part;
    bool is_hidden = false;
  };
  struct NumberFormat {
    bool is_date = false;
    bool shows_day = false;
    std::size_t padded_width = 0;  ///< 3 for the format 000
  };

  explicit WorkbookPackage(const std::filesystem::path& path);

  /// Fills `strings` and `formats`.
  void load_lists();
  [[noreturn]] void fail(std::string_view cause) const;

  std::vector<Sheet> sheets;
  std::vector<std::string> strings;
  std::vector<NumberFormat> formats;  ///< by the style number of a cell
  bool counts_days_from_1904 = false;
  bool is_own = false;

 private:
  friend class XmlPart;

  void load_strings();
  void load_formats();

  std::string name_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
  std::string strings_part_;
  std::string styles_part_;
  std::size_t unpacked_ = 0;
};

/// One XML file in the archive, parsed a piece at a time. Names come without their prefix.
class XmlPart {
 public:
  XmlPart(WorkbookPackage& package, const std::string& part);
  XmlPart(const XmlPart&) = delete;
  XmlPart& operator=(const XmlPart&) = delete;
  ~XmlPart() = default;

  /// Returns false at the end.
  bool parse_more();
  void parse_all();
  /// Of the element that is opening; empty where it has none.
  [[nodiscard]] std::string_view attribute(std::string_view name) const;
  /// That attribute as a count; `fallback` where there is none.
  [[nodiscard]] std::size_t count(std::string_view name, std::size_t fallback = 0) const;

  std::function<void(std::string_view)> on_open;
  std::function<void(std::string_view)> on_close;
  /// What the elements v, f and t have held since it was cleared, without phonetic guides.
  std::string text;

 private:
  template <class Work>
  static void guarded(void* self, const Work& work) noexcept;

  WorkbookPackage& package_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr),
                                                                  XML_ParserFree};
  const char** attributes_ = nullptr;
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  std::size_t silent_bytes_ = 0;  ///< since the parser last reported anything
  bool keeps_text_ = false;
  bool is_phonetic_ = false;
  bool at_end_ = false;
};

/// Undoes the _x000D_ by which a workbook holds what XML cannot.
[[nodiscard]] std::string without_workbook_escapes(std::string_view text);

}  // namespace forecastle::tables
