// Runs the checker's passes in order.
#include "language/check/check.hpp"

#include <algorithm>

#include "language/check/declarations/declarations.hpp"
#include "language/check/statements/statements.hpp"
#include "language/check/uses.hpp"

namespace forecastle::language {

using syntax::Kind;
namespace check {
namespace {

/// Runs a pass over each declaration that is still usable. A fault in an essential pass, one that
/// determines a symbol's sets, makes the symbol unusable. After any other fault, the statements
/// that use the symbol can still be checked.
template <class Pass>
void run_pass(Checker& checker, Declarations& declarations, bool is_essential, const Pass& pass) {
  for (Declaration& declaration : declarations) {
    Symbol& symbol = *declaration.symbol;
    if (checker.broken.contains(&symbol) || symbol.refusal) continue;
    checker.procedure = symbol.owner;
    checker.prefix = declaration.prefix;
    try {
      if (!checker.attempt([&] { pass(checker, declaration); }) && is_essential)
        checker.broken.insert(&symbol);
    } catch (const Unsupported& refused) {
      symbol.refusal = refused.fault;
      declaration.definition_inputs.clear();
      checker.record(refused);
      if (refused.cause == Unsupported::Cause::screen) checker.screen_only.insert(&symbol);
    }
    checker.procedure = checker.reader = nullptr;
    checker.reads = nullptr;
    checker.prefix.clear();
  }
}

/// The order in which InitialData runs. Scalars come first, since they may give a set its size.
/// Sets come next, before what is indexed over them.
int initial_data_stage(const Symbol& symbol) {
  if (symbol.is(SymbolKind::set)) return 1;
  return symbol.rank() == 0 && symbol.type.kind != ValueKind::element ? 0 : 2;
}

void add_initial_data(Checker& checker, Declarations& declarations) {
  for (const int stage : {0, 1, 2}) {
    run_pass(checker, declarations, false,
             [stage](Checker& context, const Declaration& declaration) {
               const Symbol& symbol = *declaration.symbol;
               if (initial_data_stage(symbol) != stage) return;
               Block& block = symbol.owner != nullptr && !symbol.retains_value
                                  ? context.edit(*symbol.owner).edit<ProcedureTraits>().body
                              : stage < 2 ? context.program.initial_sets
                                          : context.program.initial_data;
               if (std::optional<Statement> statement = check_initial_data(context, declaration))
                 block.push_back(std::move(*statement));
             });
  }
}

void check_body(Checker& checker, Declaration& declaration) {
  const syntax::Node* body = declaration.find("Body");
  const bool is_native = declaration.is("ExternalProcedure") || declaration.is("ExternalFunction");
  if (body == nullptr && !is_native) return;
  checker.procedure = declaration.symbol;
  // A definition that calls a function is out of date when something that the function reads is.
  if (declaration.symbol->is(SymbolKind::function)) {
    checker.reader = declaration.symbol;
    checker.reads = &declaration.definition_inputs;
  }
  std::ranges::move(
      is_native ? Block{check_native_call(checker, declaration)} : check_block(checker, *body),
      std::back_inserter(declaration.symbol->edit<ProcedureTraits>().body));
}

bool is_constant(const syntax::Node& node) {
  if (node.is(Kind::name)) return base::parse_number(node.text).has_value();
  if (node.is(Kind::prefix) || node.is(Kind::braces) || node.is_chain(".."))
    return std::ranges::all_of(node.children, is_constant);
  return node.is(Kind::data) || node.is(Kind::number) || node.is(Kind::string) ||
         node.is(Kind::element) || node.is(Kind::token);
}

}  // namespace
}  // namespace check

Findings check_model(const syntax::Node& tree, std::span<const Library> libraries, Program& program,
                     Purpose purpose) {
  check::Checker checker(program);
  checker.is_part_of_model = tree.size() == 1 && tree[0].is(syntax::Kind::declaration) &&
                             base::is_one_of(tree[0][0].text, "Module LibraryModule");
  check::declare_predeclared(checker, libraries);
  check::Declarations declarations = check::collect_declarations(checker, tree);

  checker.in_declaration = true;
  check::run_pass(checker, declarations, true, check::check_parent);
  check::run_pass(checker, declarations, true, check::check_shape);
  check::run_pass(checker, declarations, false, check::check_attributes);
  check::run_pass(checker, declarations, false, check::check_definition);
  checker.in_declaration = false;
  check::list_identifiers(checker);

  check::add_initial_data(checker, declarations);
  check::run_pass(checker, declarations, false, check::check_body);
  check::run_pass(checker, declarations, false, check::check_action);
  program.script = check::check_block(checker, tree);
  check::report_cycles(checker, declarations);
  if (purpose == Purpose::edit) check::find_uses(checker, declarations, tree);
  return std::move(checker.findings);
}

Block check_data_file(const syntax::Node& tree, Program& program) {
  check::Checker checker(program);
  checker.binds_whole_horizons = true;
  Block statements;
  for (const syntax::Node& node : tree.children) {
    const bool is_assignment = node.is(syntax::Kind::assignment) && node[1].is(":=");
    if (!node.is(syntax::Kind::composite) && !(is_assignment && check::is_constant(node[2]))) {
      throw base::Fault(node.text,
                        "a data file holds only constant assignments and composite tables");
    }
    try {
      statements.push_back(check::check_command(checker, node));
    } catch (const check::Unsupported& refused) {
      throw refused.fault;
    }
  }
  return statements;
}

}  // namespace forecastle::language
