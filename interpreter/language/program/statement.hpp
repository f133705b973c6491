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

/// For each tuple of the domain, in order, the target gets the value.
struct Assignment {
  Domain domain;
  Expr target;  ///< a reference
  Expr value;
  /// A tuple may read what an earlier one wrote, so they must go one at a time.
  bool sequential = false;
  /// Every tuple of the symbol is written and none is read, so its old values can go at once.
  bool replaces = false;
  /// Puts the default back, whatever the symbol's range and domain condition say.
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

/// Constant data for one identifier. It goes into the buffer, where UNDF means "not listed".
struct Load {
  const Symbol* buffer = nullptr;
  std::vector<Datum> keys;    ///< a label for each of the buffer's dimensions, entry after entry
  std::vector<Datum> values;  ///< one for each entry
  std::optional<Assignment> clear;  ///< runs first, unless the data is merged
  Assignment store;
};

/// One argument of a call. Its data passes through a buffer whose dimensions are those that a
/// whole-table call runs over, and then the formal's own.
struct Actual {
  base::Span span;                    ///< empty where the argument was left out
  const Symbol* buffer = nullptr;     ///< null there too, and for a set
  const Symbol* named = nullptr;      ///< the identifier passed, if it is one
  std::optional<Assignment> gather;   ///< fills the buffer before the call
  std::optional<Assignment> scatter;  ///< empties it afterwards
  std::optional<Expr> set;
};

struct Call {
  const Symbol* procedure = nullptr;
  base::Span span;              ///< of its name
  std::vector<Actual> actuals;  ///< in the order of the formals
  Domain series;                ///< the extra indices of a whole-table call
};

/// An identifier, or a slice of one, to show or write.
struct View {
  Domain domain;
  Expr value;  ///< a reference, a whole set, or a scalar expression
  std::string title;
};

/// Lets only the elements of a set pass at an index, when a file is read.
struct LabelFilter {
  const Symbol* index = nullptr;
  const Symbol* set = nullptr;
  bool is_check = false;  ///< another label is a fault, and is not just skipped
};
/// The first that applies to a dimension, or null. One that names no subset applies to each index
/// of its set.
[[nodiscard]] const LabelFilter* filter_for(std::span<const LabelFilter> filters,
                                            const Binding& dimension);

struct Option {
  std::string name;  ///< as written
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
/// The tuples are listed first. Inside the body each index is a hidden element parameter.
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
  std::size_t inner_loops = 0;  ///< that it leaves on the way to the one that it names
};
struct Raise {
  Severity severity = Severity::error;
  Expr message;
};
struct Guarded {
  std::vector<Option> options;  ///< in force within the block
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
  std::vector<View> views;  ///< none means all that the file, or the model, has
  Expr file;
  std::vector<Option> options;
  std::vector<LabelFilter> filters;
};
struct Solve {
  const Symbol* program = nullptr;
  std::vector<Option> options;
};
/// A time table's buffer is 1 where a period has a time slot.
struct CreateTimeTable {
  Actual table;
  Expr slot;  ///< the first of `period`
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
    const Symbol* symbol = nullptr;  ///< for `work`, the scalar that gives the array's length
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

/// Uses a part of AIMMS that the language lacks. It is an error only when it is reached.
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
