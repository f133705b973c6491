// One identifier's data, on its way from and to a host program. Each function throws UsageError
// for an identifier of another kind, and a Fault for data that it cannot take.
#pragma once

#include "engine/evaluate/engine.hpp"
#include "forecastle/column.hpp"
#include "transfer/view_rows.hpp"

namespace forecastle::frontends {

void put_number(Engine& engine, const Symbol& symbol, double value);
void put_text(Engine& engine, const Symbol& symbol, std::string_view text);
void put_elements(Engine& engine, const Symbol& symbol, std::span<const std::string> labels);
void put_values(Engine& engine, const Symbol& symbol, std::span<const double> values);
void put_table(Engine& engine, const Symbol& symbol, std::vector<Column> columns);

[[nodiscard]] double get_number(Engine& engine, const Symbol& symbol);
[[nodiscard]] std::string get_text(Engine& engine, const Symbol& symbol);
[[nodiscard]] std::vector<std::string> get_elements(Engine& engine, const Symbol& symbol);
[[nodiscard]] std::vector<double> get_values(Engine& engine, const Symbol& symbol);
[[nodiscard]] std::vector<Column> get_table(Engine& engine, const Symbol& symbol,
                                            Defaults defaults);

}  // namespace forecastle::frontends
