#include "tables/databases/connection.hpp"

#include "base/text.hpp"
#include "tables/databases/database.hpp"

namespace forecastle::tables {

bool is_odbc_source(std::string_view name) { return base::same_word(name.substr(0, 5), "odbc:"); }

std::unique_ptr<Connection> connect(const std::filesystem::path& path, const TableOptions& options,
                                    bool writes) {
  return is_odbc_source(path.native()) ? connect_odbc(path, options, writes)
                                       : connect_sqlite(path, options, writes);
}

std::optional<Connection::Table> find_table(std::span<const Connection::Table> tables,
                                            std::string_view name) {
  for (const bool is_exact : {true, false}) {
    const auto is_named = [&](std::string_view text) {
      return is_exact ? text == name : base::same_word(text, name);
    };
    std::vector<Connection::Table> found;
    for (const Connection::Table& table : tables) {
      if (is_named(table.name) || is_named(table.schema + "." + table.name)) found.push_back(table);
    }
    // If several schemas have the table, the schema is left out, so that the database's search path
    // decides.
    if (found.size() > 1) found[0].schema.clear();
    if (!found.empty()) return found[0];
  }
  return std::nullopt;
}

}  // namespace forecastle::tables
