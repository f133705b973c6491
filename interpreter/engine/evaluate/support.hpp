// Where an expression can be other than a known value. This is what lets a statement over sparse
// data take time for its entries, and not for the product of its sets.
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
  std::shared_ptr<const language::Expr> owned;  ///< a moved expression that the above point into

  [[nodiscard]] bool is_all() const { return kind == Kind::all; }
  [[nodiscard]] bool rests_at(double value) const {
    return !is_all() && base::identical(rest, value);
  }
  /// This, if it rests at the value, and else all tuples.
  [[nodiscard]] Support resting_at(double value) && {
    return rests_at(value) ? std::move(*this) : Support();
  }
};

[[nodiscard]] Support either(Support a, Support b, double rest = 0);
[[nodiscard]] Support both(Support a, Support b, double rest = 0);

/// Works out supports from the data as it is now.
class SupportPlanner {
 public:
  /// `is_open` names the symbols whose values must not be relied on: one that the statement is
  /// changing, or a variable that is being solved for.
  explicit SupportPlanner(Engine& engine, std::function<bool(const language::Symbol&)> is_open = {})
      : engine_(engine), is_open_(std::move(is_open)) {}

  /// `depth` slots are bound where the expression stands.
  Support of(const language::Expr& expr, std::size_t depth);
  /// Where the domain's conditions can hold.
  Support of(const language::Domain& domain);
  /// Where the reference can lie within its symbol's domain condition.
  Support within_domain(const language::Expr& reference, std::size_t depth);
  /// Where the reference's cell differs from its table's background, whatever that condition says.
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
