// The table of built-in functions, which is made of one table for each family.
#pragma once

#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "engine/evaluate/function_call.hpp"

namespace forecastle::engine {

/// Adapts a function of one row, which gives a number, an element or a string.
template <auto Compute>
void by_row(FunctionCall& call) {
  for (call.row = 0; call.row < call.frame.size; ++call.row) {
    if constexpr (std::is_same_v<decltype(Compute(call)), std::string>) {
      call.out[call.row] = call.engine.strings.intern(Compute(call));
    } else {
      call.out[call.row] = static_cast<double>(Compute(call));
    }
  }
}

std::vector<language::Function> number_functions();
std::vector<language::Function> text_functions();
std::vector<language::Function> set_functions();
std::vector<language::Function> random_functions();
std::vector<language::Function> time_functions();
std::vector<language::Function> host_functions();

/// The functions of all the families above.
std::span<const language::Function> builtin_functions();

}  // namespace forecastle::engine
