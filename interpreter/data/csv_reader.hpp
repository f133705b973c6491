// Reads comma-separated text a record at a time, in memory that does not grow with the file.
#pragma once

#include <deque>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"
#include "base/files.hpp"

namespace forecastle {

class CsvReader {
 public:
  /// Reads the header. All members throw a Fault that has its place in the file.
  explicit CsvReader(const std::filesystem::path& path);

  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }

  /// Moves to the next record that is not blank, and returns false at the end.
  bool next();
  /// One for each column of the header, without quotes or the spaces around it.
  [[nodiscard]] std::span<const std::string_view> fields() const { return fields_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  /// Where a field of the current record, or at first of the header, stands.
  [[nodiscard]] Place place_of(std::size_t column) const;

 private:
  /// Splits the record at the front of the buffer. False where the buffer ends before it does.
  bool split_record();
  bool take_quoted(std::size_t& at);
  bool read_record();
  [[nodiscard]] Place place_at(Span span) const;

  std::string name_;
  InputFile file_;
  std::string buffer_;
  bool at_end_ = false;
  std::size_t start_ = 0;  ///< of the current record in the buffer
  std::size_t end_ = 0;
  std::size_t line_ = 1;
  std::size_t next_line_ = 1;
  std::vector<std::string> header_;
  std::vector<std::string_view> fields_;
  std::vector<Span> spans_;            ///< the fields as they stand in the buffer
  std::deque<std::string> unescaped_;  ///< those that had doubled quotes
};

}  // namespace forecastle
