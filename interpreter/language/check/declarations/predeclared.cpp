// The identifiers that every model has: the language's own sets, and what the libraries bring.
#include <algorithm>

#include <array>
#include "language/check/declarations/declarations.hpp"

namespace forecastle::language::check {
namespace {

/// A predeclared subset of AllIdentifiers: its name without the "All", and a test for its members.
struct IdentifierSet {
  std::string_view name;
  bool (*lists)(const Symbol& symbol, bool is_defined);
  bool is_redeclarable = true;
};

template <SymbolKind... Kinds>
bool is_of_kind(const Symbol& symbol, bool /*is_defined*/) {
  return (symbol.is(Kinds) || ...);
}

constexpr auto is_any_set = is_of_kind<SymbolKind::set, SymbolKind::relation>;

constexpr std::array identifier_sets{
    IdentifierSet{"Variables", is_of_kind<SymbolKind::variable>, false},
    IdentifierSet{"Constraints",
                  [](const Symbol& symbol, bool) {
                    return symbol.is(SymbolKind::constraint) ||
                           (symbol.is(SymbolKind::variable) &&
                            (symbol.constraint().row || symbol.refusal));
                  },
                  false},
    IdentifierSet{"VariablesConstraints", is_of_kind<SymbolKind::variable, SymbolKind::constraint>,
                  false},
    IdentifierSet{"Parameters", is_of_kind<SymbolKind::parameter>, false},
    IdentifierSet{"Sets", is_any_set, false},
    IdentifierSet{"Procedures", is_of_kind<SymbolKind::procedure>},
    IdentifierSet{"Functions", is_of_kind<SymbolKind::function>},
    IdentifierSet{"Indices", is_of_kind<SymbolKind::index>},
    IdentifierSet{"Assertions", is_of_kind<SymbolKind::assertion>},
    IdentifierSet{"Macros", is_of_kind<SymbolKind::macro>},
    IdentifierSet{"MathematicalPrograms", is_of_kind<SymbolKind::program>},
    IdentifierSet{"DefinedParameters",
                  [](const Symbol& symbol, bool is_defined) {
                    return is_defined && symbol.is(SymbolKind::parameter);
                  }},
    IdentifierSet{"DefinedSets",
                  [](const Symbol& symbol, bool is_defined) {
                    return is_defined && is_any_set(symbol, true);
                  }},
    IdentifierSet{"IntegerVariables",
                  [](const Symbol& symbol, bool) {
                    return symbol.is(SymbolKind::variable) && symbol.table().range.integer;
                  }},
    IdentifierSet{"UpdatableIdentifiers",
                  [](const Symbol& symbol, bool is_defined) {
                    return !is_defined && (symbol.has_table() || symbol.is(SymbolKind::set));
                  }},
};

/// Sets of fixed words, and their indices.
constexpr std::array<std::array<std::string_view, 3>, 8> word_sets{{
    {"AllViolationTypes", "IndexViolationTypes", "Lower Upper Definition"},
    {"AllMonths", "IndexMonths",
     "January February March April May June July August September October November December"},
    {"AllAbbrMonths", "IndexAbbrMonths", "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"},
    {"AllWeekdays", "IndexWeekdays", "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"},
    {"AllAbbrWeekdays", "IndexAbbrWeekdays", "Mon Tue Wed Thu Fri Sat Sun"},
    {"YesNo", "IndexYesNo", "Yes No"},
    {"OnOff", "IndexOnOff", "On Off"},
    {"MaximizingMinimizing", "IndexMaximizingMinimizing", "maximize minimize"},
}};

Symbol& declare_set(Checker& checker, std::string_view name, const Symbol* parent = nullptr) {
  Symbol& set = checker.declare(SymbolKind::set, name, {});
  set.is_hidden = true;
  set.type = {ValueKind::element, &set};
  set.edit<SetTraits>().parent = parent;
  set.edit<SetTraits>().is_fixed = true;
  return set;
}

void declare_index(Checker& checker, std::string_view name, const Symbol& set) {
  Symbol& index = checker.declare(SymbolKind::index, name, {});
  index.is_hidden = index.is_redeclarable = true;
  index.type = set.type;
}

void declare_library_set(Checker& checker, const std::string& prefix, const fc_set& description) {
  const std::span labels(description.labels, description.label_count);
  const bool is_integer = std::ranges::all_of(
      labels, [](std::string_view label) { return std::ranges::all_of(label, base::is_digit); });
  Symbol& set = declare_set(checker, prefix + description.name,
                            is_integer ? checker.program.integers : nullptr);
  set.edit<SetTraits>().labels.assign(labels.begin(), labels.end());
  set.text = description.help;
  if (description.numbered != nullptr) set.edit<SetTraits>().numbered = &description;
  for (const std::string_view name : base::split(description.index, ',')) {
    Symbol& index = checker.declare(SymbolKind::index, prefix + std::string(name), {});
    index.is_hidden = true;
    index.type = set.type;
    set.edit<SetTraits>().indices.push_back(&index);
  }
}

void declare_library_procedure(Checker& checker, const std::string& prefix,
                               const LibraryProcedure& description) {
  Symbol& procedure = checker.declare(SymbolKind::procedure, prefix + description.name, {});
  procedure.is_hidden = true;
  procedure.edit<ProcedureTraits>().external = &description;
  for (const LibraryFormal& source : description.formals) {
    Formal formal{
        .name = source.name, .direction = source.direction, .optional = !source.is_required()};
    for (const std::string_view dimension : source.axes()) {
      const Symbol* index = checker.program.find(prefix + std::string(dimension));
      formal.dimensions.emplace_back(dimension);
      formal.fixed_sets.push_back(index != nullptr ? index->type.set : nullptr);
    }
    procedure.edit<ProcedureTraits>().formals.push_back(std::move(formal));
  }
}

}  // namespace

void declare_predeclared(Checker& checker, std::span<const Library> libraries) {
  Symbol& integers = declare_set(checker, "Integers");
  integers.edit<SetTraits>().universe = Universe::integers;
  checker.program.integers = &integers;

  const Symbol& identifiers = declare_set(checker, "AllIdentifiers");
  declare_index(checker, "IndexIdentifiers", identifiers);
  for (const IdentifierSet& kind : identifier_sets) {
    Symbol& set = declare_set(checker, fmt::format("All{}", kind.name), &identifiers);
    set.is_redeclarable = kind.is_redeclarable;
    declare_index(checker, fmt::format("Index{}", kind.name), set);
  }
  for (const auto& [name, index, words] : word_sets) {
    Symbol& set = declare_set(checker, name);
    for (const std::string_view word : base::split(words, ' '))
      set.edit<SetTraits>().labels.emplace_back(word);
    set.is_redeclarable = true;
    declare_index(checker, index, set);
  }
  Symbol& solvers = declare_set(checker, "AllSolvers");
  solvers.edit<SetTraits>().labels = {"CBC", "HiGHS"};
  solvers.edit<SetTraits>().is_fixed = false;
  solvers.edit<SetTraits>().is_open = solvers.is_redeclarable = true;
  declare_index(checker, "IndexSolvers", solvers);
  declare_set(checker, "AllSolutionStates").edit<SetTraits>().labels = {"ProgramNotSolved",
                                                                        "Optimal",
                                                                        "LocallyOptimal",
                                                                        "Unbounded",
                                                                        "Infeasible",
                                                                        "LocallyInfeasible",
                                                                        "IntermediateInfeasible",
                                                                        "IntermediateNonOptimal",
                                                                        "IntegerSolution",
                                                                        "IntermediateNonInteger",
                                                                        "IntegerInfeasible",
                                                                        "InfeasibleOrUnbounded",
                                                                        "UnknownError",
                                                                        "NoSolution",
                                                                        "SolverNotCalled",
                                                                        "NormalCompletion",
                                                                        "IterationInterrupt",
                                                                        "ResourceInterrupt",
                                                                        "TerminatedBySolver",
                                                                        "UserInterrupt",
                                                                        "SolverFailure"};
  // These sets accept any label. AllLabels holds the labels that belong to no set of the model.
  for (const char* name : {"AllLabels", "AllColors", "AllCases", "errh::PendingErrors"}) {
    Symbol& set = declare_set(checker, name);
    if (set.name.starts_with("AllC")) declare_index(checker, "Index" + set.name.substr(3), set);
    SetTraits& open = set.edit<SetTraits>();
    open.is_fixed = false;
    open.is_open = true;
  }

  for (const Library& library : libraries) {
    const std::string prefix = fmt::format("{}::", library.prefix);
    for (const fc_set& set : library.sets) declare_library_set(checker, prefix, set);
    for (const LibraryProcedure& procedure : library.procedures) {
      declare_library_procedure(checker, prefix, procedure);
    }
  }
}

void list_identifiers(Checker& checker) {
  const auto fill = [&](const std::string& name, bool (*lists)(const Symbol&, bool)) {
    Symbol& set = checker.edit(*checker.program.find(name));
    if (!set.is_hidden) return;  // the model has taken its name
    for (const Symbol& symbol : checker.program.symbols) {
      if (!symbol.is_hidden && symbol.owner == nullptr &&
          lists(symbol, checker.defined.contains(&symbol)))
        set.edit<SetTraits>().labels.push_back(symbol.name);
    }
  };
  fill("AllIdentifiers", [](const Symbol&, bool) { return true; });
  for (const IdentifierSet& kind : identifier_sets)
    fill(fmt::format("All{}", kind.name), kind.lists);
}

}  // namespace forecastle::language::check
