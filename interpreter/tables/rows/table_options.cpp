#include "tables/rows/table_options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle::tables {

std::string TableOptions::spelled(std::string_view name, std::string_view value) const {
  if (caller == Caller::model) return fmt::format("where {} := \"{}\"", name, value);
  if (caller == Caller::python)
    return fmt::format("{}=\"{}\"", name == "id" ? "id_col" : name, value);
  std::string flag(name);
  std::ranges::replace(flag, '_', '-');
  const bool is_plain = std::ranges::all_of(value, [](char c) {
    return base::is_letter(c) || base::is_digit(c) || !base::is_ascii(c) || c == '_' || c == '-' ||
           c == '.';
  });
  std::string word;  // the value, escaped for a shell's single quotes
  for (const char c : value) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return fmt::format("--{0} {2}{1}{2}", flag, word, is_plain ? "" : "'");
}

std::optional<Aggregation> TableOptions::aggregation() const {
  constexpr std::array names{"sum", "mean", "min", "max"};
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (base::same_word(aggregate, names.at(k))) return static_cast<Aggregation>(k);
  }
  return std::nullopt;
}

char TableOptions::separator_character() const {
  for (const auto& [name, character] :
       {std::pair{"comma", ','}, {"semicolon", ';'}, {"bar", '|'}, {"tab", '\t'}}) {
    if (base::same_word(separator, name)) return character;
  }
  return separator.empty() ? '\0' : separator[0];
}

std::string TableOption::fault_in(std::string_view value) const {
  if (member == &TableOptions::header_row) {
    const double line = base::parse_number(value).value_or(0);
    return base::is_whole(line) && line >= 1 && line < 1e9
               ? ""
               : base::cite(value) + " is not the number of a line";
  }
  if (choices.empty() || base::is_one_of(value, choices)) return "";
  std::vector<std::string> words;
  for (const std::string_view word : base::split(choices, ' ')) {
    if (word.size() > 1) words.emplace_back(word);
  }
  return fmt::format("{} is not one of {}", base::cite(value), base::join(words, ", "));
}

}  // namespace forecastle::tables
