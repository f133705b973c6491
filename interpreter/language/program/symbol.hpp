// A declared identifier, with all that checking found out about it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "language/program/traits.hpp"

namespace forecastle::language {

enum class SymbolKind : std::uint8_t {
  set,       ///< a simple set or a calendar
  relation,  ///< a set of tuples, or an indexed set: a table that is 1 at its members
  index,
  parameter,  ///< a parameter of numbers, strings or elements
  variable,
  constraint,
  program,
  procedure,
  function,
  assertion,
  section,
  macro,
  unsupported,  ///< a kind of AIMMS identifier that the language lacks
};

struct Symbol {
  std::size_t id = 0;
  std::string name;
  base::Span span;
  std::string text;               ///< its Text attribute
  const Symbol* owner = nullptr;  ///< the procedure that it is local to
  bool is_hidden = false;         ///< made by the checker or a library, not declared by the model
  bool retains_value = false;     ///< a local that lasts from one call to the next
  bool is_redeclarable = false;   ///< predeclared, but the model may declare the name itself

  /// The type of the symbol's values. For a set or an index, it is the type of their elements.
  Type type;
  const Unit* unit = nullptr;  ///< the unit of its values, its constraint rows or its result
  /// The symbol's dimensions, in the slots from 0. A relation's last dimensions are those of its
  /// members.
  Domain shape;
  std::optional<Expr> condition;
  Domain domain;  ///< the shape, restricted by that condition

  /// The statement that recomputes a defined set or parameter.
  std::optional<Statement> definition;
  /// The symbols whose declarations or bodies read this one.
  std::vector<const Symbol*> dependents;
  /// The reason why the symbol cannot be used, if it needs an unsupported part of AIMMS.
  std::optional<base::Fault> refusal;

  [[nodiscard]] SymbolKind kind() const { return kind_; }
  /// Sets the kind, and resets the traits to empty ones of that kind.
  void set_kind(SymbolKind kind);

  // Any symbol may be asked for any traits. A kind that lacks them returns empty ones: a parameter
  // has no superset, and a set has no range.
  [[nodiscard]] const SetTraits& set() const { return traits<SetTraits>(); }
  [[nodiscard]] const TableTraits& table() const { return traits<TableTraits>(); }
  [[nodiscard]] const ConstraintTraits& constraint() const { return traits<ConstraintTraits>(); }
  [[nodiscard]] const VariableTraits& variable() const { return traits<VariableTraits>(); }
  [[nodiscard]] const ProgramTraits& program() const { return traits<ProgramTraits>(); }
  [[nodiscard]] const ProcedureTraits& procedure() const { return traits<ProcedureTraits>(); }
  [[nodiscard]] const std::map<Suffix, const Symbol*>& suffixes() const {
    return traits<SuffixTraits>().suffixes;
  }
  [[nodiscard]] const std::vector<const Symbol*>& members() const {
    return traits<GroupTraits>().members;
  }

  /// The traits, for writing. Throws std::logic_error if the symbol's kind does not have them.
  template <class Traits>
  [[nodiscard]] Traits& edit() {
    const Traits* own = find<Traits>();
    if (own == nullptr) throw std::logic_error("the kind of " + name + " has no such attribute");
    return const_cast<Traits&>(*own);
  }

  [[nodiscard]] bool is(SymbolKind wanted) const { return kind_ == wanted; }
  [[nodiscard]] std::size_t rank() const { return shape.bindings.size(); }
  [[nodiscard]] const Symbol& axis(std::size_t k) const { return *shape.bindings[k].set; }
  [[nodiscard]] bool has_table() const {
    return is(SymbolKind::parameter) || is(SymbolKind::variable) || is(SymbolKind::relation);
  }
  [[nodiscard]] const Symbol& root() const {
    const Symbol* top = this;
    while (top->set().parent != nullptr) top = top->set().parent;
    return *top;
  }
  [[nodiscard]] Universe universe() const { return root().set().universe; }
  /// Whether the two sets number their elements in the same way, so that no conversion is needed.
  [[nodiscard]] bool shares_elements(const Symbol& other) const {
    return &root() == &other.root() ||
           (universe() == Universe::integers && other.universe() == Universe::integers);
  }

 private:
  template <class Traits>
  [[nodiscard]] const Traits* find() const {
    return std::visit(
        []<class Own>(const Own& own) -> const Traits* {
          if constexpr (std::is_base_of_v<Traits, Own>) return &own;
          return nullptr;
        },
        traits_);
  }

  template <class Traits>
  [[nodiscard]] const Traits& traits() const {
    static const Traits none;
    const Traits* own = find<Traits>();
    return own != nullptr ? *own : none;
  }

  SymbolKind kind_ = SymbolKind::unsupported;
  std::variant<std::monostate, SetTraits, TableTraits, VariableTraits, ConstraintTraits,
               ProgramTraits, ProcedureTraits, GroupTraits>
      traits_;
};

/// A view of a whole set, or of a whole identifier that has a table.
[[nodiscard]] View whole_view(const Symbol& symbol, base::Span span);

/// The set or identifier that a view shows, or null for an expression.
[[nodiscard]] const Symbol* subject_of(const View& view);

/// Throws a Fault unless the views run over the same sets, and so can be the columns of one table.
void require_one_shape(std::span<const View> views);

/// All symbols that depend on this one, directly or indirectly, in order of id.
[[nodiscard]] std::vector<const Symbol*> all_dependents(const Symbol& symbol);

/// The default of a symbol that has a table.
[[nodiscard]] Expr default_of(const Symbol& symbol, base::Span span);

/// The symbol's kind for a message: "a parameter", "an index", ...
[[nodiscard]] std::string_view describe_kind(const Symbol& symbol);

}  // namespace forecastle::language
