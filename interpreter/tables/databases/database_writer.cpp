// Writes a table to a database. An existing table is updated by key from a temporary table of the
// new rows. Its other columns thus keep their values, and rows that other tables refer to are never
// deleted and inserted again.
#include <algorithm>
#include <deque>

#include "base/schedule.hpp"
#include "base/text.hpp"
#include "tables/databases/connection.hpp"
#include "tables/databases/database.hpp"
#include "tables/parsing/written_date.hpp"

namespace forecastle::tables {
namespace {

/// Formats a period like `example`, a date that its column already holds, so that the same period
/// gives the same key. A month becomes its first or last day, and a day may get the time 00:00.
std::string date_like(std::string_view period, const std::string& example) {
  std::optional<base::Date> date = base::parse_iso_date(period);
  const std::optional<base::Date> form = base::parse_iso_date(example);
  if (!date || !form || form->precision < base::TimeUnit::day || form->precision <= date->precision)
    return std::string(period);
  if (date->precision <= base::TimeUnit::month &&
      base::time_field(form->time + base::day_length, 'd') == 1)
    date->time = base::Period{date->precision}.after(date->time, 1) - base::day_length;
  std::string text = iso_text({date->time, form->precision});
  if (example.find('T') != std::string::npos) std::ranges::replace(text, ' ', 'T');
  return text;
}

class DatabaseWriter : public TableWriter {
 public:
  DatabaseWriter(const std::filesystem::path& path, const TableOptions& options)
      : database_(connect(path, options, true)),
        source_(path.string()),
        name_(options.table.empty() ? options.subject : options.table),
        merges_(options.merges) {}

  void start(std::span<const std::string> headings, std::size_t key_count) override {
    for (const std::string& heading : headings) fields_.push_back({heading});
    key_count_ = key_count;
    examples_.resize(fields_.size());
  }

  void add(std::span<const Cell> row) override {
    constexpr std::size_t values_at_once = 900;  // every database accepts this many parameters
    if (table_.empty()) prepare(row);
    for (std::size_t k = 0; k < row.size(); ++k) {
      Cell& cell = pending_.emplace_back(row[k]);
      if (cell.kind == Cell::Kind::number) continue;
      cell.text =
          texts_.emplace_back(cell.kind == Cell::Kind::date ? date_like(cell.text, examples_[k])
                                                            : std::string(cell.text));
    }
    if (pending_.size() + row.size() > values_at_once) flush();
  }

  void commit() override {
    if (table_.empty()) prepare({});
    flush();
    if (is_staged_) merge_staged_rows();
    database_->commit();
  }

 private:
  static constexpr const char* staged = "forecastle_staged_rows";

  void run(const std::string& sql) { database_->run(sql, {}); }

  /// Joins a copy of `pattern` for each field. In it, {0} is the field's quoted name and {1} is the
  /// table's.
  [[nodiscard]] std::string column_list(std::span<const Connection::Field> fields,
                                        const std::string& pattern = "{0}",
                                        std::string_view separator = ", ") const {
    std::vector<std::string> parts;
    for (const Connection::Field& field : fields)
      parts.push_back(fmt::format(fmt::runtime(pattern), database_->quoted(field.name), table_));
    return base::join(parts, separator);
  }
  [[nodiscard]] std::span<const Connection::Field> keys() const {
    return std::span(fields_).first(key_count_);
  }

  [[nodiscard]] std::string declaration(std::size_t k, std::span<const Cell> row) const {
    return database_->quoted(fields_[k].name) + " " +
           database_->type_for(!row.empty()     ? row[k]
                               : k < key_count_ ? Cell()
                                                : Cell::of(0));
  }

  void create(std::span<const Cell> row) {
    std::vector<std::string> columns;
    for (std::size_t k = 0; k < fields_.size(); ++k) columns.push_back(declaration(k, row));
    run(fmt::format("CREATE TABLE {} ({})", table_, base::join(columns, ", ")));
  }

  [[nodiscard]] bool has_repeated_keys() {
    database_->select(fmt::format("SELECT COUNT(*) FROM {} {} HAVING COUNT(*) > 1", table_,
                                  key_count_ > 0 ? "GROUP BY " + column_list(keys()) : ""));
    Record record;
    return database_->fetch(record);
  }

  [[nodiscard]] std::string example_of(const Connection::Field& field) {
    database_->select(fmt::format("SELECT MIN({}) FROM {}", database_->quoted(field.name), table_));
    Record record;
    const std::string first = database_->fetch(record) ? record.label(0) : "";
    return field.holds_dates && !base::parse_iso_date(first) ? "2000-01-01" : first;
  }

  /// Starts the transaction, and creates or adapts the table. The first row gives the columns'
  /// types.
  void prepare(std::span<const Cell> row) {
    database_->begin();
    const std::vector<Connection::Table> tables = database_->tables();
    const std::optional<Connection::Table> old = find_table(tables, name_);
    if (old) return prepare_existing(*old, row);
    const std::string schema = name_.substr(0, name_.find('.'));
    const bool has_schema = schema != name_ && std::ranges::any_of(tables, [](const auto& table) {
                              return !table.schema.empty();
                            });
    table_ =
        database_->sql_of(has_schema ? Connection::Table{schema, name_.substr(schema.size() + 1)}
                                     : Connection::Table{"", name_});
    create(row);
  }

