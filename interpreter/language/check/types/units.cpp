#include "language/check/types/units.hpp"

#include <algorithm>

#include "language/syntax/lexical.hpp"

namespace forecastle::language::check {
namespace {

/// The constant that from_unit or with_unit multiplies by, if the expression is such a product.
const node::Constant* factor_of(const Expr& expr) {
  const auto* chain = expr.as<node::Chain>();
  if (chain == nullptr || chain->operators[0] != Operator::multiply) return nullptr;
  const auto* factor = expr.operands[1].as<node::Constant>();
  return factor != nullptr && factor->unit != nullptr ? factor : nullptr;
}

/// What is known of an expression's unit.
struct Measure {
  Dimension dimension;
  /// Whether some part was converted, so that a bare number beside it is in base units, which the
  /// user may not expect.
  bool is_scaled = false;
  bool fits_any = false;      ///< whether it matches any unit, as 0 and INF do
  bool is_fraction = false;   ///< an identifier in %, or in another unit without a dimension
  bool is_above_one = false;  ///< a bare number above 1, which is unlikely to mean a fraction
};

std::string dimension_text(const Dimension& dimension) {
  std::vector<std::string> above;
  std::string below;
  for (const auto& [base, power] : dimension) {
    const std::string text =
        std::abs(power) == 1 ? base : fmt::format("{}^{}", base, std::abs(power));
    if (power > 0) above.push_back(text);
    if (power < 0) below += "/" + text;
  }
  if (dimension.empty()) return "no unit";
  return fmt::format("[{}{}]", above.empty() ? "1" : base::join(above, "*"), below);
}

class UnitAnalysis {
 public:
  explicit UnitAnalysis(Checker& checker) : checker_(checker) {}

  Measure of(const Expr& expr) {
    if (const Domain* domain = expr.domain()) {
      for (const Binding& binding : domain->bindings) {
        for (const Expr& condition : binding.conditions) of(condition);
      }
    }
    if (const node::Constant* factor = factor_of(expr)) return of(factor->unit);
    if (const auto* fixed = expr.as<node::Constant>())
      return {.fits_any = base::is_zero(fixed->value) || !std::isfinite(fixed->value),
              .is_above_one = std::abs(fixed->value) > 1};
    if (expr.symbol() != nullptr) return of(expr.symbol()->unit);
    if (const auto* invoke = expr.as<node::Invoke>()) return of(invoke->call->procedure->unit);
    if (expr.as<node::Chain>() != nullptr) return of_chain(expr);
    if (const auto* apply = expr.as<node::Apply>()) return of_function(expr, apply->function->name);
    const auto* aggregate = expr.as<node::Aggregate>();
    const bool is_choice = expr.as<node::Choice>() != nullptr;
    Measure common{.fits_any = true};
    for (std::size_t k = 0; k < expr.operands.size(); ++k) {
      const Measure part = of(expr.operands[k]);
      const bool is_value =
          aggregate != nullptr || (is_choice && (k % 2 == 1 || k + 1 == expr.operands.size()));
      if (is_value) common = matched(common, part, expr.operands[k].span);
    }
    const bool passes_on = is_choice || (aggregate != nullptr && !expr.operands.empty());
    return passes_on && expr.is(ValueKind::number) ? common : Measure();
  }

  static Measure of(const Unit* unit) {
    if (unit == nullptr) return {};
    return {.dimension = unit->dimension,
            .is_scaled = unit->is_scaled(),
            .is_fraction = unit->is_scaled() && unit->dimension.empty()};
  }

  /// Combines the units of two terms that must match, and warns if they do not. A model may give
  /// units to only some identifiers, so a missing unit is accepted unless a conversion makes it
  /// matter.
  Measure matched(const Measure& first, const Measure& second, base::Span span) {
    if (first.fits_any || second.fits_any) return first.fits_any ? second : first;
    if ((first.is_fraction && second.is_above_one) || (second.is_fraction && first.is_above_one)) {
      checker_.findings.warnings.push_back(
          base::Fault(span, "a bare number beside a percentage is a fraction, where 1 is 100%")
              .with_hint("give it a unit, as in 75 [%]"));
    }
    const bool lacks_one = first.dimension.empty() || second.dimension.empty();
    const bool is_scaled = first.is_scaled || second.is_scaled;
    if (first.dimension != second.dimension && (!lacks_one || is_scaled)) {
      checker_.findings.warnings.push_back(
          base::Fault(
              span, "the units do not match: {} has {}, and the term that it must match has {}",
              base::cite(span), dimension_text(second.dimension), dimension_text(first.dimension))
              .with_hint(lacks_one
                             ? "a bare number is in base units; give it a unit, as in 8 [hour]"
                             : hint_for(first.dimension, second.dimension)));
      return {.fits_any = true};
    }
    return {first.dimension.empty() ? second.dimension : first.dimension, is_scaled};
  }

