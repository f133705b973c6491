#include "engine/functions/builtins.hpp"

#include <algorithm>
#include <iterator>

namespace forecastle::engine {

std::span<const language::Function> builtin_functions() {
  static const std::vector<language::Function> all = [] {
    std::vector<language::Function> functions;
    for (const auto family : {number_functions, random_functions, text_functions, set_functions,
                              time_functions, host_functions})
      std::ranges::copy(family(), std::back_inserter(functions));
    return functions;
  }();
  return all;
}

}  // namespace forecastle::engine
