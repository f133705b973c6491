// A checked model: its symbols, and the statements that start it.
#pragma once

#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/text.hpp"
#include "language/program/function.hpp"
#include "language/program/symbol.hpp"
#include "language/program/unit.hpp"

namespace forecastle::language {

struct Program {
  Program() = default;
  Program(const Program&) = delete;  // symbols point at each other
  Program& operator=(const Program&) = delete;

  /// The global identifier of that name, or null.
  [[nodiscard]] const Symbol* find(std::string_view name) const {
    const auto found = globals.find(base::fold_case(name));
    return found == globals.end() ? nullptr : found->second;
  }

  std::deque<Symbol> symbols;                        ///< indexed by Symbol::id
  std::unordered_map<std::string, Symbol*> globals;  ///< keyed by the name in lower case
  std::span<const Function> functions;
  UnitLinks unit_links;
  std::deque<Unit> units;  ///< owns the units that symbols and constants point to

  Block initial_sets;  ///< the InitialData of scalars, and then of sets
  Block initial_data;  ///< the InitialData of all other identifiers
  Block script;        ///< the statements outside any procedure
  bool has_model_block = false;
  std::vector<std::string> library_prefixes;  ///< the prefix of each LibraryModule, with its ::

  const Symbol* integers = nullptr;
};

}  // namespace forecastle::language
