#include "language/check/context/quantities.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/limits.hpp"
#include "language/check/context/declaration.hpp"
#include "language/check/context/unsupported.hpp"
#include "language/syntax/lexical.hpp"

namespace forecastle::language::check {
namespace {

using base::Span;

Span without_gap(Span text) { return text.substr(syntax::scan_gap(text)); }

Span without_braces(Span text) {
  text = base::trim(text);
  const bool is_enclosed = (text.starts_with('{') && text.ends_with('}')) ||
                           (text.starts_with('[') && text.ends_with(']'));
  return without_gap(is_enclosed ? text.substr(1, text.size() - 2) : text);
}

/// Takes tokens off the front of a unit expression, or of a conversion's formula.
class Reader {
 public:
  explicit Reader(Span text) : rest_(without_gap(text)) {}

  [[nodiscard]] Span rest() const { return rest_; }
  bool takes(std::string_view mark) {
    if (!rest_.starts_with(mark)) return false;
    rest_ = without_gap(rest_.substr(mark.size()));
    return true;
  }
  std::optional<double> number() {
    const Span text = rest_.substr(0, syntax::scan_number(rest_));
    return !text.empty() && takes(text) ? base::parse_number(text) : std::nullopt;
  }
  Span symbol() {
    const Span text = rest_.substr(0, rest_.find_first_of(" \t\n*/^()[]{}=-+,;!#"));
    takes(text);
    return text;
  }

