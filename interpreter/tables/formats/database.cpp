#include "tables/formats/database.hpp"

#include <sqlite3.h>

#include "base/files.hpp"
#include "base/text.hpp"

namespace forecastle::tables {
namespace {

using Query = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

std::string sql_name(std::string_view name) { return doubly_quoted(name, '"'); }

class Database {
 public:
  // Even a reader asks to write, so that it can roll back what a killed writer left.
  Database(const std::filesystem::path& path, bool writes)
      : name_(path.string()), verb_(writes ? "write" : "read") {
    constexpr int patience_ms = 5000;
    sqlite3* opened = nullptr;
    const int status =
        sqlite3_open_v2(std::filesystem::absolute(path).c_str(), &opened,
                        SQLITE_OPEN_READWRITE | (writes ? SQLITE_OPEN_CREATE : 0), nullptr);
    handle_.reset(opened);
    require(status == SQLITE_OK);
    sqlite3_busy_timeout(opened, patience_ms);
    sqlite3_limit(opened, SQLITE_LIMIT_ATTACHED, 0);
    // Otherwise a misspelt column in quotes is a string.
    sqlite3_db_config(opened, SQLITE_DBCONFIG_DQS_DML, 0, nullptr);
    if (!writes) run("PRAGMA query_only = 1");
  }

  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;
  /// After a full disk, SQLite leaves the undoing to whoever reads next. That needs no waiting,
  /// since whoever else takes the lock undoes it too.
  ~Database() {
    sqlite3_busy_timeout(handle_.get(), 0);
    sqlite3_exec(handle_.get(), "PRAGMA schema_version", nullptr, nullptr, nullptr);
  }

  void require(bool is_sound) const {
    if (!is_sound)
      throw Fault({}, "cannot {} '{}': {}", verb_, name_, sqlite3_errmsg(handle_.get()));
  }

  [[nodiscard]] Query prepare(const std::string& sql) const {
    sqlite3_stmt* prepared = nullptr;
    const char* rest = nullptr;
    require(sqlite3_prepare_v2(handle_.get(), sql.c_str(), -1, &prepared, &rest) == SQLITE_OK);
    Query query(prepared, sqlite3_finalize);
    if (!query || !(trim(rest).empty() || trim(rest).starts_with("--")))
      throw Fault({}, "a query must be one statement");
    return query;
  }

  /// Returns whether there is a row.
  [[nodiscard]] bool step(const Query& query) const {
    const int status = sqlite3_step(query.get());
    require(status == SQLITE_ROW || status == SQLITE_DONE);
    return status == SQLITE_ROW;
  }

  void run(const std::string& sql) const {
    for (const Query query = prepare(sql); step(query);) {
    }
  }

 private:
  std::string name_;
  std::string_view verb_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, sqlite3_close_v2};
};

std::string_view column_text(const Query& query, int column) {
  const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(query.get(), column));
  return text != nullptr ? text : "";
}

class DatabaseReader : public RowSource {
 public:
  DatabaseReader(const std::filesystem::path& path, const TableOptions& options)
      : database_(path, false),
        query_(database_.prepare(!options.query.empty()
                                     ? options.query
                                     : "SELECT * FROM " + sql_name(table_name(options)))) {
    traits = {.name = path.string(), .is_plain = true};
    if (sqlite3_stmt_readonly(query_.get()) == 0 || sqlite3_column_count(query_.get()) == 0)
      throw Fault({}, "a query can only select rows");
  }

  bool next(Record& record) override {
    const bool is_header = line_ == 0;
    if (!is_header && !database_.step(query_)) return false;
    record = {.line = ++line_};
    for (int k = 0; k < sqlite3_column_count(query_.get()); ++k) {
      const int type = is_header ? SQLITE_TEXT : sqlite3_column_type(query_.get(), k);
      const bool is_number = type == SQLITE_INTEGER || type == SQLITE_FLOAT;
      record.numbers.push_back(is_number ? sqlite3_column_double(query_.get(), k) : undefined);
      record.texts.push_back(is_header              ? sqlite3_column_name(query_.get(), k)
                             : type == SQLITE_FLOAT ? ""
                                                    : column_text(query_, k));
    }
    return true;
  }

