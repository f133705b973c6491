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

  /// Each throws a Fault where the option has a value of the wrong kind.
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  [[nodiscard]] std::optional<double> number(std::string_view name, double least = -base::infinity,
                                             double most = base::infinity) const;
  /// The option's value as text, whatever its kind.
  [[nodiscard]] std::optional<std::string> word(std::string_view name) const;
  /// Of the option's value.
  [[nodiscard]] base::Span span(std::string_view name) const;

 private:
  struct Value {
    std::optional<std::string> text;
    double number = 0;
    base::Span span;
  };

  std::map<std::string, Value> values_;  ///< by name in lower case
};

/// AIMMS has hundreds of options, mostly for its solvers and listings. A model that sets one still
/// runs, with a warning. `known` has spaces between the names.
void warn_of_unknown_options(Engine& engine, std::span<const language::Option> options,
                             std::string_view known);

}  // namespace forecastle::engine
