// Syntax tree to resolved program. Nothing runs until all of it has been checked.
#pragma once

#include <span>
#include <vector>

#include <utility>
#include "language/program/program.hpp"
#include "language/syntax/tree.hpp"

namespace forecastle::language {

/// A place that names a symbol.
struct Use {
  Span span;
  const Symbol* symbol = nullptr;
};

struct Findings {
  std::vector<Fault> errors;
  std::vector<Fault> warnings;
  std::vector<Use> uses;  ///< for an editor: declarations too, by address, each once
  /// Uses of parts of AIMMS that the language lacks. Each stops only a run that reaches it.
  std::vector<Fault> refusals;
};

enum class Purpose : bool { run, edit };

/// Fills `program`, whose table of functions must be set. It may run only if there are no errors.
[[nodiscard]] Findings check_model(const syntax::Node& tree, std::span<const Library> libraries,
                                   Program& program, Purpose purpose = Purpose::run);

/// Each kind of declaration, and its attributes with spaces between them.
[[nodiscard]] std::vector<std::pair<std::string_view, std::string_view>> declaration_words();
/// Sum, Count and their kin.
[[nodiscard]] std::vector<std::string_view> aggregate_words();

/// The statements of a data file, which may only give constants to the program's identifiers.
/// Adds hidden symbols to the program. Throws the first Fault.
[[nodiscard]] Block check_data_file(const syntax::Node& tree, Program& program);

}  // namespace forecastle::language
