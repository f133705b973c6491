// The text of a model or a data file, which spans point into.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "base/diagnostic.hpp"

namespace forecastle::base {

class Source {
 public:
  /// Drops a byte order mark, and makes every line end a line feed.
  Source(std::string name, std::string text);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] bool holds(Span span) const;

  [[nodiscard]] Place place_of(const Fault& fault) const;
  [[nodiscard]] Diagnostic describe(const Fault& fault, Severity severity = Severity::error) const;

 private:
  std::string name_;
  std::string text_;
};

/// The contents of a file of model text. Throws a Fault without a place.
[[nodiscard]] std::string read_source_file(const std::filesystem::path& path);

}  // namespace forecastle::base
