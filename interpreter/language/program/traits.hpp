// The attributes that are specific to each kind of identifier.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <memory>
#include "base/period.hpp"
#include "language/program/expression.hpp"
#include "language/program/library.hpp"
#include "language/program/statement.hpp"

namespace forecastle::language {

/// The kind of element that a root set holds.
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
  level,
  violation,
  definition_violation,
};

struct Range {
  std::optional<Expr> lower;
  std::optional<Expr> upper;
  bool lower_open = false;
  bool upper_open = false;
  bool integer = false;
  const Symbol* set = nullptr;  ///< the set that the values must lie in
  base::Span span;

  [[nodiscard]] bool restricts() const { return lower || upper || integer || set != nullptr; }
};

struct CalendarTraits {
  base::Period unit;
  /// Owns the schedule that `unit` points to, if any.
  std::shared_ptr<const base::Schedule> schedule;
  /// A calendar without dates takes them from the table that is read.
  std::optional<Expr> begin;
  std::optional<Expr> end;
  std::optional<Expr> horizon;
  std::optional<Expr> format;
};

/// The identifiers in a section, at any depth.
struct GroupTraits {
  std::vector<const Symbol*> members;
};

/// The traits of a simple set or a calendar.
struct SetTraits {
  std::optional<CalendarTraits> calendar;
  const Symbol* parent = nullptr;
  Universe universe = Universe::labels;
  std::vector<const Symbol*> indices;
  /// The keys of OrderBy, as expressions of the element in slot 0.
  std::vector<Expr> order;
  bool keeps_entry_order = false;
  bool is_numerical = false;  ///< i + 1 adds to an element's value, and does not move by position
  /// The members of a set that the language or a library predeclares.
  std::vector<std::string> labels;
  bool is_fixed = false;
  /// The description of a library's set that can grow by numbered labels.
  const fc_set* numbered = nullptr;
  bool is_open = false;  ///< an element parameter over it may hold any label
  /// Whether the parent is defined in terms of this set, as in All := A + B. Labels that are added
  /// to this set then join the parent too.
  bool feeds_parent = false;
  std::vector<const Symbol*> time_blocks;  ///< a Horizon's past, planning interval and beyond

  [[nodiscard]] const Symbol* planning() const {
    return time_blocks.empty() ? nullptr : time_blocks[1];
  }
};

/// The traits of a parameter, a relation or a variable.
struct TableTraits {
  std::size_t member_rank = 0;  ///< how many of a relation's last dimensions index its members
  std::optional<Expr> default_value;
  Range range;
};

/// lower <= body <= upper, or body `relation` 0 where both sides may hold variables.
struct ConstraintRow {
  Expr body;
  Operator relation = Operator::equal;
  std::optional<Expr> lower;
  std::optional<Expr> upper;
};

/// The traits of an identifier that a solve gives results for: the hidden parameter behind each
/// suffix.
struct SuffixTraits {
  std::map<Suffix, const Symbol*> suffixes;
};

/// x(i) : weight(i). The domain binds the indices that the constraint leaves free.
struct SosWeight {
  Domain domain;
  Expr variable;
  Expr weight;
};

/// variable = value, where the variable is binary.
struct ActivatingCondition {
  Expr variable;
  Expr value;
};

/// The traits of a constraint, an assertion or a variable. Each holds its Definition as a row.
struct ConstraintTraits : SuffixTraits {
  std::optional<ConstraintRow> row;  ///< an assertion's test is the body
  bool warns_only = false;           ///< an assertion that does not stop the run
  std::optional<Expr> assert_limit;  ///< how many failures are reported
  Block action;                      ///< an assertion's Action, for each tuple that fails
  bool is_named_for_level = false;   ///< its bare name stands for its .Level
  int sos_type = 0;                  ///< 1 or 2 where each row has a special ordered set
  std::vector<SosWeight> sos_weights;
  std::optional<ActivatingCondition> activation;
};

struct VariableTraits : TableTraits, ConstraintTraits {
  std::optional<Expr> nonvar_status;
  /// For a variable over a Horizon, the condition under which a solve leaves it unchanged.
  std::optional<Expr> outside_planning;
  bool is_inline = false;  ///< whether its Definition is substituted for it in every row
  bool is_semi_continuous = false;

  /// The right side of the Definition. The variable's row is: variable - definition = 0.
  [[nodiscard]] const Expr& definition() const { return row->body.operands[1]; }
};

/// The Type of a mathematical program. Each form also covers a quadratic objective.
enum class ProgramForm : std::uint8_t { automatic, lp, mip, rmip };
/// The form that a Type names. Returns nothing for AIMMS's other types.
[[nodiscard]] std::optional<ProgramForm> program_form(std::string_view word);
/// Whether a Direction maximises. Throws a Fault without a place if the word is not a direction.
[[nodiscard]] bool direction_maximises(std::string_view word);

struct ProgramTraits : SuffixTraits {
  std::optional<Expr> objective;
  bool maximises = false;
  ProgramForm form = ProgramForm::automatic;
  Expr constraints;
  Expr variables;
  const Symbol* violation_penalty = nullptr;
};

struct Formal {
  std::string name;
  fc_direction direction = FC_INOUT;
  bool optional = false;
  const Symbol* local = nullptr;        ///< the local that receives it, in a procedure of the model
  std::vector<std::string> dimensions;  ///< its dimensions, in a procedure of a library
  std::vector<const Symbol*> fixed_sets;  ///< each dimension's set in the library, or null
};

/// The traits of a procedure or a function.
struct ProcedureTraits {
  std::vector<Formal> formals;
  std::vector<const Symbol*> locals;
  Block body;
  const Symbol* result = nullptr;  ///< the local that holds a function's value
  const LibraryProcedure* external = nullptr;
};

}  // namespace forecastle::language
