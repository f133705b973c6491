#include "language/check/context/unsupported.hpp"

#include <algorithm>

#include "language/check/context/aimms_names.hpp"

namespace forecastle::language::check {

void unsupported(base::Span span, std::string_view what) {
  throw Unsupported{base::Fault(span, "{} is not supported", what)};
}

bool is_unsupported_name(const Program& program, std::string_view name) {
  const std::string folded = base::fold_case(name);
  const std::size_t colons = folded.find("::");
  if (colons == std::string::npos) {
    // Most of AIMMS's sets have an index: that of AllTimeZones is IndexTimeZones.
    const std::string set = folded.starts_with("index") ? folded.substr(5) : folded;
    return base::is_one_of(name, other_aimms_names) || base::is_one_of(set, other_aimms_names) ||
           (set != folded && base::is_one_of("all" + set, other_aimms_names)) ||
           base::is_one_of(name, "tuple FlowCost NetInflow NetOutflow maxint IsRunningAsViewer");
  }
  if (colons == 0) return false;
  // A prefix that equals or resembles a loaded library's indicates a misspelling.
  base::NearestName nearest(folded.substr(0, colons));
  for (const Symbol& symbol : program.symbols) {
    const std::string own = symbol.name.substr(0, symbol.name.find("::"));
    if (symbol.procedure().external != nullptr) nearest.consider(own);
    if (!symbol.is_hidden && own != symbol.name && base::same_word(own, folded.substr(0, colons)))
      return false;
  }
  return nearest.hint().empty();
}

bool is_screen_name(std::string_view name) {
  const std::string folded = base::fold_case(name);
  return folded.starts_with("webui::") || folded.starts_with("gmp::progresswindow::") ||
         base::is_one_of(name, aimms_screen_names);
}

// AIMMS names its procedures by family, with a capital at the start of each word.
bool looks_like_aimms_name(std::string_view name) {
  constexpr std::string_view families =
      "Page Case Dialog File Directory Excel Spreadsheet Data Database SQL Pivot Gantt Session "
      "Profiler Debugger Identifier Option License Environment Histogram Distribution Security "
      "Scenario Period Timeslot TimeSlot Moment Current Status User Variable Constraint Attribute "
      "Listing Memory Project Print Show Callback Investment All Set String Get Put Open Close "
      "Load "
      "Save Find Convert Create Solver Math Progress Window Domain Generate Update XML";
  return std::ranges::any_of(base::split(families, ' '), [&](std::string_view family) {
    return name.size() > family.size() && name.starts_with(family) && name[family.size()] >= 'A' &&
           name[family.size()] <= 'Z';
  });
}

bool is_unsupported_kind(std::string_view kind) {
  return base::is_one_of(kind,
                         "DatabaseTable DatabaseProcedure File Node Arc UnitParameter Convention "
                         "ComplementarityVariable ElementVariable Activity Resource Handle "
                         "UncertaintyConstraint");
}

bool is_unsupported_suffix(std::string_view suffix) {
  const std::string folded = base::fold_case(suffix);
  return folded.starts_with("callback") || folded.starts_with("numberof") ||
         base::is_one_of(
             suffix,
             "Basic Priority Relax ExtendedVariable ExtendedConstraint Convex RelaxationOnly "
             "SmallestCoefficient NominalCoefficient LargestCoefficient SmallestValue LargestValue "
             "SmallestShadowPrice LargestShadowPrice SmallestRightHandSide NominalRightHandSide "
             "LargestRightHandSide Stochastic Robust Adjustable Complement Derivative Iterations "
             "Nodes SolutionTime GenTime SolverCalls Incumbent LinearObjective "
             "SumOfInfeasibilities "
             "SuspicionLevel Unit Type txt dim bratio cutoff domlim iterlim limrow nodlim optca "
             "optcr reslim "
             "tolinfrep workspace");
}

bool is_progress_suffix(std::string_view suffix) {
  return base::is_one_of(suffix,
                         "CallbackProcedure CallbackIterations CallbackTime CallbackStatusChange "
                         "CallbackIncumbent CallbackNewIncumbent");
}

bool is_ignored_attribute(std::string_view name) {
  return name.find("::") != std::string_view::npos ||
         base::is_one_of(name,
                         "Comment Priority Tags Interface Prefix Convention AssertLimit Stage "
                         "RequiredUnits Encoding UsesRuntimeLibs");
}

std::string_view known_properties() {
  return "Input Output InOut Optional RetainsValue ElementsAreNumerical WarnOnly Inline "
         "SemiContinuous "
         "Level Sos1 Sos2 IndicatorConstraint Uncertain Adjustable Chance IsDiversificationFilter "
         "IsRangeFilter FortranConventions NoSave UndoSafe ElementsAreLabels EmptyElementAllowed "
         "Double "
         "Integer Integer32 Integer16 Integer8 Stochastic Random Bound Basic ShadowPrice "
         "ReducedCost "
         "ValueRange CoefficientRange RightHandSideRange ShadowPriceRange "
         "IncludeInLazyConstraintPool "
         "IncludeInCutPool RetainSpecials NonDifferentiable Differentiable Complement";
}

bool is_unsupported_attribute(std::string_view name) {
  return base::is_one_of(name,
                         "RelaxStatus Uncertainty Region Distribution Dependency Probability "
                         "Approximation DerivativeCall DefinesIdentifiers");
}

}  // namespace forecastle::language::check
