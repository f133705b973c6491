#include "base/text_file.hpp"

#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "base/diagnostic.hpp"
#include "base/text.hpp"

namespace forecastle::base {
namespace {

using namespace std::string_view_literals;

constexpr const char* western = "Windows-1252";

/// The length of the well-formed character that starts the text, or 0.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length ||
      !std::ranges::all_of(text.substr(1, length - 1), is_continuation))
    return 0;
  const auto second = static_cast<unsigned char>(text[1]);
  const bool is_outside = (lead == 0xE0 && second < 0xA0) || (lead == 0xED && second > 0x9F) ||
                          (lead == 0xF0 && second < 0x90) || (lead == 0xF4 && second > 0x8F);
  return is_outside ? 0 : length;
}

bool is_all_ascii(std::string_view text) {
  unsigned char bits = 0;
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return bits < 0x80;
}

/// Whether the text is plausible as Windows-1252. A statistical detector misjudges a few accented
/// names among numbers, so this most common code page is tried first. Long runs of non-ASCII bytes
/// count against it, and so do symbols inside a word.
bool reads_as_western(std::string_view text) {
  constexpr auto usual =
      "\x80\x8A\x8C\x8E\x91\x92\x93\x94\x96\x97\x9A\x9C\x9E\xA0\xA1\xAB\xB0\xB4\xB5\xBF"sv;
  std::size_t run = 0;
  for (std::size_t k = 0; k + 1 < text.size(); ++k) {
    run = is_ascii(text[k]) ? 0 : run + 1;
    const bool is_sign = is_continuation(text[k]) && usual.find(text[k]) == std::string_view::npos;
    if (run > 3 || (is_sign && (is_letter(text[k + 1]) || text[k + 1] == '\xF3'))) return false;
  }
  return true;
}

/// Detects the code page of text that is not UTF-8. Returns an empty string if it cannot tell.
std::string code_page_of(std::string_view text) {
  if (reads_as_western(text)) return western;
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), text.data(), text.size());
  uchardet_data_end(detector.get());
  const std::string name = uchardet_get_charset(detector.get());
  // The detector confuses each ISO code page with its far more common Windows counterpart. Only the
  // Windows pages have letters from 0x80 to 0x9F, and only ISO-8859-2 has letters at the five bytes
  // below.
  const bool has_windows_letters =
      std::ranges::any_of(text, [](char c) { return static_cast<unsigned char>(c) >> 5U == 4; });
  if (name == "ISO-8859-2" &&
      (has_windows_letters || text.find_first_of("\xA6\xAC\xB1\xB6\xBC") == std::string_view::npos))
    return "Windows-1250";
  for (const auto& [iso, windows] : {std::pair{"ISO-8859-7", "Windows-1253"},
                                     {"ISO-8859-9", "Windows-1254"},
                                     {"ISO-8859-13", "Windows-1257"},
                                     {"ISO-8859-16", "Windows-1250"}}) {
    if (name == iso && has_windows_letters) return windows;
  }
  return is_one_of(name, "WINDOWS-1252 ISO-8859-1 ISO-8859-15 UTF-8 ASCII") ? "" : name;
}

std::string from_western(char byte) {
  std::array<char, 4> out{};
  char* from = &byte;
  char* to = out.data();
  std::size_t left = 1;
  std::size_t room = out.size();
  iconv_t converter = iconv_open("UTF-8", western);
  iconv(converter, &from, &left, &to, &room);
  iconv_close(converter);
  return left == 0 ? std::string(out.data(), to) : "\uFFFD";
}

}  // namespace

TextFile::TextFile(const std::filesystem::path& path, std::string encoding, std::string remedy)
    : name_(path.string()),
      file_(path),
      encoding_(std::move(encoding)),
      remedy_(std::move(remedy)) {
  constexpr std::size_t enough = 64;
  while (raw_.size() < enough && file_.append_to(raw_)) {
  }
  inspect_start();
}

