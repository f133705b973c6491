// Resolved statements. The checker lowers the language's many forms to these few.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <span>
#include "language/program/expression.hpp"

namespace forecastle::language {

struct Statement;
using Block = std::vector<Statement>;

/// Assigns the value to the target for each tuple of the domain, in order.
struct Assignment {
  Domain domain;
  Expr target;  ///< a reference
  Expr value;
  /// Whether a tuple may read what an earlier one wrote, so that they must be assigned one at a
  /// time.
  bool sequential = false;
  /// Whether every cell of the symbol is written and none is read, so that its old table can be
  /// discarded at once.
  bool replaces = false;
  /// Whether the assignment restores the default, ignoring the symbol's range and domain condition.
  bool clears = false;
};

struct SetAssignment {
  enum class Mode : std::uint8_t { replace, add, remove, intersect };
  const Symbol* set = nullptr;
  Mode mode = Mode::replace;
  Expr value;
};

/// A label or a value in a data constant.
struct Datum {
  std::string text;
  base::Span span;
};

/// Constant data for one identifier. The values are first put in a buffer, in which UNDF means "not
/// listed", and `store` then copies them to the identifier.
struct Load {
  const Symbol* buffer = nullptr;
  std::vector<Datum> keys;    ///< a label for each of the buffer's dimensions, entry after entry
  std::vector<Datum> values;  ///< one for each entry
  std::optional<Assignment> clear;  ///< runs first, unless the data is merged
  Assignment store;
};

/// One argument of a call. Its data passes through a buffer. The buffer's dimensions are the extra
/// indices of a whole-table call, followed by the formal argument's own dimensions.
struct Actual {
  base::Span span;                    ///< empty where the argument was left out
  const Symbol* buffer = nullptr;     ///< null for a set, and for an argument that was left out
  const Symbol* named = nullptr;      ///< the identifier passed, if it is one
  std::optional<Assignment> gather;   ///< fills the buffer before the call
  std::optional<Assignment> scatter;  ///< copies the buffer to the identifier after the call
  std::optional<Expr> set;
};

struct Call {
  const Symbol* procedure = nullptr;
  base::Span span;              ///< the procedure's name in the call
  std::vector<Actual> actuals;  ///< in the order of the formals
  Domain series;                ///< the extra indices of a whole-table call
};

/// An identifier, or a slice of one, to show or write.
struct View {
  Domain domain;
  Expr value;  ///< a reference, a whole set, or a scalar expression
  std::string title;
};

/// Restricts an index to the elements of a set when a file is read.
struct LabelFilter {
  const Symbol* index = nullptr;
  const Symbol* set = nullptr;
  bool is_check = false;  ///< whether any other label is a fault, instead of being skipped
};
/// The first filter that applies to a dimension, or null. A filter that names no subset applies to
/// every index of its set.
[[nodiscard]] const LabelFilter* filter_for(std::span<const LabelFilter> filters,
                                            const Binding& dimension);

struct Option {
  std::string name;  ///< the name as the model spells it
  Expr value;
  base::Span span;
};

namespace statement {

struct Evaluate {
  Expr expr;
};
struct Data {
  std::vector<Load> loads;
  /// The sets whose members a composite table lists, and those members.
  std::vector<std::pair<const Symbol*, std::vector<Datum>>> members;
};
struct If {
  std::vector<Expr> conditions;
  std::vector<Block> blocks;  ///< one more than conditions where there is an else
};
struct While {
  Expr condition;
  Block body;
  const Symbol* counter = nullptr;  ///< LoopCount, if the loop reads it
};
/// A `for` loop. Its tuples are listed before the first pass. Inside the body, each index is a
/// hidden element parameter.
struct For {
  Domain domain;
  std::vector<const Symbol*> variables;
  Block body;
  const Symbol* counter = nullptr;
};
enum class Flow : std::uint8_t { next, break_, skip, return_, halt };
struct Jump {
  Flow flow = Flow::next;
  std::optional<Expr> value;
  /// The number of inner loops to leave before reaching the named one.
  std::size_t inner_loops = 0;
};
struct Raise {
  Severity severity = Severity::error;
  Expr message;
};
struct Guarded {
  std::vector<Option> options;  ///< options that are in force within the block
  Block body;
  std::optional<Block> handler;
  const Symbol* message = nullptr;  ///< holds the error's text in the handler
};
struct Assert {
  std::vector<const Symbol*> assertions;
};
struct Empty {
  std::vector<const Symbol*> symbols;
  std::vector<Assignment> slices;
  std::vector<const Symbol*> name_sets;  ///< subsets of AllIdentifiers, whose members are emptied
};
struct SetOptions {
  std::vector<Option> options;
};
struct Display {
  std::vector<std::vector<View>> groups;  ///< a group of several is a composite table
  std::vector<Option> options;
};
struct Transfer {
  bool is_read = true;
  bool merges = false;
  std::vector<View> views;  ///< empty for everything that the file or the model has
  Expr file;
  std::vector<Option> options;
  std::vector<LabelFilter> filters;
};
struct Solve {
  const Symbol* program = nullptr;
  std::vector<Option> options;
};
/// A call of CreateTimeTable. The table's buffer is 1 where a time slot belongs to a period.
struct CreateTimeTable {
  Actual table;
  Expr slot;  ///< the first time slot of `period`
  Expr period;
  Actual lengths;
  Actual length_dominates;
  Expr inactive;
  Expr delimiters;
};

/// Aggregate or DisAggregate. Time is the last dimension of both buffers.
struct ConvertTime {
  bool aggregates = true;
  Actual from;
  Actual to;
  Actual table;
  Expr rule;
  Expr locus;
};

/// The body of an ExternalProcedure: one call of a C function.
struct Native {
  enum class Type : std::uint8_t { integer, real, text };
  enum class Way : std::uint8_t { value, address, card, literal, work };
  struct Argument {
    Way way = Way::value;
    Type type = Type::real;
    /// The identifier passed; for `work`, the scalar that gives the array's length.
    const Symbol* symbol = nullptr;
    bool is_output = false;
    double number = 0;
    std::string text;
    base::Span span;
  };

  Expr library;
  std::string function;
  std::optional<Type> result;
  std::vector<Argument> arguments;
};

/// A statement that uses an unsupported part of AIMMS. It is an error only if the run reaches it.
struct Refuse {
  base::Fault fault;
};

}  // namespace statement

struct Statement {
  std::variant<Assignment, SetAssignment, statement::Evaluate, statement::Data, statement::If,
               statement::While, statement::For, statement::Jump, statement::Raise,
               statement::Guarded, statement::Assert, statement::Empty, statement::SetOptions,
               statement::Display, statement::Transfer, statement::Solve,
               statement::CreateTimeTable, statement::ConvertTime, statement::Native,
               statement::Refuse>
      node;
  base::Span span;
};

}  // namespace forecastle::language