 private:
  [[nodiscard]] std::string hint_for(const Dimension& first, const Dimension& second) const {
    for (const Dimension* dimension : {&second, &first}) {
      for (const auto& [base, power] : *dimension) {
        if (!checker_.quantities.declares(base))
          return fmt::format("no Quantity links {} to another unit", base::cite(base));
      }
    }
    return "these are base units; (e) [unit] gives an expression another unit";
  }

  static Measure raised(const Measure& base, double power) {
    Measure result{.is_scaled = base.is_scaled, .fits_any = base.fits_any};
    multiply(result.dimension, base.dimension, power);
    return result;
  }

  Measure of_chain(const Expr& chain) {
    Measure result = of(chain.operands[0]);
    for (std::size_t k = 1; k < chain.operands.size(); ++k) {
      const Operator op = chain.as<node::Chain>()->operators[k - 1];
      const Expr& operand = chain.operands[k];
      const auto* fixed = operand.as<node::Constant>();
      if (fixed != nullptr && fixed->unit != nullptr) continue;  // part of a conversion
      const Measure next = of(operand);
      if (op == Operator::multiply || op == Operator::divide || op == Operator::divide_or_zero) {
        multiply(result.dimension, next.dimension, op == Operator::multiply ? 1 : -1);
        result.is_scaled = result.is_scaled || next.is_scaled;
        result.fits_any = result.fits_any || next.fits_any;
        result.is_fraction = result.is_above_one = false;
      } else if (op == Operator::power) {
        result = raised(result, fixed != nullptr ? fixed->value : 0);
      } else {
        result = matched(result, next, operand.span);
        if (op != Operator::add && op != Operator::subtract) result = {};
      }
    }
    return result;
  }

  Measure of_function(const Expr& call, std::string_view name) {
    std::vector<Measure> arguments;
    for (const Expr& operand : call.operands) arguments.push_back(of(operand));
    if (base::is_one_of(name, "Sqr Sqrt")) return raised(arguments[0], name == "Sqr" ? 2 : 0.5);
    if (name == "Power") {
      const auto* power = call.operands[1].as<node::Constant>();
      return raised(arguments[0], power != nullptr ? power->value : 0);
    }
    if (name == "normal inverse") return arguments[0];
    if (base::is_one_of(name, "Abs Ceil Floor Trunc Round Precision")) return arguments[0];
    if (!base::is_one_of(name, "Min Max Mod Uniform Normal"))
      return {.fits_any = call.as<node::Apply>()->function->has_effect};
    Measure common{.fits_any = true};
    for (std::size_t k = 0; k < arguments.size(); ++k)
      common = matched(common, arguments[k], call.operands[k].span);
    return common;
  }

