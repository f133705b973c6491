// Files and places as the protocol writes them: URIs, and lines with UTF-16 columns.
#pragma once

#include <filesystem>
#include <vector>

#include "base/diagnostic.hpp"
#include "frontends/lsp/channel.hpp"

namespace forecastle::frontends::lsp {

/// One spelling for each file. A text that has no file, such as "untitled:1", goes by its URI.
[[nodiscard]] std::filesystem::path path_of_uri(std::string_view uri);
[[nodiscard]] std::filesystem::path resolved(const std::filesystem::path& path);
[[nodiscard]] std::string uri_of_path(const std::filesystem::path& path);

/// It refers to the text, whose lines end in line feeds.
class Lines {
 public:
  explicit Lines(std::string_view text);

  [[nodiscard]] Json range(base::Span span) const;
  /// A position past the end of its line, or of the text, stands for that end.
  [[nodiscard]] const char* address(const Json& position) const;

 private:
  [[nodiscard]] Json position(const char* address) const;

  std::string_view text_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace forecastle::frontends::lsp
