#include "statements/checked_model.hpp"

#include <algorithm>
#include <iterator>

#include "engine/functions/builtins.hpp"

namespace forecastle::statements {

CheckedModel::CheckedModel(ModelText model, std::span<const Library> libraries, bool may_read,
                           Purpose purpose) {
  syntax::Parsed parsed = parse_project(std::move(model), may_read, sources);
  tree = std::move(parsed.tree);
  errors = std::move(parsed.faults);
  warnings = std::move(parsed.warnings);
  is_parsed_whole = errors.empty();
  if (!parsed.complete) return;
  program.functions = builtin_functions();
  language::Findings findings = check_model(tree, libraries, program, purpose);
  std::ranges::move(findings.errors, std::back_inserter(errors));
  std::ranges::move(findings.warnings, std::back_inserter(warnings));
  refusals = std::move(findings.refusals);
  uses = std::move(findings.uses);
}

std::vector<Fault> CheckedModel::in_order(std::vector<Fault> faults) const {
  std::ranges::stable_sort(faults, std::less(), [&](const Fault& fault) {
    return std::pair(sources.number_of(fault.span), fault.span.data());
  });
  const auto repeats = std::ranges::unique(faults, [](const Fault& a, const Fault& b) {
    return a.span.data() == b.span.data() && !a.place;
  });
  faults.erase(repeats.begin(), repeats.end());
  return faults;
}

}  // namespace forecastle::statements
