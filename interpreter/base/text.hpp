// Small operations on UTF-8 text: case, width, quoting, and the nearest of several names.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace forecastle::base {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
/// True for the second and later bytes of a character.
constexpr bool is_continuation(char c) { return static_cast<unsigned char>(c) >> 6U == 2; }

/// The text in lower case, which is the key under which names and labels are looked up.
[[nodiscard]] std::string fold_case(std::string_view text);

[[nodiscard]] std::string upper_case(std::string_view text);
/// Whether two words are equal, ignoring ASCII case.
[[nodiscard]] bool same_word(std::string_view a, std::string_view b);

/// Whether `word` is in `list`, whose words are separated by spaces. Ignores ASCII case.
[[nodiscard]] bool is_one_of(std::string_view word, std::string_view list);

[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
[[nodiscard]] std::string join(std::span<const std::string> parts, std::string_view separator);
[[nodiscard]] std::string_view trim(std::string_view text);

/// The number of characters.
[[nodiscard]] std::size_t width_of(std::string_view text);
/// The offset in bytes of the character with this number, or the size if there are fewer.
[[nodiscard]] std::size_t offset_of(std::string_view text, std::size_t character);

/// Conversions between UTF-8 and UTF-16. Both drop invalid sequences.
[[nodiscard]] std::string utf8_of(std::u16string_view text);
[[nodiscard]] std::u16string utf16_of(std::string_view text);

/// Replaces each character of the password after "PWD=" or "Password=" in a connection string by a
/// star. A reference to an environment variable, ${NAME}, is kept.
[[nodiscard]] std::string without_passwords(std::string_view text);

/// Encloses the text in `mark`s, with the language's backslash escapes.
[[nodiscard]] std::string quote(std::string_view text, char mark = '\'');
/// Encloses the text in `mark`s and doubles each mark within it, as SQL and AMPL do.
[[nodiscard]] std::string doubly_quoted(std::string_view text, char mark);
/// The contents of a quoted string or element. Other text is returned as it is.
[[nodiscard]] std::string unquote(std::string_view text);
/// Quotes the text for a message, and shortens it if it is long.
[[nodiscard]] std::string cite(std::string_view text);

/// A count with its noun, such as "1 index" or "2 indices".
[[nodiscard]] std::string counted(std::size_t count, std::string_view one, std::string_view many);

/// Finds the candidate that a misspelt word most likely meant.
class NearestName {
 public:
  explicit NearestName(std::string_view word);
  void consider(std::string_view candidate);
  /// Returns "did you mean 'x'?", or an empty string if no candidate is close.
  [[nodiscard]] std::string hint() const;

 private:
  std::string word_;
  std::string best_;
  std::size_t distance_;
};

}  // namespace forecastle::base
