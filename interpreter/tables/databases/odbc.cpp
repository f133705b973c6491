// Connects to a database through unixODBC. Text is passed as UTF-16, which does not depend on the
// locale.
#include <sql.h>
#include <sqlext.h>

#include <algorithm>
#include <condition_variable>
#include <thread>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "tables/databases/connection.hpp"
#include "tables/databases/connection_string.hpp"
#include "tables/parsing/written_date.hpp"

namespace forecastle::tables {
namespace {

static_assert(sizeof(SQLWCHAR) == sizeof(char16_t));
SQLWCHAR* wide(std::u16string& text) { return reinterpret_cast<SQLWCHAR*>(text.data()); }
// NOLINTNEXTLINE(performance-no-int-to-ptr): ODBC passes a number in a pointer's place
SQLPOINTER setting(std::uintptr_t value) { return reinterpret_cast<SQLPOINTER>(value); }

struct OdbcRelease {
  SQLSMALLINT kind;
  void operator()(SQLHANDLE handle) const {
    if (kind == SQL_HANDLE_DBC) {
      SQLEndTran(kind, handle, SQL_ROLLBACK);
      SQLDisconnect(handle);
    }
    SQLFreeHandle(kind, handle);
  }
};
using OdbcHandle = std::unique_ptr<void, OdbcRelease>;

OdbcHandle new_handle(SQLSMALLINT kind, SQLHANDLE parent) {
  SQLHANDLE handle = nullptr;
  if (!SQL_SUCCEEDED(SQLAllocHandle(kind, parent, &handle))) throw std::bad_alloc();
  return {handle, {kind}};
}

/// Refuses anything but a single SELECT. A driver would run a second statement, which could end the
/// read-only transaction.
void require_one_select(std::string_view sql) {
  for (sql = base::trim(sql); sql.starts_with("--") || sql.starts_with('(');)
    sql = base::trim(sql.substr(sql[0] == '(' ? 1 : std::min(sql.find('\n'), sql.size())));
  if (sql.find(';') < sql.size() - 1)
    throw base::Fault({}, "a query must be one statement, with no semicolon within it");
  if (!base::same_word(sql.substr(0, 6), "select") && !base::same_word(sql.substr(0, 4), "with"))
    throw base::Fault({}, "a query can only select rows");
}

class OdbcConnection : public Connection {
 public:
  OdbcConnection(const std::string& source, const TableOptions& options, bool writes)
      : source_(source),
        name_(source),
        verb_(writes ? "write" : "read"),
        is_cancelled_(options.is_cancelled) {
    constexpr std::uintptr_t timeout_seconds = 30;
    SQLSetEnvAttr(environment_.get(), SQL_ATTR_ODBC_VERSION, setting(SQL_OV_ODBC3), 0);
    link_ = new_handle(SQL_HANDLE_DBC, environment_.get());
    SQLSetConnectAttrW(link_.get(), SQL_ATTR_LOGIN_TIMEOUT, setting(timeout_seconds), 0);
    std::u16string text = base::utf16_of(source_.text());
    require(SQLDriverConnectW(link_.get(), nullptr, wide(text), SQL_NTS, nullptr, 0, nullptr,
                              SQL_DRIVER_NOPROMPT),
            link_);
    require(SQLSetConnectAttrW(link_.get(), SQL_ATTR_AUTOCOMMIT, setting(SQL_AUTOCOMMIT_OFF), 0),
            link_);
    quote_ = info(SQL_IDENTIFIER_QUOTE_CHAR) == "`" ? '`' : '"';
    is_postgresql_ = info(SQL_DBMS_NAME) == "PostgreSQL";
    query_ = new_handle(SQL_HANDLE_STMT, link_.get());
    if (is_cancelled_ != nullptr)
      watch_ = std::jthread([this](const std::stop_token& stop) { cancel_on_request(stop); });
    if (writes) return;
    // Except in PostgreSQL, read-only mode is only a hint. Anything that a query changes despite it
    // is rolled back.
    SQLSetConnectAttrW(link_.get(), SQL_ATTR_ACCESS_MODE, setting(SQL_MODE_READ_ONLY), 0);
    if (is_postgresql_) execute("SET TRANSACTION READ ONLY", {});
  }

