// The passes over a model's declarations. Each needs the one before it done for all of them, since
// a name may be used before it is declared.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "language/check/checker.hpp"

namespace forecastle::language::check {

struct Declaration {
  Symbol* symbol = nullptr;
  const Node* node = nullptr;
  std::string prefix;  ///< of the module that it stands in
                       /// What its Definition reads.
  std::vector<const Symbol*> definition_inputs;

  [[nodiscard]] bool is(std::string_view kind) const { return (*node)[0].is(kind); }
  /// The value of an attribute, or null where it is absent or blank.
  [[nodiscard]] const Node* find(std::string_view attribute) const;
  /// The same without the brackets, and the one pair of braces, that may stand around it.
  [[nodiscard]] const Node* find_bare(std::string_view attribute) const;
  /// The words of an attribute that the grammar leaves as text.
  [[nodiscard]] std::string text_of(std::string_view attribute) const;
  /// Whether Property lists the word.
  [[nodiscard]] bool has_property(std::string_view word) const;
};

using Declarations = std::deque<Declaration>;

/// predeclared.cpp: the language's own sets, and the libraries' sets and procedures.
void declare_predeclared(Checker& checker, std::span<const Library> libraries);
/// Fills AllVariables and its kin.
void list_identifiers(Checker& checker);

/// declarations.cpp: makes a symbol for each name.
Declarations collect_declarations(Checker& checker, const Node& tree);

/// shapes.cpp: each set's parent, and then each symbol's dimensions, type and arguments.
void check_parent(Checker& checker, const Declaration& declaration);
void check_shape(Checker& checker, const Declaration& declaration);

/// attributes.cpp: the attributes that are expressions.
void check_attributes(Checker& checker, Declaration& declaration);
/// The statement that gives a symbol its InitialData, if it has any.
std::optional<Statement> check_initial_data(Checker& checker, const Declaration& declaration);

/// solve_attributes.cpp: those of variables, constraints, assertions and programs that are read
/// afresh at each use. The declaration's own indices are bound.
void check_solve_attributes(Checker& checker, const Declaration& declaration);

/// native_call.cpp: the one statement of an ExternalProcedure or ExternalFunction.
Statement check_native_call(Checker& checker, const Declaration& declaration);

/// definitions.cpp
void check_definition(Checker& checker, Declaration& declaration);
void report_cycles(Checker& checker, const Declarations& declarations);

/// uses.cpp: every place that names a symbol, also where checking stopped short.
void find_uses(Checker& checker, const Declarations& declarations, const Node& tree);

/// statements.cpp: the Action of an assertion, as a loop over the tuples at which it fails.
void check_action(Checker& checker, const Declaration& declaration);

}  // namespace forecastle::language::check
