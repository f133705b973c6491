// The operations that reading and writing need from a database. Anything that is not committed is
// rolled back when the connection closes.
#pragma once

#include <optional>

#include "tables/rows/rows.hpp"

namespace forecastle::tables {

/// Any member may throw a Fault without a place, or a Cancellation.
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

  /// Lists the tables and the views.
  [[nodiscard]] virtual std::vector<Table> tables() = 0;
  /// Starts a query, which ends any earlier one, and returns its columns.
  virtual std::vector<Field> select(const std::string& sql) = 0;
  /// Reads the query's next row, without setting the record's line. Returns false at the end.
  virtual bool fetch(Record& record) = 0;
  /// Runs a statement with one of `values` for each "?". NA is bound as NULL.
  virtual void run(const std::string& sql, std::span<const Cell> values) = 0;
  virtual void begin() = 0;
  virtual void commit() = 0;

  // The following differ between SQL dialects.
  [[nodiscard]] virtual std::string quoted(std::string_view name) const = 0;
  [[nodiscard]] virtual std::string type_for(const Cell& cell) const = 0;
  /// Whether a table is as Forecastle would create it: plain columns, with no key, check, index or
  /// trigger.
  [[nodiscard]] virtual bool is_as_created(const Table& /*table*/) { return false; }

  [[nodiscard]] std::string sql_of(const Table& table) const {
    return (table.schema.empty() ? "" : quoted(table.schema) + ".") + quoted(table.name);
  }
};

/// Finds a table by its name or by "schema.name". An exact match wins, and otherwise case is
/// ignored.
[[nodiscard]] std::optional<Connection::Table> find_table(std::span<const Connection::Table> tables,
                                                          std::string_view name);

[[nodiscard]] std::unique_ptr<Connection> connect(const std::filesystem::path& path,
                                                  const TableOptions& options, bool writes);

// These are defined in sqlite.cpp and odbc.cpp.
[[nodiscard]] std::unique_ptr<Connection> connect_sqlite(const std::filesystem::path& path,
                                                         const TableOptions& options, bool writes);
[[nodiscard]] std::unique_ptr<Connection> connect_odbc(const std::string& source,
                                                       const TableOptions& options, bool writes);

}  // namespace forecastle::tables
