#include "optimise/bad_numbers.hpp"

#include <optional>

#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"

namespace forecastle::optimise {
namespace {

struct Origin {
  Span span;
  std::string text;
};

/// Looks for the innermost part of an expression that has the same special value.
class OriginSearch {
 public:
  OriginSearch(Engine& engine, double value) : engine_(engine), value_(value) {}

  void search(const Expr& expr, const Frame& row) {
    if (found || !expr.is(ValueKind::number)) return;
    const Scratch::Mark mark(engine_.scratch);
    if (const Domain* domain = expr.domain()) {
      search_sum(expr, *domain, row);
    } else if (expr.as<node::Choice>() != nullptr) {
      std::size_t k = 0;
      while (k + 1 < expr.operands.size() && evaluate_scalar(engine_, expr.operands[k], row) == 0)
        k += 2;
      search(expr.operands[std::min(k + 1, expr.operands.size() - 1)], row);
    } else if (expr.as<node::Logic>() == nullptr) {
      for (const Expr& operand : expr.operands) search(operand, row);
    }
    const double own = found ? 0 : evaluate_scalar(engine_, expr, row);
    if (!identical(std::abs(own), std::abs(value_))) return;
    std::string text = cite(expr.span) + bindings_text(engine_, row, 0);
    if (expr.symbol() != nullptr)
      text = cell_text(engine_, expr.symbol()->name,
                       locate(engine_, expr, row, Access::read).tuples, 0);
    found = {expr.span, fmt::format("{} is {}", text, exact_text(own))};
  }

  std::optional<Origin> found;

 private:
  void search_sum(const Expr& sum, const Domain& domain, const Frame& row) {
    bool stop = sum.operands.empty();
    for_each_batch(engine_, domain, row,
                   [&](const Selection& batch) {
                     for (std::size_t k = 0; k < batch.frame.size && !found; ++k) {
                       const Scratch::Mark mark(engine_.scratch);
                       search(sum.operands[0], engine_.scratch.row(batch.frame, k));
                     }
                     stop = found.has_value();
                   },
                   {.stop = &stop});
  }

  Engine& engine_;
  double value_;
};

}  // namespace

void refuse_number(Engine& engine, const Symbol& owner, const Expr& expr, const Frame& tuples,
                   std::size_t row, std::string_view role, double value) {
  const Scratch::Mark mark(engine.scratch);
  OriginSearch origin(engine, value);
  origin.search(expr, engine.scratch.row(tuples, row));
  const std::string place =
      fmt::format("{} of {}", role, cell_text(engine, owner.name, tuples, row));
  std::string hint;
  if (is_na(value))
    hint = "give the missing value a number, or leave it out with a condition such as x <> NA";
  if (std::isfinite(value))
    hint = fmt::format("a solver cannot take more than {}", largest_coefficient);
  if (origin.found)
    throw Fault(origin.found->span, "{}, and reaches {}", origin.found->text, place)
        .with_hint(hint);
  throw Fault(expr.span, "{} is {}", place, exact_text(value)).with_hint(hint);
}

}  // namespace forecastle::optimise