  void prepare_existing(const Connection::Table& old, std::span<const Cell> row) {
    table_ = database_->sql_of(old);
    std::vector<Connection::Field> others =
        database_->select("SELECT * FROM " + table_ + " WHERE 1 = 0");
    std::vector<std::size_t> lacking;
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      const auto known = std::ranges::find_if(
          others, [&](const auto& field) { return base::same_word(field.name, fields_[k].name); });
      if (known == others.end()) {
        lacking.push_back(k);
        continue;
      }
      fields_[k] = *known;
      others.erase(known);
    }
    const bool lacks_key = !lacking.empty() && lacking[0] < key_count_;
    const bool has_other_keys = lacks_key || has_repeated_keys();
    if (!merges_ && (has_other_keys || others.empty()) && database_->is_as_created(old)) {
      run("DROP TABLE " + table_);
      return create(row);
    }
    if (lacks_key) {
      throw base::Fault({}, "cannot write '{}': its table {} has no column {}, which is a key",
                        source_, base::cite(name_), base::cite(fields_[lacking[0]].name))
          .with_hint(others.empty() ? "" : "it also has " + column_list(others));
    }
    if (has_other_keys && (merges_ || !others.empty())) {
      throw base::Fault({}, "cannot write '{}': its table {} has several rows with the same keys",
                        source_, base::cite(name_))
          .with_hint("write each column that tells them apart");
    }
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (row[k].kind == Cell::Kind::date && std::ranges::count(lacking, k) == 0)
        examples_[k] = example_of(fields_[k]);
    }
    for (const std::size_t k : lacking)
      run(fmt::format("ALTER TABLE {} ADD {}", table_, declaration(k, row)));
    if (has_other_keys) return run("DELETE FROM " + table_);
    // The temporary table copies the target's column types, so that keys compare as they will once
    // they are stored.
    run(fmt::format("CREATE TEMPORARY TABLE {} AS SELECT {} FROM {} WHERE 1 = 0", staged,
                    column_list(fields_), table_));
    is_staged_ = true;
  }

  void flush() {
    if (pending_.empty()) return;
    const std::vector<std::string> rows(
        pending_.size() / fields_.size(),
        "(" + base::join(std::vector<std::string>(fields_.size(), "?"), ", ") + ")");
    database_->run(fmt::format("INSERT INTO {} ({}) VALUES {}", is_staged_ ? staged : table_,
                               column_list(fields_), base::join(rows, ", ")),
                   pending_);
    pending_.clear();
    texts_.clear();
  }

  void merge_staged_rows() {
    const std::string same_keys =
        key_count_ > 0 ? column_list(keys(), "{1}.{0} = staged.{0}", " AND ") : "1 = 1";
    const std::string match = fmt::format("FROM {} staged WHERE {}", staged, same_keys);
    if (key_count_ > 0)
      run(fmt::format("CREATE INDEX {0}_keys ON {0} ({1})", staged, column_list(keys())));
    if (!merges_) run(fmt::format("DELETE FROM {} WHERE NOT EXISTS (SELECT 1 {})", table_, match));
    std::vector<std::string> changes;
    for (const Connection::Field& field : std::span(fields_).subspan(key_count_))
      changes.push_back(
          fmt::format("{0} = (SELECT staged.{0} {1})", database_->quoted(field.name), match));
    if (!changes.empty())
      run(fmt::format("UPDATE {} SET {} WHERE EXISTS (SELECT 1 {})", table_,
                      base::join(changes, ", "), match));
    // SQLite builds a temporary index for a join but not for NOT EXISTS, and the table may have no
    // index of its own.
    const std::string is_new = key_count_ > 0
                                   ? fmt::format("LEFT JOIN {} ON {} WHERE {} IS NULL", table_,
                                                 same_keys, column_list(keys().first(1), "{1}.{0}"))
                                   : fmt::format("WHERE NOT EXISTS (SELECT 1 FROM {})", table_);
    run(fmt::format("INSERT INTO {} ({}) SELECT {} FROM {} staged {}", table_, column_list(fields_),
                    column_list(fields_, "staged.{0}"), staged, is_new));
  }

  std::unique_ptr<Connection> database_;
  std::string source_;
  std::string name_;
  bool merges_;
  std::string table_;  ///< the table's quoted name; empty until the transaction starts
  std::vector<Connection::Field> fields_;
  /// A date that the existing table holds, for each column of periods.
  std::vector<std::string> examples_;
  std::size_t key_count_ = 0;
  bool is_staged_ = false;
  std::vector<Cell> pending_;
  std::deque<std::string> texts_;  ///< the texts that `pending_` points at
};

}  // namespace

std::unique_ptr<TableWriter> write_database(const std::filesystem::path& path,
                                            const TableOptions& options) {
  if (!options.query.empty()) throw base::Fault({}, "a query cannot be written to");
  return std::make_unique<DatabaseWriter>(path, options);
}

}  // namespace forecastle::tables
