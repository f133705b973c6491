// Checking of statements.
#pragma once

#include <span>

#include "language/check/expressions/expressions.hpp"

namespace forecastle::language::check {

// control_flow.cpp
/// Checks each statement on its own, so that one fault does not hide the next.
Block check_block(Checker& checker, const syntax::Node& block);

/// The Action of an assertion, as a loop over the tuples at which it fails.
void check_action(Checker& checker, const Declaration& declaration);

// simple_statements.cpp: the statements that contain no others.
Statement check_command(Checker& checker, const syntax::Node& node);
std::vector<Option> check_options(Checker& checker, const syntax::Node& list);

// transfers.cpp
statement::Display check_display(Checker& checker, const syntax::Node& node);
statement::Transfer check_transfer(Checker& checker, const syntax::Node& node);

// time_tables.cpp

/// Checks CreateTimeTable, Aggregate or DisAggregate. Returns nothing for any other call.
std::optional<Statement> check_time_statement(Checker& checker, const ReferenceSyntax& call);

}  // namespace forecastle::language::check
