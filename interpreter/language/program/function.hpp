// A built-in function's signature. The engine owns the table of functions and passes it to the
// checker, which never calls `apply`.
#pragma once

#include <string_view>

namespace forecastle::engine {
class FunctionCall;
}

namespace forecastle::language {

struct Function {
  std::string_view name;
  /// One letter for each argument: n is a number, s a string, e an element, S a set, x any scalar,
  /// u a unit, and E an element of the first set among the arguments. O is a set that the function
  /// changes, and o an element parameter that it changes. Arguments after '|' are optional, and '*'
  /// repeats the last one.
  std::string_view arguments;
  /// The letter of the result's type, as for `arguments`. L is a set of new labels.
  char result = 'n';
  void (*apply)(engine::FunctionCall& call) = nullptr;
  /// The names by which arguments may be passed, separated by commas.
  std::string_view argument_names;
  /// Whether the function returns another value each time or changes a set, so that no call may be
  /// skipped or moved.
  bool has_effect = false;
  /// Whether AIMMS also accepts other numbers of arguments. Such a call is then reported as not
  /// supported instead of as a mistake.
  bool has_other_forms = false;
};

}  // namespace forecastle::language
