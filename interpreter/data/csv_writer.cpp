#include "data/csv_writer.hpp"

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle {
namespace {

/// Apostrophes that the text already has are looked past, so that the guard can be undone.
bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' ");
  if (first == std::string_view::npos ||
      std::string_view("=+-@\t\r").find(text[first]) == std::string_view::npos)
    return false;
  return text[first] != '-' ||
         text.find_first_not_of("0123456789", first + 1) != std::string_view::npos;
}

}  // namespace

std::string csv_text(std::string_view text) {
  std::string cell = looks_like_formula(text) ? "'" : "";
  cell += text;
  if (cell.find_first_of(",;|\"\t\r\n") == std::string::npos && trim(cell).size() == cell.size())
    return cell;
  std::string quoted = "\"";
  for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string csv_number(double value) { return is_na(value) ? "" : exact_text(value); }

std::string_view without_formula_guard(std::string_view cell) {
  return cell.starts_with('\'') && looks_like_formula(cell) ? cell.substr(1) : cell;
}

}  // namespace forecastle
