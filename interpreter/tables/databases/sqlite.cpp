#include <sqlite3.h>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/unfinished_writes.hpp"
#include "tables/databases/connection.hpp"

namespace forecastle::tables {
namespace {

class SqliteConnection : public Connection {
 public:
  // Even a reader opens the file for writing, so that it can roll back the journal of a writer that
  // was killed.
  SqliteConnection(const std::filesystem::path& path, const TableOptions& options, bool writes)
      : name_(path.string()),
        verb_(writes ? "write" : "read"),
        is_cancelled_(options.is_cancelled) {
    constexpr int timeout_ms = 5000;
    constexpr int steps_between_checks = 1000;
    sqlite3* opened = nullptr;
    const int status =
        sqlite3_open_v2(std::filesystem::absolute(path).c_str(), &opened,
                        SQLITE_OPEN_READWRITE | (writes ? SQLITE_OPEN_CREATE : 0), nullptr);
    handle_.reset(opened);
    require(status == SQLITE_OK);
    sqlite3_busy_timeout(opened, timeout_ms);
    sqlite3_limit(opened, SQLITE_LIMIT_ATTACHED, 0);
    // Without this, SQLite takes a misspelt column name in double quotes for a string.
    sqlite3_db_config(opened, SQLITE_DBCONFIG_DQS_DML, 0, nullptr);
    sqlite3_progress_handler(
        opened, steps_between_checks,
        [](void* self) { return static_cast<SqliteConnection*>(self)->must_stop() ? 1 : 0; }, this);
    if (!writes)
      require(sqlite3_exec(opened, "PRAGMA query_only = 1", nullptr, nullptr, nullptr) ==
              SQLITE_OK);
  }
  SqliteConnection(const SqliteConnection&) = delete;
  SqliteConnection& operator=(const SqliteConnection&) = delete;

  /// After a full disk, SQLite leaves the rollback to the next reader, so the destructor reads
  /// once. It does not wait for the lock, since any other connection that holds it will do the
  /// rollback.
  ~SqliteConnection() override {
    query_.reset();
    sqlite3_busy_timeout(handle_.get(), 0);
    sqlite3_exec(handle_.get(), "PRAGMA schema_version", nullptr, nullptr, nullptr);
  }

  [[nodiscard]] std::vector<Table> tables() override {
    prepare(
        "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB "
        "'sqlite_*'");
    std::vector<Table> found;
    while (step()) found.push_back({.name = std::string(text_at(0))});
    return found;
  }

  std::vector<Field> select(const std::string& sql) override {
    prepare(sql);
    if (sqlite3_stmt_readonly(query_.get()) == 0 || sqlite3_column_count(query_.get()) == 0)
      throw base::Fault({}, "a query can only select rows");
    std::vector<Field> fields;
    for (int k = 0; k < sqlite3_column_count(query_.get()); ++k) {
      const char* type = sqlite3_column_decltype(query_.get(), k);
      fields.push_back({sqlite3_column_name(query_.get(), k),
                        type != nullptr && base::is_one_of(type, "date datetime timestamp")});
    }
    return fields;
  }

  bool fetch(Record& record) override {
    if (!step()) return false;
    for (int k = 0; k < sqlite3_column_count(query_.get()); ++k) {
      const int type = sqlite3_column_type(query_.get(), k);
      record.numbers.push_back(type == SQLITE_INTEGER || type == SQLITE_FLOAT
                                   ? sqlite3_column_double(query_.get(), k)
                                   : base::undefined);
      record.texts.push_back(type == SQLITE_FLOAT ? "" : text_at(k));
    }
    return true;
  }

  void run(const std::string& sql, std::span<const Cell> values) override {
    prepare(sql);
    for (int k = 0; const Cell& cell : values) {
      // SQLite stores a NaN as NULL.
      const int status =
          cell.kind == Cell::Kind::number
              ? sqlite3_bind_double(query_.get(), ++k, cell.number)
              : sqlite3_bind_text64(query_.get(), ++k, cell.text.empty() ? "" : cell.text.data(),
                                    cell.text.size(), nullptr, SQLITE_UTF8);
      require(status == SQLITE_OK);
    }
    while (step()) {
    }
  }