  [[nodiscard]] std::vector<Table> tables() override {
    reset();
    std::u16string kinds = is_postgresql_ ? u"TABLE,VIEW,MATVIEW,FOREIGN TABLE" : u"TABLE,VIEW";
    std::u16string any = u"%";
    require(SQLTablesW(query_.get(), nullptr, 0, is_postgresql_ ? wide(any) : nullptr, SQL_NTS,
                       wide(any), SQL_NTS, wide(kinds), SQL_NTS),
            query_);
    std::vector<Table> found;
    while (step()) found.push_back({text_at(2), text_at(3)});
    return found;
  }

  std::vector<Field> select(const std::string& sql) override {
    require_one_select(sql);
    execute(sql, {});
    SQLSMALLINT count = 0;
    require(SQLNumResultCols(query_.get(), &count), query_);
    if (count == 0) throw base::Fault({}, "a query can only select rows");
    std::vector<Field> fields;
    types_.assign(static_cast<std::size_t>(count), 0);
    for (SQLSMALLINT& type : types_) {
      std::u16string name(longest_name, 0);
      require(SQLDescribeColW(query_.get(), static_cast<SQLUSMALLINT>(fields.size() + 1),
                              wide(name), longest_name, nullptr, &type, nullptr, nullptr, nullptr),
              query_);
      fields.push_back({up_to_zero(name), type == SQL_TYPE_DATE || type == SQL_TYPE_TIMESTAMP});
    }
    texts_.resize(fields.size());
    return fields;
  }

  bool fetch(Record& record) override {
    constexpr std::array fractions{SQL_REAL, SQL_FLOAT, SQL_DOUBLE, SQL_NUMERIC, SQL_DECIMAL};
    if (!step()) return false;
    for (std::size_t k = 0; k < types_.size(); ++k) {
      // A number is fetched as text, so that it has exactly the digits that the database shows.
      texts_[k] = text_at(k + 1);
      if (types_[k] == SQL_CHAR || types_[k] == SQL_WCHAR)
        texts_[k].erase(texts_[k].find_last_not_of(' ') + 1);
      const bool is_fraction =
          std::ranges::count(fractions, types_[k]) > 0 && texts_[k].find('.') != std::string::npos;
      const std::optional<double> number =
          is_fraction ? base::parse_number(texts_[k]) : std::nullopt;
      record.numbers.push_back(number.value_or(base::undefined));
      record.texts.push_back(number ? "" : std::string_view(texts_[k]));
    }
    return true;
  }

  void run(const std::string& sql, std::span<const Cell> values) override { execute(sql, values); }
  void begin() override {}  // autocommit is off, so the first statement starts the transaction
  void commit() override {
    if (is_cancelled()) throw base::Cancellation();
    require(SQLEndTran(SQL_HANDLE_DBC, link_.get(), SQL_COMMIT), link_);
  }

  [[nodiscard]] std::string quoted(std::string_view name) const override {
    return base::doubly_quoted(name, quote_);
  }

  [[nodiscard]] std::string type_for(const Cell& cell) const override {
    if (cell.kind == Cell::Kind::number) return "DOUBLE PRECISION";
    const std::optional<base::Date> date =
        cell.kind == Cell::Kind::date ? base::parse_iso_date(cell.text) : std::nullopt;
    return date && date->precision == base::TimeUnit::day ? "DATE"
           : is_postgresql_                               ? "TEXT"
                                                          : "VARCHAR(255)";
  }

 private:
  static constexpr SQLSMALLINT longest_name = 1024;

  static std::string up_to_zero(std::u16string_view text) {
    return base::utf8_of(text.substr(0, text.find(u'\0')));
  }
  [[nodiscard]] bool is_cancelled() const { return is_cancelled_ != nullptr && *is_cancelled_; }

  void cancel_on_request(const std::stop_token& stop) const {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any pause;
    while (!pause.wait_for(lock, stop, std::chrono::milliseconds(50),
                           [&] { return stop.stop_requested(); })) {
      if (is_cancelled()) SQLCancel(query_.get());
    }
  }

  void require(SQLRETURN status, const OdbcHandle& handle) const {
    if (SQL_SUCCEEDED(status) || status == SQL_NO_DATA) return;
    if (is_cancelled()) throw base::Cancellation();
    std::u16string state(6, 0);
    std::u16string text(longest_name, 0);
    SQLGetDiagRecW(handle.get_deleter().kind, handle.get(), 1, wide(state), nullptr, wide(text),
                   longest_name, nullptr);
    std::string message = source_.with_passwords_masked(up_to_zero(text));
    std::ranges::replace(message, '\n', ' ');
    const bool lacks_driver =
        state.starts_with(u"IM") || message.find("open lib") != std::string::npos;
    throw base::Fault({}, "cannot {} '{}': {}", verb_, name_, base::trim(message))
        .with_hint(lacks_driver
                       ? "'odbcinst -q -s' lists the data sources, and 'odbcinst -q -d' the drivers"
                       : "");
  }

