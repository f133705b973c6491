// The text of a model or a data file, which spans point into.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include <deque>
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

 private:
  std::string name_;
  std::string text_;
};

/// The files of one model. The first is the main one.
class Sources {
 public:
  const Source& add(std::string name, std::string text) {
    return files_.emplace_back(std::move(name), std::move(text));
  }
  /// The number of the file that holds the span, or 0 where none does.
  [[nodiscard]] std::size_t number_of(Span span) const;
  [[nodiscard]] const std::deque<Source>& files() const { return files_; }
  [[nodiscard]] const Source& of(Span span) const { return files_[number_of(span)]; }
  [[nodiscard]] Diagnostic describe(const Fault& fault, Severity severity = Severity::error) const;

 private:
  std::deque<Source> files_;
};

/// Reads a file of model text. Throws a Fault without a place.
[[nodiscard]] std::string read_source_file(const std::filesystem::path& path);

}  // namespace forecastle::base
