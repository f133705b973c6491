// Looks up the identifiers that the command line or a host names. Each function throws UsageError,
// whose message starts with `flag` unless that is empty.
#pragma once

#include "engine/evaluate/engine.hpp"

namespace forecastle::statements {

/// Finds a set, or a global identifier or suffix that has a table.
[[nodiscard]] const language::Symbol& data_named(const language::Program& program,
                                                 std::string_view name, std::string_view flag);
/// Like data_named(), but the identifier must have no Definition.
[[nodiscard]] const language::Symbol& input_named(const language::Program& program,
                                                  std::string_view name, std::string_view flag);
/// Finds a procedure of the model that needs no arguments.
[[nodiscard]] const language::Symbol& procedure_named(const language::Program& program,
                                                      std::string_view name, std::string_view flag);

/// Carries out --set NAME=VALUE, and pins the scalar.
void apply_setting(engine::Engine& engine, std::string_view setting);

}  // namespace forecastle::statements
