#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>
#include <clocale>
#include <cwctype>
#include <numeric>

namespace forecastle::base {
namespace {

constexpr char ascii_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }

/// The edit distance from a to b, where swapping two adjacent characters counts as one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min(
          {previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// Changes the case of a character of two bytes. The European alphabets all lie in that range.
void recase_pair(char& lead, char& tail, wint_t (*change)(wint_t, locale_t)) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (unicode == nullptr) return;
  const unsigned high = static_cast<unsigned char>(lead) & 0x1FU;
  const unsigned low = static_cast<unsigned char>(tail) & 0x3FU;
  const unsigned changed = change(high << 6U | low, unicode);
  if (changed < 0x80 || changed >= 0x800) return;
  lead = static_cast<char>(0xC0U | changed >> 6U);
  tail = static_cast<char>(0x80U | (changed & 0x3FU));
}

}  // namespace

std::string fold_case(std::string_view text) {
  std::string folded(text);
  for (std::size_t i = 0; i < folded.size(); ++i) {
    folded[i] = ascii_lower(folded[i]);
    if (static_cast<unsigned char>(folded[i]) >> 5U == 6 && is_continuation(folded[i + 1])) {
      recase_pair(folded[i], folded[i + 1], towlower_l);
    }
  }
  return folded;
}

std::string upper_case(std::string_view text) {
  std::string upper(text);
  for (std::size_t i = 0; i < upper.size(); ++i) {
    if (upper[i] >= 'a' && upper[i] <= 'z') upper[i] = static_cast<char>(upper[i] - 32);
    if (static_cast<unsigned char>(upper[i]) >> 5U == 6 && is_continuation(upper[i + 1]))
      recase_pair(upper[i], upper[i + 1], towupper_l);
  }
  return upper;
}

bool same_word(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, ascii_lower, ascii_lower);
}

bool is_one_of(std::string_view word, std::string_view list) {
  if (word.empty()) return false;
  // The parser calls this for every token, so most positions are ruled out by one character. The
  // two cases of an ASCII letter differ only in this bit.
  constexpr char case_bit = 0x20;
  for (std::size_t start = 0, end = word.size(); end <= list.size(); ++start, ++end) {
    if ((list[start] | case_bit) != (word[0] | case_bit)) continue;
    if ((start == 0 || list[start - 1] == ' ') && (end == list.size() || list[end] == ' ') &&
        same_word(word, list.substr(start, word.size())))
      return word.find(' ') == std::string_view::npos;
  }
  return false;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; !text.empty() && start <= text.size();) {
    const std::size_t stop = std::min(text.find(separator, start), text.size());
    parts.push_back(text.substr(start, stop - start));
    start = stop + 1;
  }
  return parts;
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
  std::string joined;
  for (const std::string& part : parts) {
    if (&part != parts.data()) joined += separator;
    joined += part;
  }
  return joined;
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::size_t width_of(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

std::size_t offset_of(std::string_view text, std::size_t character) {
  for (std::size_t offset = 0; offset < text.size(); ++offset) {
    if (!is_continuation(text[offset]) && character-- == 0) return offset;
  }
  return text.size();
}

std::string quote(std::string_view text, char mark) {
  std::string result(1, mark);
  for (const char c : text) {
    if (c == '\n' || c == '\t' || c == '\r') {
      result += '\\';
      result += "tn  r"[c - '\t'];
    } else {
      if (c == mark || c == '\\') result += '\\';
      result += c;
    }
  }
  return result + mark;
}

std::string utf8_of(std::u16string_view text) {
  return boost::locale::conv::utf_to_utf<char>(text.begin(), text.end());
}

std::u16string utf16_of(std::string_view text) {
  return boost::locale::conv::utf_to_utf<char16_t>(text.begin(), text.end());
}

std::string without_passwords(std::string_view text) {
  std::string hidden(text);
  for (std::size_t at = text.find('='); at != std::string_view::npos; at = text.find('=', at + 1)) {
    const std::string_view before = trim(text.substr(0, at));
    const auto follows = [&](std::string_view key) {
      return before.size() >= key.size() &&
             same_word(before.substr(before.size() - key.size()), key);
    };
    const std::string_view value = text.substr(at + 1);
    if (!(follows("pwd") || follows("password")) || trim(value).starts_with("${")) continue;
    // Braces let a password hold a semicolon.
    const std::size_t size =
        std::min(value.find_first_of(";\"", trim(value).starts_with('{') ? value.rfind('}') : 0),
                 value.size());
    hidden.replace(at + 1, size, size, '*');
  }
  return hidden;
}

std::string doubly_quoted(std::string_view text, char mark) {
  std::string result(1, mark);
  for (const char c : text) result.append(c == mark ? 2 : 1, c);
  return result + mark;
}

std::string unquote(std::string_view text) {
  if (text.size() < 2 || (text.front() != '"' && text.front() != '\'')) return std::string(text);
  constexpr std::string_view escapes = "ntr\\\"'";
  constexpr std::string_view meanings = "\n\t\r\\\"'";
  std::string result;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    if (const std::size_t next = text[i] == '"' ? text.find_first_not_of(" \t\n", i + 1) : 0;
        next > i && text.substr(i, next - i).find('\n') != std::string_view::npos &&
        text.substr(next).starts_with('"')) {
      i = next;  // the string continues with the one on the next line
      continue;
    }
    const std::size_t escape = text[i] == '\\' ? escapes.find(text[i + 1]) : std::string_view::npos;
    if (escape == std::string_view::npos) {
      result += text[i];
    } else {
      result += meanings[escape];
      ++i;
    }
  }
  return result;
}

std::string cite(std::string_view text) {
  constexpr std::size_t longest = 60;
  const std::size_t cut = offset_of(text, longest);
  std::string shown(text.substr(0, cut));
  std::ranges::replace_if(shown, [](char c) { return is_ascii(c) && c < ' '; }, ' ');
  return fmt::format("'{}{}'", shown, cut < text.size() ? "..." : "");
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

NearestName::NearestName(std::string_view word)
    : word_(fold_case(word)), distance_(std::min<std::size_t>((word.size() / 3) + 1, 4)) {}

void NearestName::consider(std::string_view candidate) {
  constexpr std::size_t longest = 200;
  const auto [shorter, longer] = std::minmax({word_.size(), candidate.size()});
  if (longer - shorter >= distance_ || longer > longest) return;
  const std::size_t distance = edit_distance(word_, fold_case(candidate));
  if (distance >= distance_) return;
  distance_ = distance;
  best_ = candidate;
}

std::string NearestName::hint() const {
  return best_.empty() ? "" : fmt::format("did you mean {}?", cite(best_));
}

}  // namespace forecastle::base
