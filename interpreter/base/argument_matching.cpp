#include "base/argument_matching.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace forecastle::base {
namespace {

std::string signature_of(std::span<const FormalName> formals) {
  std::vector<std::string> names;
  for (const FormalName& formal : formals)
    names.push_back(formal.is_required ? formal.name : "[" + formal.name + "]");
  return fmt::format("it takes ({})", join(names, ", "));
}

std::size_t position_named(Span callee, Span name, std::span<const FormalName> formals) {
  NearestName nearest(name);
  for (std::size_t k = 0; k < formals.size(); ++k) {
    if (same_word(name, formals[k].name)) return k;
    nearest.consider(formals[k].name);
  }
  throw Fault(name, "{} has no argument {}", callee, cite(name))
      .with_hint(nearest.hint().empty() ? signature_of(formals) : nearest.hint());
}

}  // namespace

std::vector<std::optional<std::size_t>> match_arguments(Span callee,
                                                        std::span<const GivenArgument> arguments,
                                                        std::span<const FormalName> formals) {
  std::vector<std::optional<std::size_t>> matched(formals.size());
  bool after_named = false;
  for (std::size_t k = 0; k < arguments.size(); ++k) {
    const auto& [name, span] = arguments[k];
    std::size_t position = k;
    if (!name.empty()) {
      after_named = true;
      position = position_named(callee, name, formals);
    } else if (after_named) {
      throw Fault(span, "an argument without a name cannot follow one with a name");
    } else if (position >= formals.size()) {
      throw Fault(span, "{} takes at most {}, but has {} here", callee,
                  counted(formals.size(), "argument", "arguments"), arguments.size());
    }
    if (matched[position])
      throw Fault(span, "the argument {} is given twice", formals[position].name);
    matched[position] = k;
  }
  for (std::size_t k = 0; k < formals.size(); ++k) {
    if (matched[k] || !formals[k].is_required) continue;
    throw Fault(callee, "{} needs the argument {}", callee, formals[k].name)
        .with_hint(signature_of(formals));
  }
  return matched;
}

}  // namespace forecastle::base
