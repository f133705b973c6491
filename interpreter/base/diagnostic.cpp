#include "base/diagnostic.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace forecastle::base {
namespace {

/// Formats a source line with the span underlined. A long line is cut to the part around the
/// column.
std::string excerpt_of(std::string_view line, std::size_t number, std::size_t column,
                       std::size_t width) {
  constexpr std::size_t room = 120;
  const std::size_t skipped = column > room - 20 ? column - (room / 2) : 0;
  line.remove_prefix(offset_of(line, skipped));
  const std::size_t cut = offset_of(line, room);
  std::string shown(line.substr(0, cut));
  std::ranges::replace_if(shown, [](char c) { return is_ascii(c) && c < ' '; }, ' ');
  const std::size_t indent = column - 1 - skipped;
  width = std::min(width, width_of(shown) - std::min(indent, width_of(shown)));
  const std::string_view lead = skipped > 0 ? "..." : "";
  return fmt::format("{:>5} | {}{}{}\n      | {}^{}\n", number, lead, shown,
                     cut < line.size() ? "..." : "", std::string(indent + lead.size(), ' '),
                     std::string(std::max<std::size_t>(width, 1) - 1, '~'));
}

}  // namespace

Place locate(std::string file, std::string_view text, Span span, std::size_t first_line) {
  const auto offset = static_cast<std::size_t>(span.data() - text.data());
  const std::string_view before = text.substr(0, offset);
  const std::size_t start = before.rfind('\n') + 1;
  const std::string_view line = text.substr(start, text.find_first_of("\r\n", offset) - start);
  Place place{.file = std::move(file),
              .line = first_line + static_cast<std::size_t>(std::ranges::count(before, '\n')),
              .column = width_of(before.substr(start)) + 1};
  place.excerpt = excerpt_of(without_passwords(line), place.line, place.column, width_of(span));
  return place;
}

const char* name_of(Severity severity) {
  constexpr std::array names{"note", "warning", "error"};
  return names.at(static_cast<std::size_t>(severity));
}

}  // namespace forecastle::base

namespace forecastle {

std::string to_text(const Diagnostic& diagnostic) {
  const Place& place = diagnostic.place;
  std::string text = place.file.empty() ? "forecastle" : place.file;
  if (place.line > 0) text += fmt::format(":{}:{}", place.line, place.column);
  text += fmt::format(": {}: {}\n{}", base::name_of(diagnostic.severity), diagnostic.message,
                      place.excerpt);
  if (!diagnostic.hint.empty()) text += fmt::format("      = {}\n", diagnostic.hint);
  return text;
}

}  // namespace forecastle
