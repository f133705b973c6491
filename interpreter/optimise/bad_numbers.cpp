#include "optimise/bad_numbers.hpp"

#include <optional>

#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"

namespace forecastle::optimise {
namespace {

struct Origin {
  base::Span span;
  std::string text;
};

/// Looks for the innermost part of an expression that has the same special value.
class OriginSearch {
 public:
  OriginSearch(engine::Engine& engine, double value) : engine_(engine), value_(value) {}

  void search(const language::Expr& expr, const engine::Frame& row) {
    if (found || !expr.is(language::ValueKind::number)) return;
    const engine::Scratch::Mark mark(engine_.scratch);
    if (const language::Domain* domain = expr.domain()) {
      search_sum(expr, *domain, row);
    } else if (expr.as<language::node::Choice>() != nullptr) {
      std::size_t k = 0;
      while (k + 1 < expr.operands.size() &&
             engine::evaluate_scalar(engine_, expr.operands[k], row) == 0)
        k += 2;
      search(expr.operands[std::min(k + 1, expr.operands.size() - 1)], row);
    } else if (expr.as<language::node::Logic>() == nullptr) {
      for (const language::Expr& operand : expr.operands) search(operand, row);
    }
    const double own = found ? 0 : engine::evaluate_scalar(engine_, expr, row);
    if (!base::identical(std::abs(own), std::abs(value_))) return;
    std::string text = base::cite(expr.span) + engine::bindings_text(engine_, row, 0);
    if (expr.symbol() != nullptr)
      text = engine::cell_text(engine_, expr.symbol()->name,
                               engine::locate(engine_, expr, row, engine::Access::read).tuples, 0);
    found = {expr.span, fmt::format("{} is {}", text, base::exact_text(own))};
  }

  std::optional<Origin> found;

 private:
  void search_sum(const language::Expr& sum, const language::Domain& domain,
                  const engine::Frame& row) {
    bool stop = sum.operands.empty();
    engine::for_each_batch(engine_, domain, row,
                           [&](const engine::Selection& batch) {
                             for (std::size_t k = 0; k < batch.frame.size && !found; ++k) {
                               const engine::Scratch::Mark mark(engine_.scratch);
                               search(sum.operands[0], engine_.scratch.row(batch.frame, k));
                             }
                             stop = found.has_value();
                           },
                           {.stop = &stop});
  }

  engine::Engine& engine_;
  double value_;
};

}  // namespace

void refuse_number(engine::Engine& engine, const language::Symbol& owner,
                   const language::Expr& expr, const engine::Frame& tuples, std::size_t row,
                   std::string_view role, double value) {
  const engine::Scratch::Mark mark(engine.scratch);
  OriginSearch origin(engine, value);
  origin.search(expr, engine.scratch.row(tuples, row));
  const std::string place =
      fmt::format("{} of {}", role, engine::cell_text(engine, owner.name, tuples, row));
  std::string hint;
  if (base::is_na(value))
    hint = "give the missing value a number, or leave it out with a condition such as x <> NA";
  if (std::isfinite(value))
    hint = fmt::format("a solver cannot take more than {}", largest_coefficient);
  if (origin.found)
    throw base::Fault(origin.found->span, "{}, and that value reaches {}", origin.found->text,
                      place)
        .with_hint(hint);
  throw base::Fault(expr.span, "{} is {}", place, base::exact_text(value)).with_hint(hint);
}

}  // namespace forecastle::optimise
