#include <algorithm>
#include <deque>

#include <bit>
#include <cstring>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "tables/formats/delimited.hpp"

namespace forecastle::tables {
namespace {

/// Returns a bit for each of 64 bytes. A bit is set for the separator and for any byte up to '"' in
/// ASCII, which includes the line ends and the quote.
std::uint64_t marks_in(const char* bytes, char separator) {
  constexpr std::uint64_t ones = 0x0101'0101'0101'0101;
  constexpr std::uint64_t low = 0x7F * ones;
  constexpr std::uint64_t gather = 0x0102'0408'1020'4080;
  std::uint64_t marks = 0;
  for (unsigned k = 0; k < 64; k += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes + k, sizeof word);
    const std::uint64_t other = word ^ (ones * static_cast<unsigned char>(separator));
    const std::uint64_t is_text =
        (((word & low) + (ones * (0x7F - '"'))) | word) & (((other & low) + low) | other);
    marks |= ((~is_text >> 7U & ones) * gather >> 56U) << k;
  }
  return marks;
}

class DelimitedReader : public RowSource {
 public:
  DelimitedReader(const std::filesystem::path& path, const TableOptions& options)
      : options_(options),
        file_(path, options.encoding, "name it, as in: " + options.spelled("encoding", "cp850")) {
    constexpr std::size_t sample_bytes = 1 << 16;
    traits.name = path.string();
    while (!at_end_ && buffer_.size() < sample_bytes) fill();
    traits.separator = options.separator_character();
    take_separator_line();
    if (traits.separator == 0) {
      traits.separator = likely_separator(buffer_);
      has_guessed_ = traits.separator != ',';
    }
    for (const char c : {traits.separator, '\n', '\r', '\0'})
      ends_cell_.at(static_cast<unsigned char>(c)) = true;
  }

  bool next(Record& record) override {
    start_ = end_;
    line_ = next_line_;
    while (!split(record)) {
      dropped_bytes_ += start_;
      buffer_.erase(0, std::exchange(start_, 0));
      require_row_size(buffer_.size());
      // Doubling the buffer keeps the time linear, since a very long record is then not scanned
      // again for every chunk.
      for (const std::size_t had = buffer_.size(); !at_end_ && buffer_.size() <= 2 * had;) fill();
    }
    require_row_size(end_ - start_);
    record.line = line_;
    record.starts_with_quote = buffer_[start_] == '"';
    return end_ > start_;
  }

  // A run stops before a row with a quote, and near the end of the buffer. next() reads those rows.
  bool next_run(RowRun& run) override {
    constexpr std::size_t most_cells = 2048;
    const char* const text = buffer_.c_str();
    const std::size_t size = buffer_.size();
    const std::size_t width = run.width;
    const char separator = traits.separator;
    run.cells.resize(most_cells + width);
    std::string_view* row = run.cells.data();
    std::size_t column = 0;
    std::size_t first = end_;
    run.rows = 0;
    run.first_line = next_line_;
    const auto take = [&](std::size_t at) {
      const char c = text[at];
      if (c == separator) {
        row[column++] = cell_of({text + first, at - first});
        first = at + 1;
        return column < width;
      }
      if ((c != '\n' && c != '\r') || at < first) return c != '"' && c != 0;
      row[column] = cell_of({text + first, at - first});
      if (std::exchange(column, 0) + 1 < width || row[0].empty()) return false;
      end_ = first = at + (c == '\r' && text[at + 1] == '\n' ? 2 : 1);
      row += width;
      return ++run.rows * width < most_cells;
    };
    bool continues = std::endian::native == std::endian::little && separator != ' ';
    for (std::size_t base = end_; continues && base + 65 < size; base += 64) {
      for (auto marks = marks_in(text + base, separator); continues && marks != 0;
           marks &= marks - 1)
        continues = take(base + static_cast<std::size_t>(std::countr_zero(marks)));
    }
    next_line_ += run.rows;
    return run.rows > 0;
  }

  [[nodiscard]] Place place_of(std::size_t line, std::size_t column) const override {
    if (!std::filesystem::is_regular_file(traits.name)) return RowSource::place_of(line, 0);
    DelimitedReader again(traits.name, options_);
    again.keeps_spans_ = true;
    for (Record record; again.next(record);) {
      if (record.line != line) continue;
      const auto [first, last] = again.spans_[std::min(column, again.spans_.size() - 1)];
      return again.place_at(first, last - first);
    }
    return RowSource::place_of(line, 0);
  }

  [[nodiscard]] std::vector<std::string> guesses() const override {
    std::vector<std::string> found;
    if (!file_.guess().empty()) found.push_back("as " + file_.guess());
    const char c = traits.separator;
    if (has_guessed_)
      found.push_back(fmt::format("with {} between cells", c == ';'   ? "semicolons"
                                                           : c == '|' ? "bars"
                                                                      : "tabs"));
    return found;
  }

  [[nodiscard]] std::size_t expected_rows() const override {
    return file_.size() / (((dropped_bytes_ + end_) / line_) + 1);
  }

 private:
  void require_row_size(std::size_t bytes) const {
    if (bytes <= limits::row_bytes) return;
    throw base::Fault({}, "this row is longer than the limit of {} MB", limits::row_bytes >> 20U)
        .at(place_at(start_))
        .with_hint("perhaps a quote in it is never closed");
  }

  void fill() {
    at_end_ = !file_.append_to(buffer_);
    if (at_end_ && buffer_.ends_with('\x1A')) buffer_.pop_back();  // the end-of-file mark of DOS
  }

