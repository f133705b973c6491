#include "tables/parsing/written_heading.hpp"

#include "base/text.hpp"

namespace forecastle::tables {

std::string heading_key(std::string_view heading) {
  std::string key = base::fold_case(heading);
  std::erase_if(key, [](char c) { return base::is_space(c) || c == '_'; });
  return key;
}

// The reader calls this for the first cell of every row, so a test of two letters rejects most
// texts before any is copied.
bool is_total_word(std::string_view text) {
  constexpr std::size_t longest = 24;
  if (text.size() < 3 || text.size() > longest || base::is_digit(text.back())) return false;
  const auto lower = [](char c) {
    return static_cast<char>(static_cast<unsigned char>(c) | 0x20U);
  };
  const auto starts = [&](char a, char b) { return lower(text[0]) == a && lower(text[1]) == b; };
  if (!starts('t', 'o') && !starts('s', 'u') && !starts('g', 'e') && !starts('g', 'r'))
    return false;
  std::string key = heading_key(text);
  if (key.ends_with(':')) key.pop_back();
  return base::is_one_of(
      key,
      "total totals grandtotal sum summe gesamt gesamtsumme gesamtergebnis totaal "
      "totale suma totalgeneral totalgénéral");
}

}  // namespace forecastle::tables
