#include <algorithm>

#include "base/text.hpp"
#include "tables/databases/connection.hpp"
#include "tables/databases/database.hpp"

namespace forecastle::tables {
namespace {

class DatabaseReader : public RowSource {
 public:
  DatabaseReader(const std::filesystem::path& path, const TableOptions& options)
      : database_(connect(path, options, false)),
        fields_(database_->select(!options.query.empty()
                                      ? options.query
                                      : "SELECT * FROM " + database_->sql_of(table_for(options)))) {
    traits = {.name = path.string(), .is_plain = true};
  }

  bool next(Record& record) override {
    record.texts.clear();
    record.numbers.clear();
    record.line = ++line_;
    if (line_ > 1) return database_->fetch(record);
    for (const Connection::Field& field : fields_) record.texts.emplace_back(field.name);
    return true;
  }

 private:
  [[nodiscard]] Connection::Table table_for(const TableOptions& options) const {
    constexpr std::size_t most_named = 30;
    const std::string& wanted = options.table.empty() ? options.subject : options.table;
    const std::vector<Connection::Table> tables = database_->tables();
    if (const std::optional<Connection::Table> table = find_table(tables, wanted)) return *table;
    if (options.table.empty() && tables.size() == 1) return tables[0];
    if (tables.empty()) throw base::Fault({}, "this database has no tables");
    std::vector<std::string> names;
    for (const Connection::Table& table :
         std::span(tables).first(std::min(tables.size(), most_named)))
      names.push_back(table.name);
    if (tables.size() > most_named) names.emplace_back("...");
    throw base::Fault({}, "this database has {}: it has {}",
                      options.table.empty() ? "several tables" : "no table " + base::cite(wanted),
                      base::join(names, ", "))
        .with_hint("choose one, as in: " + options.spelled("table", names[0]));
  }

  std::unique_ptr<Connection> database_;
  std::vector<Connection::Field> fields_;
  std::size_t line_ = 0;
};

}  // namespace

std::unique_ptr<RowSource> read_database(const std::filesystem::path& path,
                                         const TableOptions& options) {
  return std::make_unique<DatabaseReader>(path, options);
}

}  // namespace forecastle::tables