  /// Reads the line "sep=;", which Excel accepts at the start of a file.
  void take_separator_line() {
    const std::string_view first =
        std::string_view(buffer_).substr(0, buffer_.find_first_of("\r\n"));
    const std::string_view line = first.substr(first.starts_with('"') ? 1 : 0);
    if (line.size() < 5 || !base::same_word(line.substr(0, 4), "sep=") ||
        base::is_letter(line[4]) || !base::is_ascii(line[4]))
      return;
    if (traits.separator == 0) traits.separator = line[4];
    end_ = std::min(first.size() + (buffer_.compare(first.size(), 2, "\r\n") == 0 ? 2 : 1),
                    buffer_.size());
    next_line_ = 2;
  }

  [[nodiscard]] Place place_at(std::size_t at, std::size_t length = 1) const {
    const std::string_view text = buffer_;
    return base::locate(traits.name, text.substr(start_), text.substr(at, length), line_);
  }

  /// Strips the spaces around a cell, the formula guard, and the ="..." that stops Excel from
  /// turning 007 into 7.
  [[gnu::noinline]] static std::string_view stripped(std::string_view cell) {
    constexpr std::string_view hard_space = "\u00A0";
    for (cell = base::trim(cell); cell.ends_with(hard_space);)
      cell = base::trim(cell.substr(0, cell.size() - 2));
    while (cell.starts_with(hard_space)) cell = base::trim(cell.substr(2));
    return unwrapped(cell);
  }

  static std::string_view cell_of(std::string_view text) {
    const auto is_ordinary = [](char c) { return base::is_ascii(c) && c > '\'' && c != '='; };
    return text.empty() || (is_ordinary(text.front()) && is_ordinary(text.back())) ? text
                                                                                   : stripped(text);
  }

  static std::string_view unwrapped(std::string_view cell) {
    if (cell.size() > 2 && cell.starts_with("=\"") && cell.find('"', 2) == cell.size() - 1)
      return cell.substr(2, cell.size() - 3);
    return without_formula_guard(cell);
  }

  bool take_quoted(std::size_t& at, Record& record) {
    const std::string_view text = buffer_;
    const std::size_t open = at;
    std::size_t close = text.find('"', open + 1);
    while (close != std::string_view::npos && text.substr(close, 2) == "\"\"")
      close = text.find('"', close + 2);
    if (close == std::string_view::npos) {
      if (at_end_) throw base::Fault({}, "this quote is never closed").at(place_at(open));
      return false;
    }
    std::string_view cell = text.substr(open + 1, close - open - 1);
    next_line_ += static_cast<std::size_t>(std::ranges::count(cell, '\n'));
    if (cell.find('"') != std::string_view::npos) {
      std::string& copy = unescaped_.emplace_back();
      for (std::size_t k = 0; k < cell.size(); k += cell[k] == '"' ? 2 : 1) copy += cell[k];
      cell = copy;
    }
    record.texts.push_back(unwrapped(cell));
    for (at = close + 1; buffer_[at] == ' ' && traits.separator != ' ';) ++at;
    if (!ends_cell(buffer_[at]) && (at_end_ || at + 1 < text.size()))
      throw base::Fault({}, "expected the end of the cell after the closing quote")
          .at(place_at(at))
          .with_hint("a quote within a quoted cell is written twice");
    return true;
  }

  [[nodiscard]] bool ends_cell(char c) const { return ends_cell_[static_cast<unsigned char>(c)]; }

  /// Splits the record at the front of the buffer into cells. Returns false if the buffer ends
  /// before the record does. The string's terminating 0 stops each scan.
  bool split(Record& record) {
    const char* const text = buffer_.c_str();
    const std::size_t size = buffer_.size();
    record.texts.clear();
    spans_.clear();
    if (!unescaped_.empty()) unescaped_.clear();
    next_line_ = line_ + 1;
    for (std::size_t at = start_;; ++at) {
      while (text[at] == ' ' && traits.separator != ' ') ++at;
      const std::size_t first = at;
      if (text[at] == '"') {
        if (!take_quoted(at, record)) return false;
      } else {
        while (!ends_cell(text[at])) ++at;
        record.texts.push_back(cell_of({text + first, at - first}));
      }
      if (keeps_spans_) spans_.emplace_back(first, at);
      if (at + 1 >= size && !at_end_) return false;
      if (text[at] == traits.separator) continue;
      end_ = std::min(at + (text[at] == '\r' && text[at + 1] == '\n' ? 2 : 1), size);
      return true;
    }
  }

  TableOptions options_;
  base::TextFile file_;
  std::string buffer_;
  std::array<bool, 256> ends_cell_{};
  bool has_guessed_ = false;
  bool at_end_ = false;
  std::size_t dropped_bytes_ = 0;  ///< the number of bytes that have been dropped from the buffer
  std::size_t start_ = 0;          ///< where the current record starts in the buffer
  std::size_t end_ = 0;
  std::size_t line_ = 1;
  std::size_t next_line_ = 1;
  bool keeps_spans_ = false;
  /// Where each cell starts and ends in the buffer.
  std::vector<std::pair<std::size_t, std::size_t>> spans_;
  std::deque<std::string> unescaped_;  ///< copies of the cells that had doubled quotes
};

}  // namespace

std::unique_ptr<RowSource> read_delimited(const std::filesystem::path& path,
                                          const TableOptions& options) {
  return std::make_unique<DelimitedReader>(path, options);
}

}  // namespace forecastle::tables