 private:
  Span rest_;
};

Unit read_product(const Quantities& quantities, Reader& reader, std::size_t depth);

Unit read_factor(const Quantities& quantities, Reader& reader, std::size_t depth) {
  Unit unit;
  const Span start = reader.rest();
  if (reader.takes("(")) {
    unit = read_product(quantities, reader, depth + 1);
    if (!reader.takes(")")) throw base::Fault(start.substr(0, 1), "this unit has no ')'");
  } else if (const std::optional<double> number = reader.number()) {
    unit.scale = *number;
  } else if (!reader.takes("-")) {  // a dash stands for no unit
    const Span symbol = reader.symbol();
    if (symbol.empty()) throw base::Fault(start.substr(0, 1), "expected a unit here");
    if (reader.rest().starts_with('(')) unsupported(symbol, "a unit that depends on data");
    unit = quantities.unit_named(symbol, depth + 1);
  }
  if (!reader.takes("^")) return unit;
  const bool has_bracket = reader.takes("(");
  const double sign = reader.takes("-") ? -1 : 1;
  const std::optional<double> power = reader.number();
  if (!power || (has_bracket && !reader.takes(")")))
    throw base::Fault(start.substr(0, 1), "a unit's power must be a number");
  Unit raised{.scale = std::pow(unit.scale, sign * *power)};
  multiply(raised.dimension, unit.dimension, sign * *power);
  return raised;
}

Unit read_product(const Quantities& quantities, Reader& reader, std::size_t depth) {
  if (depth > limits::nesting)
    throw base::Fault(reader.rest().substr(0, 1), "this unit is defined in terms of itself");
  Unit unit = read_factor(quantities, reader, depth);
  for (bool divides = reader.takes("/"); divides || reader.takes("*");
       divides = reader.takes("/")) {
    const Unit factor = read_factor(quantities, reader, depth);
    multiply(unit.dimension, factor.dimension, divides ? -1 : 1);
    unit.scale = divides ? unit.scale / factor.scale : unit.scale * factor.scale;
    unit.offset = 0;  // in m/degC, the degree is a difference
  }
  return unit;
}

/// The linear formula a * # + b.
struct Linear {
  double a = 0;
  double b = 0;
};

std::optional<Linear> read_formula(Reader& reader, std::size_t depth = 0);

std::optional<Linear> read_operand(Reader& reader, std::size_t depth) {
  if (reader.takes("#")) return Linear{1, 0};
  if (depth < limits::nesting && reader.takes("(")) {
    const std::optional<Linear> inner = read_formula(reader, depth + 1);
    return reader.takes(")") ? inner : std::nullopt;
  }
  std::optional<double> number = reader.number();
  if (number && reader.takes("^")) {
    const double sign = reader.takes("-") ? -1 : 1;
    number = std::pow(*number, sign * reader.number().value_or(base::undefined));
  }
  return number ? std::optional(Linear{0, *number}) : std::nullopt;
}

std::optional<Linear> read_formula(Reader& reader, std::size_t depth) {
  Linear sum;
  for (int sign = reader.takes("-") ? -1 : 1; sign != 0; sign = reader.takes("+")   ? 1
                                                                : reader.takes("-") ? -1
                                                                                    : 0) {
    std::optional<Linear> term = read_operand(reader, depth);
    for (bool divides = reader.takes("/"); term && (divides || reader.takes("*"));
         divides = reader.takes("/")) {
      const std::optional<Linear> factor = read_operand(reader, depth);
      if (!factor || (factor->a != 0 && (divides || term->a != 0))) return std::nullopt;
      term = divides ? Linear{term->a / factor->b, term->b / factor->b}
                     : Linear{(term->a * factor->b) + (term->b * factor->a), term->b * factor->b};
    }
    if (!term) return std::nullopt;
    sum = {sum.a + (sign * term->a), sum.b + (sign * term->b)};
  }
  return sum;
}

struct Customary {
  std::string_view symbol;
  int family;
  double size;
};

/// The units that AIMMS knows without a conversion, once a Quantity declares one of the same
/// family.
constexpr std::array customary_units{
    Customary{"s", 0, 1},         Customary{"tick", 0, 0.01},    Customary{"second", 0, 1},
    Customary{"minute", 0, 60},   Customary{"hour", 0, 3600},    Customary{"day", 0, 86400},
    Customary{"week", 0, 604800}, Customary{"month", 1, 1},      Customary{"quarter", 1, 3},
    Customary{"year", 1, 12},     Customary{"century", 1, 1200}, Customary{"kg", 2, 1},
    Customary{"g", 2, 0.001},     Customary{"ton", 2, 1000}};

constexpr std::array<std::pair<std::string_view, double>, 9> si_prefixes{{{"T", 1e12},
                                                                          {"G", 1e9},
                                                                          {"M", 1e6},
                                                                          {"k", 1e3},
                                                                          {"d", 0.1},
                                                                          {"c", 0.01},
                                                                          {"m", 1e-3},
                                                                          {"µ", 1e-6},
                                                                          {"n", 1e-9}}};

}  // namespace

void Quantities::declare(const syntax::Node& quantity) {
  const Declaration declaration{.node = &quantity};
  if (const syntax::Node* base = declaration.find("BaseUnit")) {
    Reader reader(without_braces(base->text));
    const Span symbol = reader.number() ? Span() : reader.symbol();
    // J = kg * m^2 / s^2 declares the symbol J, while m/s alone declares no symbol.
    if (!symbol.empty() && (reader.takes("=") || reader.rest().empty()))
      links_[symbol] = {.target = reader.rest()};
  }
  for (const char* attribute : {"Conversions", "Conversion"}) {
    const syntax::Node* conversions = declaration.find(attribute);
    if (conversions == nullptr) continue;
    for (const Span conversion : base::split(without_braces(conversions->text), ',')) {
      if (conversion.find("->") != Span::npos) add_conversion(without_gap(conversion));
    }
  }
}

// Parses a conversion such as `km -> m : # -> # * 1000`. Either unit may be the new one.
void Quantities::add_conversion(Span text) {
  const std::size_t arrow = text.find("->");
  const std::size_t colon = text.find(':', arrow);
  Reader formula(colon != Span::npos ? text.substr(colon + 1) : Span());
  if (!formula.takes("#") || !formula.takes("->"))
    throw base::Fault(base::trim(text), "a conversion reads 'km -> m : # -> # * 1000'");
  const Span from = base::trim(text.substr(0, arrow));
  const Span to = base::trim(text.substr(arrow + 2, colon - arrow - 2));
  const Span written = formula.rest();
  const std::optional<Linear> line = read_formula(formula);
  const bool is_read =
      line && formula.rest().empty() && line->a != 0 && std::isfinite(line->a + line->b);
  const Linear by = is_read ? *line : Linear{1, 0};
  const Span unreadable = is_read ? Span() : written;
  if (!links_.contains(from) && from != "1" && from.find_first_of("*/^") == Span::npos) {
    links_[from] = {to, by.a, by.b, unreadable};
  } else {
    links_.try_emplace(to, UnitLink{from, 1 / by.a, -by.b / by.a, unreadable});
  }
}

Unit Quantities::unit_of(Span text, std::size_t depth) const {
  text = without_braces(text);
  // The unit may be preceded by the name of its quantity and a colon.
  if (const std::size_t colon = text.rfind(':');
      colon != Span::npos && text.find("::") == Span::npos)
    text = without_gap(text.substr(colon + 1));
  Reader reader(text);
  Unit unit = read_product(*this, reader, depth);
  // A label such as "full pallets" is not a unit expression, so it becomes a base unit.
  if (!reader.rest().empty()) unit = {.dimension = {{std::string(base::trim(text)), 1}}};
  if (!(std::isfinite(unit.scale) && unit.scale != 0))
    throw base::Fault(text, "the scale of this unit is {}", base::exact_text(unit.scale));
  unit.text = base::trim(text);
  return unit;
}

std::optional<Unit> Quantities::customary_unit(Span symbol, std::size_t depth) const {
  const auto* own = std::ranges::find(customary_units, symbol, &Customary::symbol);
  if (own == customary_units.end()) return std::nullopt;
  for (const Customary& other : customary_units) {
    if (other.family != own->family || !links_.contains(other.symbol)) continue;
    Unit unit = unit_named(other.symbol, depth);
    unit.scale *= own->size / other.size;
    return unit;
  }
  return std::nullopt;
}

Unit Quantities::unit_of_identifier(Span reference) const {
  const std::size_t dot = reference.find('.');
  const Symbol* symbol = program_.find(reference.substr(0, dot));
  if (symbol == nullptr || symbol->refusal || !base::same_word(reference.substr(dot), ".Unit"))
    unsupported(reference, "a unit that depends on data");
  return symbol->unit != nullptr ? *symbol->unit : Unit();
}

Unit Quantities::unit_named(Span symbol, std::size_t depth) const {
  if (symbol.find('.') != Span::npos) return unit_of_identifier(symbol);
  if (const std::size_t colons = symbol.rfind("::"); colons != Span::npos)
    symbol.remove_prefix(colons + 2);
  Unit own{.dimension = {{std::string(symbol), 1}}};
  if (const auto found = links_.find(symbol); found != links_.end()) {
    const UnitLink& link = found->second;
    if (!link.unreadable.empty())
      unsupported(symbol, fmt::format("the conversion of {} by {}", symbol,
                                      base::cite(base::trim(link.unreadable))));
    if (link.target.empty()) return own;
    Unit unit = unit_of(link.target, depth + 1);
    unit.offset += link.offset * unit.scale;
    unit.scale *= link.scale;
    return unit;
  }
  if (symbol == "%") return {.scale = 0.01};
  if (const std::optional<Unit> unit = customary_unit(symbol, depth)) return *unit;
  for (const auto& [prefix, factor] : si_prefixes) {
    if (!symbol.starts_with(prefix)) continue;
    const Span rest = symbol.substr(prefix.size());
    std::optional<Unit> unit =
        links_.contains(rest) ? unit_named(rest, depth) : customary_unit(rest, depth);
    if (!unit) continue;
    unit->scale *= factor;
    return *unit;
  }
  return own;
}

}  // namespace forecastle::language::check
