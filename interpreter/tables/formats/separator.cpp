// Finds the separator of delimited text.
#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "tables/formats/delimited.hpp"

namespace forecastle::tables {

char likely_separator(std::string_view text) {
  constexpr std::string_view candidates = ",|;\t";
  constexpr int most_lines = 500;
  // Keyed by the number of separators in a line.
  std::array<std::map<std::size_t, double>, candidates.size()> votes;
  std::array<std::size_t, candidates.size()> counts{};
  std::size_t numeric_commas = 0;
  bool is_quoted = false;
  bool may_open = true;
  int lines = 0;
  const auto vote = [&] {
    // If all of a line's commas lie between digits and it has another separator too, they may be
    // decimal commas, so their vote counts less.
    const bool is_weak = counts[0] == numeric_commas && counts[1] + counts[2] + counts[3] > 0;
    for (std::size_t k = 0; k < counts.size(); ++k) {
      if (counts.at(k) > 0) votes.at(k)[counts.at(k)] += k == 0 && is_weak ? 0.9 : 1;
    }
    counts = {};
    numeric_commas = 0;
  };
  for (std::size_t at = 0; at < text.size() && lines < most_lines; ++at) {
    const char c = text[at];
    if (c == '"' && (is_quoted || may_open)) {
      is_quoted = !is_quoted;
      may_open = true;
      continue;
    }
    if (is_quoted || c == ' ') continue;
    const std::size_t which = candidates.find(c);
    may_open = which != std::string_view::npos || c == '\n' || c == '\r';
    if (which != std::string_view::npos) ++counts.at(which);
    if (c == ',' && at > 0 && at + 1 < text.size() && base::is_digit(text[at - 1]) &&
        base::is_digit(text[at + 1]))
      ++numeric_commas;
    if (c != '\n' && c != '\r') continue;
    vote();
    lines += c == '\r' && text.substr(at, 2) == "\r\n" ? 0 : 1;
  }
  vote();
  char best = ',';
  std::pair<double, std::size_t> best_vote{lines / 4.0, 0};
  for (std::size_t k = 0; k < votes.size(); ++k) {
    for (const auto& [count, weight] : votes.at(k)) {
      if (std::pair(weight, count) <= best_vote) continue;
      best_vote = {weight, count};
      best = candidates[k];
    }
  }
  return best;
}

}  // namespace forecastle::tables
