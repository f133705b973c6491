// The part of LinearTerms that multiplies out squares and products in an objective.
#include <algorithm>
#include <utility>

#include "language/program/function.hpp"
#include "optimise/linear_terms.hpp"

namespace forecastle::optimise {
namespace {

using language::Expr;

/// A linear expression in each row of a frame.
struct Factor {
  std::vector<LinearTerms::Term> terms;  ///< sorted by row and column, without duplicates
  std::vector<double> constants;

  void merge_terms() {
    const auto place = [](const LinearTerms::Term& term) {
      return std::pair(term.row, term.column);
    };
    std::ranges::stable_sort(terms, {}, place);
    std::size_t kept = 0;
    for (const LinearTerms::Term& term : terms) {
      if (kept > 0 && place(terms[kept - 1]) == place(term)) {
        terms[kept - 1].coefficient += term.coefficient;
      } else {
        terms[kept++] = term;
      }
    }
    terms.resize(kept);
  }
  [[nodiscard]] auto terms_of(engine::RowNumber row) const {
    return std::ranges::equal_range(terms, row, {}, &LinearTerms::Term::row);
  }
};

}  // namespace

const Expr* LinearTerms::base_of_square(const Expr& expr) {
  const auto* apply = expr.as<language::node::Apply>();
  const auto* chain = expr.as<language::node::Chain>();
  if (apply != nullptr && base::same_word(apply->function->name, "Sqr"))
    return expr.operands.data();
  const bool is_power = (apply != nullptr && base::same_word(apply->function->name, "Power")) ||
                        (chain != nullptr && chain->operators[0] == language::Operator::power);
  const auto* exponent = is_power && expr.operands.size() == 2
                             ? expr.operands[1].as<language::node::Constant>()
                             : nullptr;
  return exponent != nullptr && exponent->value == 2 ? expr.operands.data() : nullptr;
}

bool LinearTerms::has_products(const Expr& expr) {
  std::vector<const Expr*> parts{&expr};  // and the definitions of the inline variables in them
  bool found = false;
  for (std::size_t next = 0; next < parts.size(); ++next) {
    language::walk(*parts[next], [&](const Expr& part) {
      const language::Symbol* symbol = part.symbol();
      if (symbol != nullptr && symbol->variable().is_inline && has_unknowns(part) &&
          std::ranges::count(parts, &symbol->variable().definition()) == 0)
        parts.push_back(&symbol->variable().definition());
      const auto* chain = part.as<language::node::Chain>();
      const bool multiplies =
          chain != nullptr &&
          std::ranges::count(chain->operators, language::Operator::multiply) > 0;
      if (!multiplies && base_of_square(part) == nullptr) return;
      const auto unknowns = std::ranges::count_if(
          part.operands, [&](const Expr& operand) { return has_unknowns(operand); });
      found = found || unknowns > (multiplies ? 1 : 0);
    });
  }
  return found;
}

void LinearTerms::add_quadratic(const Expr& first, const Expr& second, const Weighted& rows) {
  // Each factor is collected as a linear expression of its own, so the outer expression's state is
  // set aside meanwhile.
  auto* const sums = std::exchange(products, nullptr);
  auto outer_drain = std::move(drain_);
  Factor outer{std::move(terms), std::move(constants)};
  const auto factor_of = [&](const Expr& expr) {
    collect(expr, rows.frame);
    Factor factor{std::move(terms), std::move(constants)};
    factor.merge_terms();
    return factor;
  };
  const Factor a = factor_of(first);
  const Factor b = &first == &second ? a : factor_of(second);
  terms = std::move(outer.terms);
  constants = std::move(outer.constants);
  drain_ = std::move(outer_drain);
  products = sums;

  for (engine::RowNumber row = 0; row < rows.frame.size; ++row) {
    engine_.throw_if_cancelled();
    const engine::RowNumber owner = rows.owners[row];
    const double weight = rows.weights[row];
    constants[owner] += weight * a.constants[row] * b.constants[row];
    for (const Term& y : b.terms_of(row))
      terms.push_back({owner, y.column, weight * a.constants[row] * y.coefficient});
    for (const Term& x : a.terms_of(row)) {
      terms.push_back({owner, x.column, weight * x.coefficient * b.constants[row]});
      for (const Term& y : b.terms_of(row))
        (*products)[std::minmax(x.column, y.column)] += weight * x.coefficient * y.coefficient;
    }
  }
  if (drain_) drain_();
}

}  // namespace forecastle::optimise