  void begin() override {
    journal_.emplace();
    run("PRAGMA foreign_keys = 1", {});
    run("BEGIN IMMEDIATE", {});
  }

  void commit() override {
    run("COMMIT", {});
    journal_.reset();
  }

  [[nodiscard]] std::string quoted(std::string_view name) const override {
    return base::doubly_quoted(name, '"');
  }
  [[nodiscard]] std::string type_for(const Cell& cell) const override {
    return cell.kind == Cell::Kind::number ? "NUMERIC" : "TEXT";
  }

  // SQLite keeps a table's CREATE statement, which can be compared with the one that our writer
  // would use.
  [[nodiscard]] bool is_as_created(const Table& table) override {
    const std::string name = base::doubly_quoted(table.name, '\'');
    prepare(fmt::format("SELECT name, type FROM pragma_table_info({})", name));
    std::vector<std::string> columns;
    while (step())
      columns.emplace_back(base::trim(quoted(text_at(0)) + " " + std::string(text_at(1))));
    prepare(
        fmt::format("SELECT group_concat(ifnull(sql, '')) FROM sqlite_master WHERE tbl_name = {} "
                    "COLLATE NOCASE",
                    name));
    return step() && text_at(0) == fmt::format("CREATE TABLE {} ({})", quoted(table.name),
                                               base::join(columns, ", "));
  }

 private:
  [[nodiscard]] bool must_stop() const {
    return (is_cancelled_ != nullptr && *is_cancelled_) || base::OpenJournal::is_interrupted();
  }

  void require(bool succeeded) const {
    if (must_stop()) throw base::Cancellation();
    if (!succeeded)
      throw base::Fault({}, "cannot {} '{}': {}", verb_, name_, sqlite3_errmsg(handle_.get()));
  }

  void prepare(const std::string& sql) {
    if (query_ && sql == sqlite3_sql(query_.get()))
      return require(sqlite3_reset(query_.get()) == SQLITE_OK);
    query_.reset();
    sqlite3_stmt* prepared = nullptr;
    const char* rest = nullptr;
    const int status = sqlite3_prepare_v2(handle_.get(), sql.c_str(), -1, &prepared, &rest);
    query_.reset(prepared);
    require(status == SQLITE_OK);
    if (!query_ || !(base::trim(rest).empty() || base::trim(rest).starts_with("--")))
      throw base::Fault({}, "a query must be one statement");
  }

  /// Moves to the next row, and returns whether there is one.
  bool step() {
    const int status = sqlite3_step(query_.get());
    require(status == SQLITE_ROW || status == SQLITE_DONE);
    return status == SQLITE_ROW;
  }

  [[nodiscard]] std::string_view text_at(int column) const {
    const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(query_.get(), column));
    return text != nullptr
               ? std::string_view(
                     text, static_cast<std::size_t>(sqlite3_column_bytes(query_.get(), column)))
               : "";
  }

  std::string name_;
  std::string_view verb_;
  const std::atomic<bool>* is_cancelled_;
  /// Declared first, so that it outlives the handle, whose closing rolls back.
  std::optional<base::OpenJournal> journal_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, sqlite3_close_v2};
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> query_{nullptr, sqlite3_finalize};
};

}  // namespace

std::unique_ptr<Connection> connect_sqlite(const std::filesystem::path& path,
                                           const TableOptions& options, bool writes) {
  std::error_code ignored;  // opening reports what matters
  if (!writes) const base::InputFile exists(path);
  if (writes && path.has_parent_path())
    std::filesystem::create_directories(path.parent_path(), ignored);
  return std::make_unique<SqliteConnection>(path, options, writes);
}

}  // namespace forecastle::tables
