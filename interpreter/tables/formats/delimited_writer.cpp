#include <algorithm>

#include "base/text.hpp"
#include "tables/formats/delimited.hpp"
#include "tables/parsing/written_heading.hpp"

namespace forecastle::tables {
namespace {

/// Leading apostrophes are skipped, so a text that already looks guarded gets a second guard. The
/// reader can then always remove exactly one.
bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' ");
  if (first == std::string_view::npos ||
      std::string_view("=+-@\t\r").find(text[first]) == std::string_view::npos)
    return false;
  return text[first] != '-' ||
         text.find_first_not_of("0123456789", first + 1) != std::string_view::npos;
}

class DelimitedWriter : public TableWriter {
 public:
  DelimitedWriter(std::function<void(std::string_view)> write, std::function<void()> commit,
                  const TableOptions& options)
      : write_(std::move(write)),
        commit_(std::move(commit)),
        has_decimal_comma_(base::is_one_of(options.decimal, ", comma")),
        separator_(!options.separator.empty() ? options.separator_character()
                   : has_decimal_comma_       ? ';'
                                              : ',') {
    if (base::same_word(options.encoding, "utf-8-bom")) {
      line_ = "\xEF\xBB\xBF";
    } else if (!options.encoding.empty() && !base::same_word(options.encoding, "utf-8")) {
      throw base::Fault({}, "a table is written as utf-8 or utf-8-bom, and not as {}",
                        base::cite(options.encoding));
    }
  }

  void start(std::span<const std::string> headings, std::size_t /*key_count*/) override {
    for (const std::string& heading : headings) add_text(heading, false);
    end_line();
  }

  void add(std::span<const Cell> row) override {
    for (const Cell& cell : row) {
      if (cell.kind != Cell::Kind::number) {
        // Quotes tell the reader that a label such as Total does not start a row of totals.
        add_text(cell.text, line_.empty() && is_total_word(cell.text));
      } else {
        add_number(cell.number);
      }
    }
    // A row of one empty cell would read as a blank line.
    if (line_.size() == 1) line_.insert(0, "NA");
    end_line();
  }

  void commit() override { commit_(); }

 private:
  void add_text(std::string_view text, bool is_quoted) {
    const auto is_special = [](char c) {
      return (base::is_ascii(c) && c < ' ') || c == ',' || c == ';' || c == '|' || c == '"';
    };
    is_quoted = is_quoted || std::ranges::any_of(text, is_special) ||
                base::trim(text).size() != text.size() || text.starts_with("\u00A0") ||
                text.ends_with("\u00A0");
    if (is_quoted) line_ += '"';
    if (looks_like_formula(text)) line_ += '\'';
    for (const char c : text) line_.append(c == '"' ? 2 : 1, c);
    if (is_quoted) line_ += '"';
    line_ += separator_;
  }

  void add_number(double value) {
    std::string text = base::is_na(value) ? "" : base::exact_text(value);
    // Unless the file is plain CSV, 1.234 could be read as 1234. Writing 1.2340 prevents that.
    const std::size_t point = text.find('.');
    if (point != std::string::npos && (separator_ != ',' || has_decimal_comma_)) {
      if (point + 4 == text.size()) text += '0';
      if (has_decimal_comma_) text[point] = ',';
      if (text[point] == separator_) text = '"' + text + '"';
    }
    (line_ += text) += separator_;
  }

  void end_line() {
    line_.back() = '\n';
    write_(line_);
    line_.clear();
  }

  std::function<void(std::string_view)> write_;
  std::function<void()> commit_;
  bool has_decimal_comma_;
  char separator_;
  std::string line_;
};

}  // namespace

std::unique_ptr<TableWriter> write_delimited(std::function<void(std::string_view)> write,
                                             std::function<void()> commit,
                                             const TableOptions& options) {
  return std::make_unique<DelimitedWriter>(std::move(write), std::move(commit), options);
}

std::string_view without_formula_guard(std::string_view cell) {
  return cell.starts_with('\'') && looks_like_formula(cell) ? cell.substr(1) : cell;
}

}  // namespace forecastle::tables
