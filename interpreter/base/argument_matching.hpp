// Matches the arguments of a call to the callee's formal arguments, by position or by name. Calls
// from models and from Python follow the same rules.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"

namespace forecastle::base {

struct GivenArgument {
  Span name;  ///< the name, or empty for a positional argument
  Span span;  ///< the whole argument, for error messages
};

struct FormalName {
  std::string name;
  bool is_required = false;
};

/// For each formal argument, returns the position in `arguments` of the one that is passed for it,
/// or nothing if it is left out. Names ignore case. Throws a Fault if the arguments do not fit.
[[nodiscard]] std::vector<std::optional<std::size_t>> match_arguments(
    Span callee, std::span<const GivenArgument> arguments, std::span<const FormalName> formals);

}  // namespace forecastle::base