  Checker& checker_;
};

bool is_made_of_bare_numbers(const Expr& expr) {
  bool is_bare = true;
  walk(expr, [&](const Expr& part) {
    const auto* fixed = part.as<node::Constant>();
    is_bare = is_bare && (fixed != nullptr ? fixed->unit == nullptr
                                           : part.as<node::Chain>() != nullptr ||
                                                 part.as<node::Apply>() != nullptr);
  });
  return is_bare;
}

}  // namespace

const Unit* check_unit(Checker& checker, base::Span text) {
  for (base::Span rest = text; !rest.empty();) {
    const base::Span word = rest.substr(0, std::max<std::size_t>(syntax::scan_word(rest), 1));
    const Symbol* named = checker.find(word);
    if (named != nullptr && named->is(SymbolKind::unsupported) &&
        !checker.quantities.declares(word))
      unsupported(word, "a unit that depends on data");
    rest.remove_prefix(word.size());
  }
  return &checker.program.units.emplace_back(checker.quantities.unit_of(text));
}

const Unit* check_unit_attribute(Checker& checker, base::Span text) {
  const auto as_label = [&](base::Fault fault) {
    checker.findings.warnings.push_back(
        std::move(fault).with_hint("its numbers are taken as they are, without conversion"));
    const std::string label(base::trim(text));
    return &checker.program.units.emplace_back(Unit{label, {{label, 1}}});
  };
  try {
    return check_unit(checker, text);
  } catch (const Unsupported& refused) {
    return as_label(refused.fault);
  } catch (const base::Fault& fault) {
    return as_label(fault);
  }
}

Expr with_unit(Expr value, const Unit& unit) {
  const base::Span span = value.span;
  Expr scaled = binary(Operator::multiply, std::move(value),
                       {node::Constant{unit.scale, &unit}, {}, {}, span});
  if (unit.offset == 0) return scaled;
  return binary(Operator::add, std::move(scaled),
                {node::Constant{unit.offset, &unit}, {}, {}, span});
}

Expr from_unit(Expr value, const Unit* unit) {
  return unit != nullptr && unit->is_scaled() ? with_unit(std::move(value), *unit) : value;
}

Expr to_unit(Expr value, const Unit* unit) {
  if (unit == nullptr || !unit->is_scaled()) return value;
  // Converting to base units and back could change the last digit, so the two conversions cancel.
  if (const node::Constant* factor = factor_of(value);
      factor != nullptr && factor->value == unit->scale && unit->offset == 0)
    return std::move(value.operands[0]);
  const base::Span span = value.span;
  if (unit->offset != 0)
    value = binary(Operator::subtract, std::move(value),
                   {node::Constant{unit->offset, unit}, {}, {}, span});
  return binary(Operator::divide, std::move(value),
                {node::Constant{unit->scale, unit}, {}, {}, span});
}

Expr in_own_unit(Expr value) {
  Expr* inner = &value;
  while (inner->as<node::Chain>() != nullptr &&
         inner->operands[1].as<node::Constant>() != nullptr) {
    const Unit* unit = inner->operands[1].as<node::Constant>()->unit;
    inner = inner->operands.data();
    if (unit == nullptr) break;
    if (inner->symbol() != nullptr && inner->symbol()->unit == unit) return std::move(*inner);
  }
  return value;
}

double number_in(Checker& checker, const syntax::Node& number, const Unit* unit) {
  const double value = base::parse_number(number.text).value_or(base::undefined);
  if (number.size() == 0) return value;
  const Unit& given = *check_unit(checker, number[0].text);
  const Unit own = unit != nullptr ? *unit : Unit();
  if (unit != nullptr && given.dimension != own.dimension)
    throw base::Fault(number[0].text, "{} cannot be converted to [{}]", number[0].text, own.text);
  if (given.scale == own.scale && given.offset == own.offset) return value;
  return ((value * given.scale) + given.offset - own.offset) / own.scale;
}

Expr value_for(Checker& checker, Expr value, const Unit* unit) {
  if (checker.program.units.empty() || !value.is(ValueKind::number) ||
      is_made_of_bare_numbers(value))
    return value;
  UnitAnalysis analysis(checker);
  analysis.matched(UnitAnalysis::of(unit), analysis.of(value), value.span);
  return to_unit(std::move(value), unit);
}

Expr as_count(Checker& checker, Expr value) {
  if (!value.is(ValueKind::number) || base_unit_text(checker, value).empty()) return value;
  Expr count = in_own_unit(std::move(value));
  const Symbol* named = count.symbol();
  checker.findings.warnings.push_back(
      base::Fault(count.span,
                  "this counts positions, so its number in{} is taken, whatever the set's periods",
                  named != nullptr ? fmt::format(" [{}]", named->unit->text)
                                   : base_unit_text(checker, count))
          .with_hint("divide it by the length of a period, as in: lead / 1 [day]"));
  return count;
}

void warn_of_mixed_units(Checker& checker, const Expr& expr) {
  if (!checker.program.units.empty()) UnitAnalysis(checker).of(expr);
}

std::string base_unit_text(Checker& checker, const Expr& expr) {
  if (checker.program.units.empty()) return "";
  const Measure measure = UnitAnalysis(checker).of(expr);
  return measure.is_scaled && !measure.dimension.empty() ? " " + dimension_text(measure.dimension)
                                                         : "";
}

}  // namespace forecastle::language::check
