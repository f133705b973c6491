// Moves one identifier's data from and to a host program. Each function throws UsageError for an
// identifier of the wrong kind, and a Fault for invalid data.
#pragma once

#include "engine/evaluate/engine.hpp"
#include "forecastle/column.hpp"
#include "transfer/view_rows.hpp"

namespace forecastle::frontends {

void put_number(engine::Engine& engine, const language::Symbol& symbol, double value);
void put_text(engine::Engine& engine, const language::Symbol& symbol, std::string_view text);
void put_elements(engine::Engine& engine, const language::Symbol& symbol,
                  std::span<const std::string> labels);
void put_values(engine::Engine& engine, const language::Symbol& symbol,
                std::span<const double> values);
void put_table(engine::Engine& engine, const language::Symbol& symbol, std::vector<Column> columns);

[[nodiscard]] double get_number(engine::Engine& engine, const language::Symbol& symbol);
[[nodiscard]] std::string get_text(engine::Engine& engine, const language::Symbol& symbol);
[[nodiscard]] std::vector<std::string> get_elements(engine::Engine& engine,
                                                    const language::Symbol& symbol);
[[nodiscard]] std::vector<double> get_values(engine::Engine& engine,
                                             const language::Symbol& symbol);
[[nodiscard]] std::vector<Column> get_table(engine::Engine& engine, const language::Symbol& symbol,
                                            transfer::Defaults defaults);

}  // namespace forecastle::frontends
