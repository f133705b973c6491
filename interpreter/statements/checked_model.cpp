#include "statements/checked_model.hpp"

#include <algorithm>
#include <iterator>

#include "engine/functions/builtins.hpp"

namespace forecastle::statements {

CheckedModel::CheckedModel(language::ModelText model, std::span<const language::Library> libraries,
                           bool may_read, language::Purpose purpose) {
  language::syntax::Parsed parsed = language::parse_project(std::move(model), may_read, sources);
  tree = std::move(parsed.tree);
  errors = std::move(parsed.faults);
  warnings = std::move(parsed.warnings);
  is_parsed_whole = errors.empty();
  if (!parsed.complete) return;
  program.functions = engine::builtin_functions();
  language::Findings findings = language::check_model(tree, libraries, program, purpose);
  std::ranges::move(findings.errors, std::back_inserter(errors));
  std::ranges::move(findings.warnings, std::back_inserter(warnings));
  refusals = std::move(findings.refusals);
  uses = std::move(findings.uses);
}

std::vector<base::Fault> CheckedModel::in_order(std::vector<base::Fault> faults) const {
  std::ranges::stable_sort(faults, std::less(), [&](const base::Fault& fault) {
    return std::pair(sources.number_of(fault.span), fault.span.data());
  });
  const auto repeats = std::ranges::unique(faults, [](const base::Fault& a, const base::Fault& b) {
    return a.span.data() == b.span.data() && !a.place;
  });
  faults.erase(repeats.begin(), repeats.end());
  return faults;
}

}  // namespace forecastle::statements