void TextFile::inspect_start() {
  for (const auto& [start, what] : {std::pair{"PK\3\4"sv, "a workbook or another zip archive"},
                                    {"\xD0\xCF\x11\xE0"sv, "an old or protected Excel file"},
                                    {"SQLite format 3\0"sv, "an SQLite database"},
                                    {"\x1F\x8B"sv, "packed with gzip"},
                                    {"%PDF-"sv, "a PDF"}}) {
    if (raw_.starts_with(start)) throw Fault({}, "'{}' is not text: it is {}", name_, what);
  }
  for (const auto& [mark, encoding] : {std::pair{"\xEF\xBB\xBF"sv, ""},
                                       {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                       {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                       {"\xFF\xFE"sv, "UTF-16LE"},
                                       {"\xFE\xFF"sv, "UTF-16BE"}}) {
    if (!raw_.starts_with(mark)) continue;
    raw_.erase(0, mark.size());
    guess_ = encoding;
    is_surely_utf8_ = guess_.empty();
    if (!is_surely_utf8_) decode_as(guess_);
    return;
  }
  if (!encoding_.empty()) return decode_as(encoding_);
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(raw_.size(), 4096);
  for (std::size_t k = 0; k < sample; ++k) zeros.at(k % 2) += raw_[k] == 0 ? 1 : 0;
  const auto [few, many] = std::minmax(zeros[0], zeros[1]);
  if (many > sample / 8 && many > 8 * few)
    decode_as(guess_ = zeros[1] == many ? "UTF-16LE" : "UTF-16BE");
}

void TextFile::decode_as(const std::string& encoding) {
  encoding_ = encoding;
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw Fault({}, "the encoding {} is not known", cite(encoding)).with_hint(remedy_);
  converter_.reset(converter);
}

bool TextFile::append_to(std::string& text) {
  const std::size_t before = text.size();
  for (bool has_more = true; has_more && text.size() == before;) {
    has_more = file_.append_to(raw_);
    if (!converter_) take_utf8(text, !has_more);
    if (converter_) take_converted(text, !has_more);
  }
  if (text.find('\0', before) != std::string::npos)
    throw Fault({}, "'{}' is not text: it holds a byte of 0", name_);
  return text.size() > before;
}

void TextFile::take_utf8(std::string& text, bool at_end) {
  if (is_all_ascii(raw_)) {
    text += raw_;
    raw_.clear();
    return;
  }
  // A character may be split between this chunk and the next.
  const std::size_t stop =
      at_end ? raw_.size() : raw_.size() - std::min<std::size_t>(3, raw_.size());
  std::vector<std::size_t> invalid_bytes;
  std::size_t wide = 0;
  std::size_t at = 0;
  while (at < stop) {
    const std::size_t length = character_length(std::string_view(raw_).substr(at));
    if (length == 0) invalid_bytes.push_back(at);
    wide += length > 1 ? 1 : 0;
    at += std::max<std::size_t>(length, 1);
  }
  if (!is_surely_utf8_ && invalid_bytes.size() > wide) {
    guess_ = code_page_of(raw_);
    if (guess_.empty() && !remedy_.empty())
      throw Fault({}, "'{}' is not UTF-8, and its code page cannot be detected", name_)
          .with_hint(remedy_);
    if (!remedy_.empty()) return decode_as(guess_);
  }
  is_surely_utf8_ = is_surely_utf8_ || wide > 0;
  std::array<std::string, 256> known;
  std::size_t from = 0;
  for (const std::size_t invalid : invalid_bytes) {
    std::string& character = known.at(static_cast<unsigned char>(raw_[invalid]));
    if (character.empty()) character = from_western(raw_[invalid]);
    text.append(raw_, from, invalid - from) += character;
    from = invalid + 1;
  }
  if (!invalid_bytes.empty()) guess_ = "UTF-8 mixed with Windows-1252";
  text.append(raw_, from, at - from);
  raw_.erase(0, at);
}

void TextFile::take_converted(std::string& text, bool at_end) {
  constexpr std::size_t most_bytes_for_one = 12;
  std::size_t left = raw_.size();
  std::size_t room = most_bytes_for_one * (left + 1);
  const std::size_t before = text.size();
  text.resize(before + room);
  char* from = raw_.data();
  char* to = &text[before];
  iconv(converter_.get(), &from, &left, &to, &room);
  const bool has_failed = left > 0 && (errno != EINVAL || at_end);
  if (at_end) iconv(converter_.get(), nullptr, nullptr, &to, &room);
  text.resize(text.size() - room);
  raw_.erase(0, raw_.size() - left);
  if (!has_failed) return;
  const std::string_view line = std::string_view(text).substr(text.find_last_of("\r\n") + 1);
  throw Fault({}, "'{}' is not {} after {}", name_, encoding_, cite(line)).with_hint(remedy_);
}

}  // namespace forecastle::base
