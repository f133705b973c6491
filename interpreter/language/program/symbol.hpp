// A declared identifier, with all that checking found out about it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/period.hpp"
#include "forecastle/procedure.h"
#include "language/program/expression.hpp"
#include "language/program/statement.hpp"

namespace forecastle::language {

enum class SymbolKind : std::uint8_t {
  set,       ///< a simple set or a calendar
  relation,  ///< a set of tuples, or an indexed set: a table that is 1 at its members
  index,
  parameter,  ///< of numbers, strings or elements
  variable,
  constraint,
  program,
  procedure,
  function,
  assertion,
  section,
  unsupported,  ///< a kind of AIMMS identifier that the language lacks
};

/// What a root set's elements are.
enum class Universe : std::uint8_t { labels, integers, periods };

enum class Suffix : std::uint8_t {
  lower,
  upper,
  nonvar,
  reduced_cost,
  shadow_price,
  program_status,
  solver_status,
  objective,
  best_bound,
};

struct Range {
  std::optional<Expr> lower;
  std::optional<Expr> upper;
  bool lower_open = false;
  bool upper_open = false;
  bool integer = false;
  const Symbol* set = nullptr;  ///< that the values must lie in
  Span span;

  [[nodiscard]] bool restricts() const { return lower || upper || integer || set != nullptr; }
};

struct SetTraits {
  const Symbol* parent = nullptr;
  Universe universe = Universe::labels;
  std::vector<const Symbol*> indices;
  /// Keys to sort by, in terms of slot 0.
  std::vector<Expr> order;
  bool keeps_entry_order = false;
  bool is_numerical = false;  ///< i + 1 adds to an element's value, and does not move by position
  /// Members that the language or a library gives it.
  std::vector<std::string> labels;
  bool is_fixed = false;
  const fc_set* numbered = nullptr;  ///< a library's set that goes on with numbered labels
  bool is_open = false;              ///< an element parameter over it may hold any label
};

struct CalendarTraits {
  Period unit;
  /// A calendar without dates takes them from the table that is read.
  std::optional<Expr> begin;
  std::optional<Expr> end;
  std::optional<Expr> horizon;
  std::optional<Expr> format;
};

/// lower <= body <= upper, or body `relation` 0 where both sides may hold variables.
struct ConstraintRow {
  Expr body;
  Operator relation = Operator::equal;
  std::optional<Expr> lower;
  std::optional<Expr> upper;
};

enum class ProgramForm : std::uint8_t { automatic, lp, mip, rmip };
/// Nothing for the other types that AIMMS has.
[[nodiscard]] std::optional<ProgramForm> program_form(std::string_view word);
/// Throws a Fault without a place for a word that is no direction.
[[nodiscard]] bool direction_maximises(std::string_view word);

struct ProgramTraits {
  std::optional<Expr> objective;
  bool maximises = false;
  ProgramForm form = ProgramForm::automatic;
  Expr constraints;
  Expr variables;
};

struct Formal {
  std::string name;
  fc_direction direction = FC_INOUT;
  bool optional = false;
  const Symbol* local = nullptr;          ///< in a procedure of the model
  std::vector<std::string> dimensions;    ///< in a procedure of a library
  std::vector<const Symbol*> fixed_sets;  ///< for each of those, the library's set or null
};

struct ProcedureTraits {
  std::vector<Formal> formals;
  std::vector<const Symbol*> locals;
  Block body;
  const Symbol* result = nullptr;  ///< the local that holds a function's value
  const fc_procedure* external = nullptr;
};

struct Symbol {
  std::size_t id = 0;
  SymbolKind kind = SymbolKind::parameter;
  std::string name;
  Span span;
  std::string text;               ///< its Text attribute
  const Symbol* owner = nullptr;  ///< the procedure that it is local to
  bool is_hidden = false;         ///< made by the checker or a library, not declared by the model

  /// Of its values. For a set and an index: the set of their elements.
  Type type;
  /// Its dimensions, in the slots from 0. A relation's last ones are those of its members.
  Domain shape;
  std::size_t member_rank = 0;
  std::optional<Expr> condition;
  Domain domain;  ///< the shape, restricted by that condition
  std::optional<Expr> default_value;
  Range range;

  /// What recomputes it; for a variable or a constraint, `row` instead.
  std::optional<Statement> definition;
  /// The symbols whose declarations, or bodies, read it.
  std::vector<const Symbol*> dependents;
  std::optional<ConstraintRow> row;  ///< also an assertion's test, as the body
  bool warns_only = false;           ///< an assertion that does not stop the run
  std::optional<Expr> nonvar_status;
  std::map<Suffix, const Symbol*> suffixes;

  SetTraits set;
  std::optional<CalendarTraits> calendar;
  std::optional<ProgramTraits> program;
  ProcedureTraits procedure;
  std::vector<const Symbol*> members;  ///< of a section, at any depth

  /// Why it cannot be used, where it needs a part of AIMMS that the language lacks.
  std::optional<Fault> refusal;

  [[nodiscard]] bool is(SymbolKind wanted) const { return kind == wanted; }
  [[nodiscard]] std::size_t rank() const { return shape.bindings.size(); }
  [[nodiscard]] const Symbol& axis(std::size_t k) const { return *shape.bindings[k].set; }
  [[nodiscard]] bool has_table() const {
    return is(SymbolKind::parameter) || is(SymbolKind::variable) || is(SymbolKind::relation);
  }
  [[nodiscard]] const Symbol& root() const {
    const Symbol* top = this;
    while (top->set.parent != nullptr) top = top->set.parent;
    return *top;
  }
  [[nodiscard]] Universe universe() const { return root().set.universe; }
  /// Whether elements of this set and of that one mean the same.
  [[nodiscard]] bool shares_elements(const Symbol& other) const {
    return &root() == &other.root() ||
           (universe() == Universe::integers && other.universe() == Universe::integers);
  }
};

/// The whole of a set or of an identifier that has a table.
[[nodiscard]] View whole_view(const Symbol& symbol, Span span);

/// The set or identifier that a view shows, or null for an expression.
[[nodiscard]] const Symbol* subject_of(const View& view);

/// Throws a Fault unless the views run over the same sets, and so can be the columns of one table.
void require_one_shape(std::span<const View> views);

/// The symbols that a change of this one can put out of date, by way of others too, in order of id.
[[nodiscard]] std::vector<const Symbol*> all_dependents(const Symbol& symbol);

/// The default of a symbol that has a table.
[[nodiscard]] Expr default_of(const Symbol& symbol, Span span);

/// "a parameter", "an index", ...
[[nodiscard]] std::string_view describe_kind(const Symbol& symbol);

}  // namespace forecastle::language
