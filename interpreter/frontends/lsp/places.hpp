// Files and places as the protocol writes them: URIs, and lines with UTF-16 columns.
#pragma once

#include <filesystem>
#include <vector>

#include "base/diagnostic.hpp"
#include "frontends/lsp/channel.hpp"

namespace forecastle::frontends::lsp {

/// The canonical path of a URI. A text that has no file, such as "untitled:1", keeps its URI as its
/// path.
[[nodiscard]] std::filesystem::path path_of_uri(std::string_view uri);
[[nodiscard]] std::filesystem::path resolved(const std::filesystem::path& path);
[[nodiscard]] std::string uri_of_path(const std::filesystem::path& path);

/// Converts between addresses in a text and the protocol's positions. The text must outlive this
/// object, and its lines must end in line feeds.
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
