// Tables that a host program holds in memory.
#pragma once

#include "forecastle/column.hpp"
#include "tables/columns/label_column.hpp"
#include "tables/rows/rows.hpp"

namespace forecastle::tables {

/// Messages call the table `name`, and number its rows from 1. Throws UsageError for columns that
/// do not form a table.
[[nodiscard]] std::unique_ptr<RowSource> read_memory(std::vector<Column> columns, std::string name);

class MemoryWriter : public TableWriter {
 public:
  void start(std::span<const std::string> headings, std::size_t key_count) override;
  void add(std::span<const Cell> row) override;
  void commit() override;

  std::vector<Column> columns;  ///< complete after commit()

 private:
  std::deque<LabelColumn> labels_;
};

}  // namespace forecastle::tables
