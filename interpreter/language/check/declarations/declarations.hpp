// The passes over a model's declarations. Each needs the one before it done for all of them, since
// a name may be used before it is declared.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "language/check/context/checker.hpp"

namespace forecastle::language::check {

/// predeclared.cpp: the language's own sets, and the libraries' sets and procedures.
void declare_predeclared(Checker& checker, std::span<const Library> libraries);
/// Fills AllVariables and its kin.
void list_identifiers(Checker& checker);

/// declarations.cpp: makes a symbol for each name.
Declarations collect_declarations(Checker& checker, const syntax::Node& tree);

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

/// Each kind of declaration, and its attributes with spaces between them.
[[nodiscard]] std::vector<std::pair<std::string_view, std::string_view>> declaration_words();

}  // namespace forecastle::language::check
