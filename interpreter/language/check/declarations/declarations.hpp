// The passes over a model's declarations. A name may be used before it is declared, so each pass
// must finish for all declarations before the next one starts.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "language/check/context/checker.hpp"

namespace forecastle::language::check {

/// predeclared.cpp: declares the language's own sets, and the libraries' sets and procedures.
void declare_predeclared(Checker& checker, std::span<const Library> libraries);
/// Fills AllIdentifiers and its subsets, such as AllVariables.
void list_identifiers(Checker& checker);

/// declarations.cpp: makes a symbol for each name.
Declarations collect_declarations(Checker& checker, const syntax::Node& tree);

/// shapes.cpp: these check each set's parent, and then each symbol's dimensions, type and
/// arguments.
void check_parent(Checker& checker, const Declaration& declaration);
void check_shape(Checker& checker, const Declaration& declaration);

/// attributes.cpp: checks the attributes that are expressions.
void check_attributes(Checker& checker, Declaration& declaration);
/// The statement that gives a symbol its InitialData, if it has any.
std::optional<Statement> check_initial_data(Checker& checker, const Declaration& declaration);

/// solve_attributes.cpp: checks the attributes of variables, constraints, assertions and programs
/// that are evaluated again at each use. The declaration's own indices must be bound.
void check_solve_attributes(Checker& checker, const Declaration& declaration);

/// native_call.cpp: builds the single statement of an ExternalProcedure or ExternalFunction.
Statement check_native_call(Checker& checker, const Declaration& declaration);

/// definitions.cpp: these check a Definition, and then report the definitions that form a cycle.
void check_definition(Checker& checker, Declaration& declaration);
void report_cycles(Checker& checker, const Declarations& declarations);

/// Each kind of declaration, with its attributes separated by spaces. An editor offers these.
[[nodiscard]] std::vector<std::pair<std::string_view, std::string_view>> declaration_words();

}  // namespace forecastle::language::check