 private:
  [[nodiscard]] std::string table_name(const TableOptions& options) const {
    const std::string& wanted = options.table.empty() ? options.subject : options.table;
    std::vector<std::string> names;
    for (const Query query = database_.prepare("SELECT name FROM sqlite_master WHERE type IN "
                                               "('table', 'view') AND name NOT GLOB 'sqlite_*'");
         database_.step(query);) {
      if (same_word(names.emplace_back(column_text(query, 0)), wanted)) return wanted;
    }
    if (options.table.empty() && names.size() == 1) return names[0];
    if (names.empty()) throw Fault({}, "this database has no tables");
    throw Fault({}, "this database has {}: it has {}",
                options.table.empty() ? "several tables" : "no table " + cite(wanted),
                join(names, ", "))
        .with_hint("choose one, as in: " + options.spelled("table", names[0]));
  }

  Database database_;
  Query query_;
  std::size_t line_ = 0;
};

class DatabaseWriter : public TableWriter {
 public:
  DatabaseWriter(const std::filesystem::path& path, const TableOptions& options)
      : database_(path, true),
        table_(sql_name(options.table.empty() ? options.subject : options.table)) {}

  void start(std::span<const std::string> headings) override {
    headings_.assign(headings.begin(), headings.end());
  }

  void add(std::span<const Cell> row) override {
    if (!insert_) create(row);
    int k = 0;
    for (const Cell& cell : row) {
      // SQLite stores a NaN as NULL.
      const int status =
          cell.kind == Cell::Kind::number
              ? sqlite3_bind_double(insert_.get(), ++k, cell.number)
              : sqlite3_bind_text64(insert_.get(), ++k, cell.text.empty() ? "" : cell.text.data(),
                                    cell.text.size(), nullptr, SQLITE_UTF8);
      database_.require(status == SQLITE_OK);
    }
    database_.require(!database_.step(insert_) && sqlite3_reset(insert_.get()) == SQLITE_OK);
  }

  void commit() override {
    if (!insert_) create({});
    database_.run("COMMIT");
  }

 private:
  void create(std::span<const Cell> row) {
    std::vector<std::string> columns;
    for (std::size_t k = 0; k < headings_.size(); ++k)
      columns.push_back(sql_name(headings_[k]) + (row.empty()                         ? ""
                                                  : row[k].kind == Cell::Kind::number ? " NUMERIC"
                                                                                      : " TEXT"));
    database_.run("BEGIN IMMEDIATE");
    database_.run("DROP TABLE IF EXISTS " + table_);
    database_.run(fmt::format("CREATE TABLE {} ({})", table_, join(columns, ", ")));
    insert_ =
        database_.prepare(fmt::format("INSERT INTO {} VALUES ({})", table_,
                                      join(std::vector<std::string>(columns.size(), "?"), ", ")));
  }

  Database database_;
  std::string table_;
  std::vector<std::string> headings_;
  Query insert_{nullptr, sqlite3_finalize};
};

}  // namespace

std::unique_ptr<RowSource> read_database(const std::filesystem::path& path,
                                         const TableOptions& options) {
  const InputFile exists(path);
  return std::make_unique<DatabaseReader>(path, options);
}

std::unique_ptr<TableWriter> write_database(const std::filesystem::path& path,
                                            const TableOptions& options) {
  if (!options.query.empty()) throw Fault({}, "a query cannot be written to");
  std::error_code ignored;  // opening reports what matters
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), ignored);
  return std::make_unique<DatabaseWriter>(path, options);
}

}  // namespace forecastle::tables
