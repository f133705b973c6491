#include "tables/formats/memory.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace forecastle::tables {
namespace {

class MemoryReader : public RowSource {
 public:
  MemoryReader(std::vector<Column> columns, std::string name) : columns_(std::move(columns)) {
    traits = {.name = std::move(name), .is_plain = true, .has_exact_keys = true};
    if (columns_.empty()) throw base::UsageError("the table has no columns");
    rows_ = columns_[0].size();
    for (Column& column : columns_) {
      if (column.name.empty())
        column.name = fmt::format("column {}", &column - columns_.data() + 1);
      if (column.size() != rows_)
        throw base::UsageError(fmt::format(
            "the column {} has {}, but {} has {}", base::cite(column.name),
            base::counted(column.size(), "row", "rows"), base::cite(columns_[0].name), rows_));
      if (!column.codes.empty() && std::ranges::max(column.codes) >= column.labels.size())
        throw base::UsageError(
            fmt::format("the column {} has a code without a label", base::cite(column.name)));
    }
  }

  bool next(Record& record) override {
    if (line_ > rows_) return false;
    record.line = line_++;
    record.texts.resize(columns_.size());
    record.numbers.resize(columns_.size());
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      const Column& column = columns_[k];
      if (record.line == 0 || !column.labels.empty()) {
        record.texts[k] = record.line == 0 ? column.name : column.label(record.line - 1);
        record.numbers[k] = base::undefined;
      } else {
        const double number = column.numbers[record.line - 1];
        record.texts[k] = {};
        record.numbers[k] = std::isnan(number) ? base::not_available : number;
      }
    }
    return true;
  }

  [[nodiscard]] std::span<const Column> columns() const override { return columns_; }
  [[nodiscard]] std::size_t expected_rows() const override { return rows_; }

 private:
  std::vector<Column> columns_;
  std::size_t rows_ = 0;
  std::size_t line_ = 0;  ///< the next line, where the header is line 0
};

}  // namespace

std::unique_ptr<RowSource> read_memory(std::vector<Column> columns, std::string name) {
  return std::make_unique<MemoryReader>(std::move(columns), std::move(name));
}

void MemoryWriter::start(std::span<const std::string> headings, std::size_t /*key_count*/) {
  for (const std::string& heading : headings) columns.push_back({heading});
  labels_.resize(columns.size());
}

void MemoryWriter::add(std::span<const Cell> row) {
  for (std::size_t k = 0; k < row.size(); ++k) {
    if (row[k].kind == Cell::Kind::number) {
      columns[k].numbers.push_back(base::plain(row[k].number));
    } else {
      labels_[k].add(row[k].text);
    }
  }
}

void MemoryWriter::commit() {
  for (std::size_t k = 0; k < columns.size(); ++k) {
    std::ranges::move(labels_[k].labels, std::back_inserter(columns[k].labels));
    columns[k].codes = std::move(labels_[k].codes);
  }
}

}  // namespace forecastle::tables
