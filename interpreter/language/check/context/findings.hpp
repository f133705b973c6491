// What checking a model finds: errors, warnings, and the places that name each symbol.
#pragma once

#include <vector>

#include "language/program/symbol.hpp"

namespace forecastle::language {

/// A place that names a symbol.
struct Use {
  base::Span span;
  const Symbol* symbol = nullptr;
};

struct Findings {
  std::vector<base::Fault> errors;
  std::vector<base::Fault> warnings;
  /// The places that name a symbol, including declarations, sorted by address; filled only for an
  /// editor.
  std::vector<Use> uses;
  /// Uses of parts of AIMMS that the language lacks. Each stops only a run that reaches it.
  std::vector<base::Fault> refusals;
};

}  // namespace forecastle::language
