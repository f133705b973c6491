#include "frontends/lsp/places.hpp"

#include <algorithm>
#include <charconv>

#include "base/text.hpp"

namespace forecastle::frontends::lsp {
namespace {

/// The number of UTF-16 code units in the character that a UTF-8 byte starts, or 0 for a
/// continuation byte.
std::size_t units_of(char byte) {
  return base::is_continuation(byte) ? 0 : static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

}  // namespace

std::filesystem::path resolved(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path found = path.is_absolute() ? weakly_canonical(path, error) : path;
  return error ? path.lexically_normal() : found;
}

std::filesystem::path path_of_uri(std::string_view uri) {
  if (!uri.starts_with("file:")) return uri;
  uri.remove_prefix(std::min(uri.find('/', uri.starts_with("file://") ? 7 : 5), uri.size()));
  std::string path;
  for (std::size_t k = 0; k < uri.size(); ++k) {
    unsigned code = 0;
    const bool is_escape =
        uri[k] == '%' && k + 2 < uri.size() &&
        std::from_chars(&uri[k + 1], &uri[k + 1] + 2, code, 16).ptr == &uri[k + 1] + 2;
    path += is_escape ? static_cast<char>(code) : uri[k];
    k += is_escape ? 2 : 0;
  }
  return resolved(path);
}

std::string uri_of_path(const std::filesystem::path& path) {
  std::string uri = "file://";
  for (const char c : path.native()) {
    const bool is_plain = base::is_letter(c) || base::is_digit(c) ||
                          std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return uri;
}

Lines::Lines(std::string_view text) : text_(text) {
  for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1))
    starts_.push_back(at + 1);
}

Json Lines::position(const char* address) const {
  const auto offset = static_cast<std::size_t>(address - text_.data());
  const auto start = std::prev(std::ranges::upper_bound(starts_, offset));
  std::size_t units = 0;
  for (const char byte : text_.substr(*start, offset - *start)) units += units_of(byte);
  return {{"line", start - starts_.begin()}, {"character", units}};
}

Json Lines::range(base::Span span) const {
  // A span that includes an expanded macro may end in another file's text, so it is clamped.
  const std::size_t room = text_.size() - static_cast<std::size_t>(span.data() - text_.data());
  return {{"start", position(span.data())},
          {"end", position(span.data() + std::min(span.size(), room))}};
}

const char* Lines::address(const Json& position) const {
  const std::size_t line = position.at("line");
  const std::size_t column = position.at("character");
  std::size_t at = line < starts_.size() ? starts_[line] : text_.size();
  for (std::size_t units = 0; at < text_.size() && text_[at] != '\n'; ++at) {
    units += units_of(text_[at]);
    if (units > column) break;
  }
  return text_.data() + at;
}

}  // namespace forecastle::frontends::lsp
