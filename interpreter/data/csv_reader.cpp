#include "data/csv_reader.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "data/csv_writer.hpp"

namespace forecastle {

CsvReader::CsvReader(const std::filesystem::path& path) : name_(path.string()), file_(path) {
  at_end_ = !file_.append_to(buffer_);
  if (buffer_.find('\0') != std::string::npos) {
    throw Fault({}, "'{}' is not UTF-8 text", name_).with_hint("save it as CSV in UTF-8");
  }
  if (buffer_.starts_with("\xEF\xBB\xBF")) end_ = 3;
  if (!next()) throw Fault({}, "'{}' is empty", name_);
  header_.assign(fields_.begin(), fields_.end());
}

Place CsvReader::place_at(Span span) const {
  return locate(name_, std::string_view(buffer_).substr(start_), span, line_);
}

Place CsvReader::place_of(std::size_t column) const {
  return place_at(spans_[std::min(column, spans_.size() - 1)]);
}

bool CsvReader::take_quoted(std::size_t& at) {
  const std::string_view text = buffer_;
  const std::size_t open = at;
  std::size_t close = text.find('"', open + 1);
  while (close != std::string_view::npos && text.substr(close, 2) == "\"\"")
    close = text.find('"', close + 2);
  if (close == std::string_view::npos) {
    if (at_end_) throw Fault({}, "this quote is never closed").at(place_at(text.substr(open, 1)));
    return false;
  }
  std::string_view field = text.substr(open + 1, close - open - 1);
  next_line_ += static_cast<std::size_t>(std::ranges::count(field, '\n'));
  if (field.find('"') != std::string_view::npos) {
    std::string& copy = unescaped_.emplace_back();
    for (std::size_t k = 0; k < field.size(); k += field[k] == '"' ? 2 : 1) copy += field[k];
    field = copy;
  }
  fields_.push_back(field);
  at = std::min(text.find_first_not_of(' ', close + 1), text.size());
  if (at < text.size() && text[at] != ',' && text[at] != '\n' && text[at] != '\r') {
    throw Fault({}, "expected a comma after the closing quote").at(place_at(text.substr(at, 1)));
  }
  return true;
}

bool CsvReader::split_record() {
  const std::string_view text = buffer_;
  fields_.clear();
  spans_.clear();
  unescaped_.clear();
  next_line_ = line_ + 1;
  for (std::size_t at = start_;; ++at) {
    while (at < text.size() && text[at] == ' ') ++at;
    const std::size_t first = at;
    if (at < text.size() && text[at] == '"') {
      if (!take_quoted(at)) return false;
    } else {
      while (at < text.size() && text[at] != ',' && text[at] != '\n' && text[at] != '\r') ++at;
      fields_.push_back(trim(text.substr(first, at - first)));
    }
    fields_.back() = without_formula_guard(fields_.back());
    spans_.push_back(text.substr(first, at - first));
    if (at + 1 >= text.size() && !at_end_) return false;
    if (at < text.size() && text[at] == ',') continue;
    end_ = std::min(at + (text.substr(at, 2) == "\r\n" ? 2 : 1), text.size());
    return true;
  }
}

bool CsvReader::read_record() {
  start_ = end_;
  line_ = next_line_;
  while (!split_record()) {
    buffer_.erase(0, std::exchange(start_, 0));
    // Doubling keeps a record that never ends from being scanned again for every piece.
    for (const std::size_t had = buffer_.size(); !at_end_ && buffer_.size() <= 2 * had;)
      at_end_ = !file_.append_to(buffer_);
  }
  return end_ > start_;
}

bool CsvReader::next() {
  const auto is_blank = [](std::string_view field) { return field.empty(); };
  do {
    if (!read_record()) return false;
  } while (std::ranges::all_of(fields_, is_blank));
  if (header_.empty() || fields_.size() == header_.size()) return true;
  if (fields_.size() < header_.size() ||
      !std::ranges::all_of(std::span(fields_).subspan(header_.size()), is_blank)) {
    throw Fault({}, "this row has {}, but the header has {}",
                counted(fields_.size(), "cell", "cells"), header_.size())
        .at(place_of(header_.size()))
        .with_hint(fields_.size() > header_.size()
                       ? "a label or a number that holds a comma needs quotes"
                       : "");
  }
  fields_.resize(header_.size());
  return true;
}

}  // namespace forecastle
