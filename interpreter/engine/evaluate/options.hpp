// The values of `where` clauses and `option` statements.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine {

class Options {
 public:
  /// Evaluates the options, and lets them replace earlier ones of the same name.
  void set(Engine& engine, std::span<const language::Option> options);
  [[nodiscard]] Options with(Engine& engine, std::span<const language::Option> options) const;

  /// These return nothing if the option is not set, and throw a Fault if its value is of the wrong
  /// kind.
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  [[nodiscard]] std::optional<double> number(std::string_view name, double least = -base::infinity,
                                             double most = base::infinity) const;
  /// The option's value as text, whatever its kind.
  [[nodiscard]] std::optional<std::string> word(std::string_view name) const;
  /// The span of the option's value, for error messages.
  [[nodiscard]] base::Span span(std::string_view name) const;

 private:
  struct Value {
    std::optional<std::string> text;
    double number = 0;
    base::Span span;
  };

  std::map<std::string, Value> values_;  ///< keyed by the name in lower case
};

/// Warns of each option that is not in `known`, whose names are separated by spaces. AIMMS has
/// hundreds of options, mostly for its solvers and listings, and a model that sets one should still
/// run.
void warn_of_unknown_options(Engine& engine, std::span<const language::Option> options,
                             std::string_view known);

}  // namespace forecastle::engine
