// What reading and writing need of a database. All that is not committed is undone at the end.
#pragma once

#include <optional>

#include "tables/rows/rows.hpp"

namespace forecastle::tables {

/// Each member throws a Fault without a place, or Cancellation.
class Connection {
 public:
  struct Table {
    std::string schema;
    std::string name;
  };
  struct Field {
    std::string name;
    bool holds_dates = false;
  };

  virtual ~Connection() = default;

  /// With the views.
  [[nodiscard]] virtual std::vector<Table> tables() = 0;
  /// Starts a query, in place of the one before.
  virtual std::vector<Field> select(const std::string& sql) = 0;
  /// The query's next row, without a line. Returns false at the end.
  virtual bool fetch(Record& record) = 0;
  /// A value for each "?". NA is NULL.
  virtual void run(const std::string& sql, std::span<const Cell> values) = 0;
  virtual void begin() = 0;
  virtual void commit() = 0;

  // Where the dialects differ.
  [[nodiscard]] virtual std::string quoted(std::string_view name) const = 0;
  [[nodiscard]] virtual std::string type_for(const Cell& cell) const = 0;
  /// Whether a table has just the columns that a write gave it: no key, check, index or trigger.
  [[nodiscard]] virtual bool is_bare(const Table& /*table*/) { return false; }

  [[nodiscard]] std::string sql_of(const Table& table) const {
    return (table.schema.empty() ? "" : quoted(table.schema) + ".") + quoted(table.name);
  }
};

/// By its name, or as "schema.name". Case counts only where two differ in nothing else.
[[nodiscard]] std::optional<Connection::Table> find_table(std::span<const Connection::Table> tables,
                                                          std::string_view name);

[[nodiscard]] std::unique_ptr<Connection> connect(const std::filesystem::path& path,
                                                  const TableOptions& options, bool writes);

// Each in the file of that name.
[[nodiscard]] std::unique_ptr<Connection> connect_sqlite(const std::filesystem::path& path,
                                                         const TableOptions& options, bool writes);
[[nodiscard]] std::unique_ptr<Connection> connect_odbc(const std::string& source,
                                                       const TableOptions& options, bool writes);

}  // namespace forecastle::tables
