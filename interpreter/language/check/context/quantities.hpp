// The units that a model's Quantity declarations give, and the reading of unit expressions.
#pragma once

#include <optional>

#include "language/program/program.hpp"
#include "language/syntax/tree.hpp"

namespace forecastle::language::check {

class Quantities {
 public:
  explicit Quantities(Program& program) : program_(program), links_(program.unit_links) {}

  /// Throws a Fault for a conversion that cannot be read.
  void declare(const syntax::Node& quantity);

  /// Parses a unit such as km/h, 1000 * $, [kg] or cost.Unit. A symbol that has no conversion to
  /// another is a base unit of its own. Throws a Fault, or Unsupported for a unit that depends on
  /// data.
  [[nodiscard]] Unit unit_of(base::Span text, std::size_t depth = 0) const;
  [[nodiscard]] Unit unit_named(base::Span symbol, std::size_t depth) const;
  [[nodiscard]] bool declares(base::Span symbol) const { return links_.contains(symbol); }

 private:
  void add_conversion(base::Span text);
  [[nodiscard]] std::optional<Unit> customary_unit(base::Span symbol, std::size_t depth) const;
  [[nodiscard]] Unit unit_of_identifier(base::Span reference) const;

  const Program& program_;
  UnitLinks& links_;
};

}  // namespace forecastle::language::check
