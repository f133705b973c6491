// The columns of a table file that a reader keeps, as numbers or as codes of distinct labels.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "data/csv_reader.hpp"

namespace forecastle {

/// The column with the first of the names that the header has. Case, spaces and underscores do not
/// count. Throws a Fault without a place where two columns have that name.
[[nodiscard]] std::optional<std::size_t> find_column(std::span<const std::string> header,
                                                     std::span<const std::string> names);

struct LabelColumn {
  std::deque<std::string> labels;       ///< distinct, in order of first appearance
  std::vector<std::size_t> first_rows;  ///< of each label
  std::vector<std::uint32_t> codes;     ///< for each row, its label's number
};

class Columns {
 public:
  explicit Columns(const std::filesystem::path& path) : name_(path.string()), reader_(path) {}

  [[nodiscard]] const std::vector<std::string>& header() const { return reader_.header(); }
  /// Call it before read().
  [[nodiscard]] Place header_place() const { return reader_.place_of(0); }

  /// Each asks for a column, which read() then fills. An empty cell among numbers is NA.
  const LabelColumn& want_labels(std::size_t column) { return labels_[column].data; }
  const std::vector<double>& want_numbers(std::size_t column) { return numbers_[column]; }
  void read();

  [[nodiscard]] std::size_t row_count() const { return row_count_; }
  [[nodiscard]] std::size_t line_of(std::size_t row) const;
  /// Reads the file again as far as that cell, since its text is not kept.
  [[nodiscard]] Place place_of(std::size_t row, std::size_t column) const;

 private:
  struct LabelReader {
    void add(std::string_view label);

    LabelColumn data;
    std::unordered_map<std::string_view, std::uint32_t> codes;
  };

  std::string name_;
  CsvReader reader_;
  std::map<std::size_t, LabelReader> labels_;
  std::map<std::size_t, std::vector<double>> numbers_;
  std::size_t row_count_ = 0;
  std::map<std::size_t, std::size_t>
      lines_;  ///< of the rows that do not follow straight on the last
};

}  // namespace forecastle
