// Which argument of a call goes to which formal. Models and Python both go by this.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"

namespace forecastle::base {

struct GivenArgument {
  Span name;  ///< empty for an argument that goes by its position
  Span span;  ///< for a fault to point at
};

struct FormalName {
  std::string name;
  bool is_required = false;
};

/// For each formal, the number of its argument. Names ignore case. Throws a Fault.
[[nodiscard]] std::vector<std::optional<std::size_t>> match_arguments(
    Span callee, std::span<const GivenArgument> arguments, std::span<const FormalName> formals);

}  // namespace forecastle::base