  [[nodiscard]] std::string info(SQLUSMALLINT what) const {
    std::u16string text(longest_name, 0);
    require(SQLGetInfoW(link_.get(), what, text.data(), longest_name, nullptr), link_);
    return up_to_zero(text);
  }

  void reset() {
    if (is_cancelled()) throw base::Cancellation();
    SQLFreeStmt(query_.get(), SQL_CLOSE);
    SQLFreeStmt(query_.get(), SQL_RESET_PARAMS);
  }

  void execute(const std::string& sql, std::span<const Cell> values) {
    reset();
    // The driver reads these buffers when the statement runs, so they must live until then.
    std::vector<std::u16string> texts(values.size());
    std::vector<double> numbers(values.size());
    std::vector<SQLLEN> sizes(values.size());
    for (std::size_t k = 0; k < values.size(); ++k) {
      const auto place = static_cast<SQLUSMALLINT>(k + 1);
      if (values[k].text.find('\0') != std::string_view::npos)
        throw base::Fault({}, "cannot write '{}': a label holds a null character", name_);
      texts[k] = base::utf16_of(values[k].text);
      numbers[k] = base::plain(values[k].number);
      sizes[k] = std::isnan(numbers[k]) ? SQL_NULL_DATA : 2 * std::ssize(texts[k]);
      require(
          values[k].kind == Cell::Kind::number
              ? SQLBindParameter(query_.get(), place, SQL_PARAM_INPUT, SQL_C_DOUBLE, SQL_DOUBLE, 0,
                                 0, &numbers[k], 0, &sizes[k])
              : SQLBindParameter(query_.get(), place, SQL_PARAM_INPUT, SQL_C_WCHAR, SQL_WVARCHAR,
                                 texts[k].size() + 1, 0, texts[k].data(), sizes[k], &sizes[k]),
          query_);
    }
    std::u16string text = base::utf16_of(sql);
    require(SQLExecDirectW(query_.get(), wide(text), SQL_NTS), query_);
  }

  /// Moves to the next row, and returns whether there is one.
  bool step() {
    if (is_cancelled()) throw base::Cancellation();
    const SQLRETURN status = SQLFetch(query_.get());
    require(status, query_);
    return status != SQL_NO_DATA;
  }

  /// A cell of the current row, where columns count from 1. NULL gives an empty text.
  std::string text_at(std::size_t column) {
    std::u16string text;
    for (SQLRETURN status = SQL_SUCCESS_WITH_INFO; status == SQL_SUCCESS_WITH_INFO;) {
      SQLLEN left = 0;
      status = SQLGetData(query_.get(), static_cast<SQLUSMALLINT>(column), SQL_C_WCHAR,
                          piece_.data(), sizeof piece_, &left);
      require(status, query_);
      if (status == SQL_NO_DATA || left == SQL_NULL_DATA) break;
      text.append(piece_.data(), std::min(static_cast<std::size_t>(left) / 2, piece_.size() - 1));
      if (text.size() > limits::row_bytes)
        throw base::Fault({}, "cannot read '{}': a cell is longer than the limit of {} MB", name_,
                          limits::row_bytes >> 20U);
    }
    return base::utf8_of(text);
  }

  ConnectionString source_;
  std::string name_;
  std::string_view verb_;
  const std::atomic<bool>* is_cancelled_;
  OdbcHandle environment_ = new_handle(SQL_HANDLE_ENV, nullptr);
  OdbcHandle link_;
  OdbcHandle query_;
  char quote_ = '"';
  bool is_postgresql_ = false;
  std::vector<SQLSMALLINT> types_;  ///< the types of the query's columns
  std::vector<std::string> texts_;  ///< the cells of the current row
  std::array<char16_t, 1024> piece_{};
  std::jthread watch_;  ///< declared last, so that it stops before the handles are freed
};

}  // namespace

std::unique_ptr<Connection> connect_odbc(const std::string& source, const TableOptions& options,
                                         bool writes) {
  return std::make_unique<OdbcConnection>(source, options, writes);
}

}  // namespace forecastle::tables
