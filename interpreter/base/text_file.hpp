// A text file in any encoding, read in chunks and converted to UTF-8.
#pragma once

#include <iconv.h>

#include <memory>
#include <string>

#include "base/files.hpp"

namespace forecastle::base {

/// Each member throws a Fault without a place.
class TextFile {
 public:
  /// A byte order mark overrides `encoding`. Without either, the encoding is detected from the
  /// text. If detection fails, a Fault is thrown with `remedy` as its hint, or Windows-1252 is
  /// assumed if `remedy` is empty.
  explicit TextFile(const std::filesystem::path& path, std::string encoding = {},
                    std::string remedy = {});

  [[nodiscard]] std::size_t size() const { return file_.size(); }
  /// Appends the next chunk to `text`. Returns false at the end of the file.
  bool append_to(std::string& text);
  /// The encoding that has been detected so far, such as "UTF-16LE". Empty for UTF-8.
  [[nodiscard]] const std::string& guess() const { return guess_; }

 private:
  struct Close {
    void operator()(void* converter) const { iconv_close(converter); }
  };

  void inspect_start();
  void decode_as(const std::string& encoding);
  void take_utf8(std::string& text, bool at_end);
  void take_converted(std::string& text, bool at_end);

  std::string name_;
  InputFile file_;
  std::string encoding_;
  std::string remedy_;
  std::string guess_;
  std::string raw_;  ///< bytes that have been read but not yet decoded
  std::unique_ptr<void, Close> converter_;
  bool is_surely_utf8_ = false;
};

}  // namespace forecastle::base
