// Units of measurement. An identifier's table holds numbers in its own unit, so that data, files,
// displays and solvers need no conversion. Expressions are evaluated in base units, as in AIMMS.
#pragma once

#include <map>
#include <string>

#include "base/diagnostic.hpp"

namespace forecastle::language {

/// The power of each base unit, such as m 1 and s -1.
using Dimension = std::map<std::string, double>;

/// x in this unit is x * scale + offset in base units.
struct Unit {
  std::string text;
  Dimension dimension;
  double scale = 1;
  double offset = 0;

  [[nodiscard]] bool is_scaled() const { return scale != 1 || offset != 0; }
};

/// A conversion from a Quantity: x in the unit is x * scale + offset in `target`. The target is
/// empty for a base unit.
struct UnitLink {
  base::Span target;
  double scale = 1;
  double offset = 0;
  base::Span unreadable;  ///< the formula, if it is not linear with constant coefficients
};
using UnitLinks = std::map<base::Span, UnitLink>;

inline void multiply(Dimension& dimension, const Dimension& factor, double power) {
  for (const auto& [base, exponent] : factor) {
    dimension[base] += exponent * power;
    if (dimension[base] == 0) dimension.erase(base);
  }
}

}  // namespace forecastle::language
