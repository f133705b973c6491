// Units are labels here: nothing is ever converted. A model that relies on a conversion would get
// other numbers than in AIMMS, so it is refused.
#include <algorithm>
#include <map>

#include "language/check/declarations.hpp"

namespace forecastle::language::check {
namespace {

/// The names and numbers in a unit expression, apart from exponents.
std::vector<Span> unit_words(std::string_view text) {
  std::vector<Span> words;
  bool is_exponent = false;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find_first_of(" \t\n*/^()[]{}=-,"), text.size());
    if (length > 0 && !std::exchange(is_exponent, false)) words.push_back(text.substr(0, length));
    is_exponent = is_exponent || text.starts_with('^');
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return words;
}

class UnitSurvey {
 public:
  void visit(const Node& node) {
    if (node.is(Kind::number) && node.size() == 1) use(node[0].text);
    if (node.is(Kind::declaration)) {
      const Declaration declaration{.node = &node};
      const Node* unit = declaration.find("Unit");
      if (declaration.is("Quantity")) add_quantity(declaration);
      if (unit != nullptr && !declaration.is("Calendar")) use(unit->text);
    }
    for (const Node& child : node.children) visit(child);
  }

  [[nodiscard]] std::optional<Fault> conflict() const {
    std::map<Span, Span> unit_of_quantity;
    for (const Span unit : used_) {
      if (parse_number(unit).value_or(1) != 1)
        return Fault(unit,
                     "a unit with a scale factor is not supported: units are labels, and nothing "
                     "is converted");
      const auto known = units_.find(unit);
      if (known == units_.end() && unit != "%") continue;
      // What has no unit at all counts in ones, so a percentage always needs a conversion.
      const Span other =
          unit == "%" ? "1"
                      : unit_of_quantity.try_emplace(known->second.quantity, unit).first->second;
      if (other != unit && (unit == "%" || known->second.is_scaled || units_.at(other).is_scaled))
        return needs_conversion(unit, other);
      if (const Span part = scaled_part(known->second.quantity); !part.empty())
        return needs_conversion(unit, part);
    }
    return std::nullopt;
  }

 private:
  struct Unit {
    Span quantity;
    bool is_scaled = false;
  };

  static Fault needs_conversion(Span unit, Span other) {
    return Fault(unit, "a conversion between {} and {} is not supported: units are labels",
                 cite(unit), cite(other))
        .with_hint("state each quantity in one unit");
  }

  void use(std::string_view text) {
    std::ranges::copy(unit_words(text), std::back_inserter(used_));
  }

  /// "BaseUnit: J = kg * m^2 / s^2" and "Conversions: kWh -> J : # -> # * 3600000, ...".
  void add_quantity(const Declaration& declaration) {
    const Span quantity = (*declaration.node)[1].text;
    const Node* base = declaration.find("BaseUnit");
    const std::vector<Span> words = unit_words(base != nullptr ? base->text : "");
    if (!words.empty()) units_[words.front()] = {quantity};
    if (words.size() > 1) parts_[quantity].assign(words.begin() + 1, words.end());
    const Node* conversions = declaration.find("Conversions");
    for (const std::string_view conversion :
         split(conversions != nullptr ? conversions->text : "", ',')) {
      const std::vector<Span> from = unit_words(conversion.substr(0, conversion.find("->")));
      const std::vector<Span> formula =
          unit_words(conversion.substr(std::min(conversion.rfind('#'), conversion.size())));
      const bool is_identity = formula.size() == 1 || (formula.size() == 2 && formula[1] == "1");
      if (from.size() == 1) units_.try_emplace(from.front(), Unit{quantity, !is_identity});
    }
  }

  /// A unit in use whose product with others would have to be converted to this quantity's.
  [[nodiscard]] Span scaled_part(Span quantity) const {
    const auto parts = parts_.find(quantity);
    if (parts == parts_.end()) return {};
    for (const Span unit : used_) {
      const auto known = units_.find(unit);
      if (known == units_.end() || !known->second.is_scaled) continue;
      for (const Span part : parts->second) {
        if (units_.contains(part) && units_.at(part).quantity == known->second.quantity)
          return unit;
      }
    }
    return {};
  }

  std::vector<Span> used_;
  std::map<Span, Unit> units_;
  std::map<Span, std::vector<Span>> parts_;  ///< of the quantities that are made of others
};

}  // namespace

void check_units(Checker& checker, const Node& tree) {
  UnitSurvey survey;
  survey.visit(tree);
  if (std::optional<Fault> fault = survey.conflict())
    checker.findings.errors.push_back(std::move(*fault));
}

}  // namespace forecastle::language::check
