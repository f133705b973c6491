// Finds the tuples at which an expression can differ from a known value. This is what lets a
// statement over sparse data take time for its entries, and not for the product of its sets.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine {

/// A set of index tuples, outside which the expression has the value `rest`.
struct Support {
  enum class Kind : std::uint8_t {
    all,
    none,
    stored,   ///< the tuples at which `reference` names an entry of its sparse table
    either,   ///< the union of the parts
    both,     ///< their intersection
    through,  ///< the tuples that lie in the one part for some element of `binding`
  };

  Kind kind = Kind::all;
  double rest = 0;
  const language::Expr* reference = nullptr;
  std::vector<Support> parts;
  const language::Binding* binding = nullptr;
  std::size_t slot = 0;
  /// Owns a substituted expression that the pointers above point into.
  std::shared_ptr<const language::Expr> owned;

  [[nodiscard]] bool is_all() const { return kind == Kind::all; }
  [[nodiscard]] bool rests_at(double value) const {
    return !is_all() && base::identical(rest, value);
  }
  /// This support if its `rest` is `value`, and otherwise the support of all tuples.
  [[nodiscard]] Support resting_at(double value) && {
    return rests_at(value) ? std::move(*this) : Support();
  }
};

[[nodiscard]] Support either(Support a, Support b, double rest = 0);
[[nodiscard]] Support both(Support a, Support b, double rest = 0);

/// Computes supports from the current data.
class SupportPlanner {
 public:
  /// `is_open` names the symbols whose values must not be relied on: one that the statement is
  /// changing, or a variable that is being solved for.
  explicit SupportPlanner(Engine& engine, std::function<bool(const language::Symbol&)> is_open = {})
      : engine_(engine), is_open_(std::move(is_open)) {}

  /// The support of an expression, at a place where `depth` slots are bound.
  Support of(const language::Expr& expr, std::size_t depth);
  /// The tuples at which the domain's conditions can hold.
  Support of(const language::Domain& domain);
  /// The tuples at which the reference can satisfy its symbol's domain condition.
  Support within_domain(const language::Expr& reference, std::size_t depth);
  /// The tuples at which the reference's cell differs from its table's background, ignoring the
  /// domain condition.
  Support entries(const language::Expr& reference);

 private:
  Support of_reference(const language::Expr& reference, std::size_t depth);
  Support of_chain(const language::Expr& chain, std::size_t depth);
  Support of_logic(const language::Expr& logic, std::size_t depth);
  Support of_choice(std::span<const language::Expr> operands, std::size_t depth);
  Support of_function(const language::Expr& call, std::size_t depth);
  Support of_aggregate(const language::Expr& aggregate, std::size_t depth);
  Table::Hazards hazards(const language::Expr& divisor, const Support& support);
  [[nodiscard]] bool is_open(const language::Symbol& symbol) const {
    return is_open_ && is_open_(symbol);
  }

  Engine& engine_;
  std::function<bool(const language::Symbol&)> is_open_;
};

}  // namespace forecastle::engine
